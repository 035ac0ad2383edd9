cause: claim
horizon: "2"
model:
  premium: "3"
  claims: erlang(2, 2)
  rate: "2"
  sigma: "0.5"
at: "1"
quantity: ruin
