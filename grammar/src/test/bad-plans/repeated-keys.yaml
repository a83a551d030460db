plan: "😀"
assume:
  a: D(1) >= D(0)
  a: D(0) == 0
variables:
  Z: {role: instrument, in: ["😀", 1], in: [0, 2]}
plan: Again
