transform: exp(-sqrt(s))
at: "1"
quantity: invert
