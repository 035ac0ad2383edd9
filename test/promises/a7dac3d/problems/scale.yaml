discount: "0.1"
kind: Z
model:
  premium: c
  claims: exponential(beta)
  rate: lambda
where:
  c: "2"
  lambda: "1"
  beta: "1"
at: "1"
quantity: scale
