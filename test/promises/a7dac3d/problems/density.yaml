of: deficit,surplus
start: "2"
model:
  premium: "3"
  claims: erlang(2, 2)
  rate: "2"
  sigma: "0.5"
at: 0.5,1; 1,3
quantity: density
