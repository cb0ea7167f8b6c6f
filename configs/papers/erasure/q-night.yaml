# Albano's thesis, §4.1.4: the q nodes at an item's home each keep one residue.
name: erasure-q-night
duration: 330s
field: {layout: uniform, width: 200, density: 30, connected: true}
radio: {model: ideal, range: 10}
apps:
  - {name: events, producers: 2000, period: 300s, count: 1, size: 4, keys: random}
network: {neighbours: given}
storage: {scheme: q-night, replicas: 12, coding: {code: rrns, n: 5, m: 15}}
sweep:
  # Without faults the model loses one item in 6,400, so 300 runs should lose about 90. Seeds 1 to 300 were
  # looked at while that number was chosen, and so are not used.
  seeds: 1001..1300
  metrics: [items.recoverable]
