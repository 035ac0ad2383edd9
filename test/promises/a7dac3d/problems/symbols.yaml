model:
  premium: c
  claims: exponential(beta)
  rate: lambda
digits: 20
where:
  c: "2"
  lambda: "1"
  beta: "1"
at: 0:2:1
quantity: ruin
