grace: "0.5"
model:
  loading: 20%
  claims: erlang(2, 2)
at: "1"
quantity: ruin
