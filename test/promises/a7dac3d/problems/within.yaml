within: "1e-3"
model:
  loading: 20%
  claims: pareto(2.5, 1.5)
at: "10"
quantity: ruin
