about: No title
variables:
  Z: {role: instrumnet, in: [0, 1]}
  D: {role: treatment, in: {0, 1}}
  M: {role: mediator}
  Y: {role: outcome, range: [0]}
  W: {role: outcome, in: real, bins: 2, cut_at: 1}
  V: {role: treatment, in: [0, 1], randomized: maybe}
bounds:
  - E[Y(1)]
