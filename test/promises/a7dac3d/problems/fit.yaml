data:
  claims.csv:
    - 0.5
    - 1.5
    - 2
    - 2.25
    - 4.25
    - 7
claims: data("claims.csv")
family: exponential
above: "1"
quantity: fit
