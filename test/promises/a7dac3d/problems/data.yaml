data:
  claims.csv:
    - 1.5
    - 2
    - 2.25
    - 4.25
model:
  premium: "10"
  claims: data("claims.csv")
  rate: "3"
at: 0,4
quantity: ruin
