horizon: "5"
method: simulate
model:
  loading: 20%
  claims: erlang(2, 2)
paths: 2000
seed: 7
at: "1"
quantity: ruin
