# Albano's thesis, Figs. 3.3 to 3.18: the load on each node, in a memory that never fills.
name: ght-occupancy
duration: 1900s
field: {layout: uniform, width: 200, density: 10, connected: true}
radio: {model: ideal, range: 10}
memory: {items: 10000}
apps:
  - {name: events, period: 600s, count: 3, keys: random}
network: {neighbours: given}
sweep:
  seeds: 1..5
  cases:
    ght:
      storage: {scheme: ght, refresh: 0}
    q-night:
      storage: {scheme: q-night, replicas: 7}
      network.turn: shorter
  vary:
    field.layout: [uniform, gaussian]
