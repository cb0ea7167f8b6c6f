# Albano's thesis, §4.1.4: 1,000 stores in a dense field of 15,279 nodes, with a 5-of-15 code.
name: ght-perimeters
duration: 650s
field: {layout: uniform, width: 400, density: 30, connected: true}
radio: {model: ideal, range: 10}
memory: {items: 1000}
apps:
  - {name: events, producers: 1000, period: 600s, count: 1, size: 4, keys: random}
network: {neighbours: given}
storage: {scheme: ght, refresh: 0, coding: {code: rrns, n: 5, m: 15}}
sweep:
  seeds: 1..10
  vary:
    network.planar: [gabriel, rng]
  metrics: [ght.perimeter, items.recoverable]
