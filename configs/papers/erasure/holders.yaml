# Albano's thesis, Figs. 4.1, 4.8 and 4.9, and Albano and Chessa, Figs. 8 and 9: Q-NiGHT with q holders.
name: erasure-holders
duration: 330s
field: {layout: uniform, width: 100, density: 30, connected: true}
radio: {model: ideal, range: 10}
memory: {items: 1000}
apps:
  - {name: events, producers: 500, period: 300s, count: 1, size: 8, keys: random}
network: {neighbours: given}
storage: {scheme: q-night, replicas: 12, coding: {code: rrns, n: 3, m: 15}}
sweep:
  seeds: 1..4
  vary:
    storage.coding.m: [15, 20]
    storage.replicas: [5, 7, 9, 11, 13, 15, 20, 25, 30, 40, 50]
