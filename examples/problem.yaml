# lundberg gerber-shiu examples/problem.yaml
quantity: gerber-shiu
model:
  premium: c
  rate: 2
  claims: erlang(2, 2)
  sigma: 0.5
discount: 5%
penalty: deficit
where:
  c: 3
at: '0:5:1'
