transform: 1/sqrt(s)
at: "0"
quantity: invert
