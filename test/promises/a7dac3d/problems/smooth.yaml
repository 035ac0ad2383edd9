model:
  premium: "4"
  claims: 1/4 * pareto(3, 2) + 1/4 * lognormal(0, 1) + 1/4 * weibull(0.7, 1) + 1/4
    * inverseGaussian(1, 2)
tolerance: 1e-7
at: 1,10
quantity: ruin
