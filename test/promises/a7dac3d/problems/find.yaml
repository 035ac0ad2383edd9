find: theta
equals: 1%
between: 0.1,2
model:
  loading: theta
  claims: exponential(1)
at: "10"
quantity: ruin
