# Albano's thesis, Figs. 3.19 and 3.20: cost.yaml over the whole range of densities. The sparsest field has
# fewer than 1,000 nodes, so there are 500 stores.
name: ght-cost-by-density
duration: 1300s
field: {layout: uniform, width: 200, density: 10, connected: true}
radio: {model: ideal, range: 10}
memory: {items: 1000}
apps:
  - {name: events, producers: 500, period: 600s, count: 1, keys: random}
network: {neighbours: given}
storage: {scheme: ght, retrieve: first}
collect:
  - {kind: query, at: 650s, own: 1, spread: 600s, reliable: false}
sweep:
  seeds: 1..5
  cases:
    ght: {storage.scheme: ght, storage.refresh: 0}
    q-night: {storage.scheme: q-night, storage.replicas: 7, network.turn: shorter}
  vary:
    field.density: [7, 10, 15, 20, 25, 30]
