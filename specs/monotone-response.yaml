plan: Monotone treatment response (simulated data)
about: |
  Example 3.8 of Bai et al. (2024), after Manski (1997), on simulated counts. This assumption
  restricts the outcome's response, and says nothing of who takes what.

edition: 2

data:
  file: data/monotone-response.csv
  counts: n

variables:
  Z:
    role: instrument
    in: [0, 1]
  D:
    role: treatment
    parents: [Z]
    in: 0..2
  Y:
    role: outcome
    parents: [D]
    in: 0..2

assume:
  ordered:
    about: More schooling never lowers the wage. An expression with a colon needs quotes in YAML.
    that: "forall a in D, b in D: a >= b implies Y(a) >= Y(b)"

bounds:
  ate: E[Y(2) - Y(0)]
  first_step: E[Y(1) - Y(0)]

scenarios:
  mostly:
    relax:
      ordered: 0.1
  agnostic:
    drop: [ordered]
