maximize: a
between: 0.4,1
model:
  loading: 20%
  claims: erlang(2, 2)
  share: a
  reinsurerLoading: 30%
quantity: roots
