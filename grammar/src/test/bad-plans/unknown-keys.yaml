plan: A trial
varables: {}
variables:
  Z:
    role: instrument
    in: [0, 1]
    form: assigned
  Y: {role: outcome, in: real, parent: D}
scenarios:
  s:
    bounds: {}
