horizon: "2"
model:
  loading: 20%
  claims: erlang(2, 2)
  share: "0.9"
  retention: "2"
  reinsurerLoading: 30%
at: 1%
quantity: capital
