discount: "0.05"
barrier: optimal
model:
  premium: "3"
  claims: erlang(2, 2)
  rate: "2"
  sigma: "0.5"
at: "1"
quantity: dividends
