# Albano's thesis, §3.1.3: 1,000 stores, and a retrieve of each by its key.
name: ght-cost
duration: 1300s
field: {layout: uniform, width: 200, density: 10, connected: true}
radio: {model: ideal, range: 10}
memory: {items: 1000}
apps:
  - {name: events, producers: 1000, period: 600s, count: 1, keys: random}
network: {neighbours: given}
storage: {scheme: ght, retrieve: first}
collect:
  - {kind: query, at: 650s, own: 1, spread: 600s, reliable: false}
sweep:
  seeds: 1..10
  cases:
    ght: {storage.scheme: ght, storage.refresh: 0}
    q-night: {storage.scheme: q-night, storage.replicas: 7, network.turn: shorter}
  vary:
    field.density: [10, 20, 30]
  metrics: [store.sends, retrieve.sends, retrieve.share]
