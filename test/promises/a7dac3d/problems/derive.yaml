formula: W(u) / W(5)
discount: "0.1"
model:
  loading: 20%
  claims: erlang(2, 2)
at: "1"
quantity: derive
