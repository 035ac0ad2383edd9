discount: 5%
penalty: deficit * surplus + minimum
creep: "2"
model:
  premium: "3"
  claims: erlang(2, 2)
  rate: "2"
  sigma: "0.5"
at: "1"
quantity: gerber-shiu
