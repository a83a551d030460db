assume:
  plain: D(1) = D(0)
  quoted: "site == \"a\" && D(1) > 0"
  folded: >
    D(1) >= D(0)
    and D(0) <> 1
  empty:
bounds:
  open: E[Y(1) - Y(0)
