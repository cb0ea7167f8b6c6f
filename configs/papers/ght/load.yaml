# Albano's thesis, §3.1.1 and §3.1.3: each node produces a thirtieth of its memory, under random keys.
name: ght-load
duration: 1900s
field: {layout: uniform, width: 200, density: 10, connected: true}
radio: {model: ideal, range: 10}
memory: {items: 90}
apps:
  - {name: events, period: 600s, count: 3, keys: random}
network: {neighbours: given}
storage: {scheme: ght}
sweep:
  seeds: 1..10
  cases:
    ght: {storage.scheme: ght, storage.refresh: 0}
    q-night: {storage.scheme: q-night, storage.replicas: 7, network.turn: shorter}
  vary:
    field.layout: [uniform, gaussian]
    field.density: [10, 20, 30]
  metrics: [copies.refused_share, store.sends]
