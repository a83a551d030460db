plan: A trial with a close substitute (simulated data)
about: |
  Example 3.4 of Bai et al. (2024), after Kline and Walters (2016), on simulated counts. Families
  who are not offered Head Start may find another preschool, so the usual instrumental estimate
  mixes two effects. In YAML, `no` and `yes` stay labels.

edition: 2

data:
  file: data/close-substitute.csv
  counts: n

variables:
  Z:
    role: instrument
    in: [no, yes]
    from: offer
  D:
    role: treatment
    parents: [Z]
    in: [home, other, "Head Start"]
    from: care
  Y:
    role: outcome
    parents: [D]
    in: [0, 1]
    from: ready

assume:
  substitute:
    about: An offer moves a family only toward Head Start.
    that: D(no) != D(yes) implies D(yes) == "Head Start"

strata:
  switchers: D(no) != D(yes)

bounds:
  mixed:
    about: The instrumental estimate, against whatever the family would have done.
    target: E[Y("Head Start") - Y(D(no)) | switchers]
  against_home: E[Y("Head Start") - Y(home) | switchers and D(no) == home]
  against_other: E[Y("Head Start") - Y(other) | switchers and D(no) == other]
  weight:
    about: The weight of the second effect in the mixture.
    target: P[D(no) == other | switchers]
