model:
  claims: exponential(1)
  gains: exponential(1)
  gainRate: "2"
at: "1"
quantity: ruin
