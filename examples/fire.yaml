quantity: capital
model:
  loading: 25%
  rate: from dates
  claims: fit(gpd, data("listing.csv", "Paid", only = "Line = Fire", dates = "Loss date"), above = 8000)
horizon: 1
at: [0.5%]
