discount: "0.1"
penalty: maximum
drawdown: 0.5 * maximum
floor: "0.1"
excursionDiscount: "0.2"
model:
  premium: "3"
  claims: erlang(2, 2)
  rate: "2"
  sigma: "0.5"
at: "2"
quantity: gerber-shiu
