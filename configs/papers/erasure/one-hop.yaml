# Albano's thesis, §4.1.4: a producer and its neighbours each keep one residue.
name: erasure-one-hop
duration: 20s
field: {layout: uniform, width: 400, density: 15}
radio: {model: ideal, range: 10}
apps:
  - {name: events, producers: 2000, period: 10s, count: 1, size: 4}
storage: {scheme: neighbourhood, coding: {code: rrns, n: 5, m: 15}}
sweep:
  seeds: 1..20
  metrics: [items.recoverable]
