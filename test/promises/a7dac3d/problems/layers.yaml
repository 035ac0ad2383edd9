discount: "0.05"
model:
  premium: "u < 3 ? 1.8 : 1.5"
  claims: exponential(1)
at: 2,4
quantity: gerber-shiu
