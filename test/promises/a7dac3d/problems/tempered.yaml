model:
  premium: "2"
  claims: inverseGaussianProcess(1, 1)
  perturbation: temperedStable(1.5, 0.3, 1)
at: "1"
quantity: ruin
