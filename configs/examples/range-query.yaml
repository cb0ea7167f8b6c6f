# What does it cost to ask for the few readings whose values lie in a narrow range? With random keys, the schemes
# that hash keys spread their load, but must flood the query. With one key they need not, but a few nodes hold
# everything. `make compare` runs the sweep, and prints a table of docs/choosing.md.
name: range-query
duration: 500s
field: {layout: uniform, nodes: 150, width: 100, connected: true}
radio: {range: 15, loss: 0.05}
memory: {items: 1000}
phenomena:
  - {name: heat, base: 50, noise: 20}
apps:
  - {name: temperature, senses: heat, start: 60s, period: 120s, count: 2, keys: random}
collect:
  - {kind: query, at: 400s, values: [60, 61]}
sweep:
  seeds: 1..20
  cases:
    local: {storage.scheme: local}
    dim: {storage: {scheme: dim, backup: none}}
    kddcs: {storage: {scheme: kddcs, backup: none}}
    gem: {storage.scheme: gem}
    gem-one-key: {storage.scheme: gem, apps.0.keys: app}
    ght: {storage: {scheme: ght, margin: 0.1, refresh: 0s}}
    ght-one-key: {storage: {scheme: ght, margin: 0.1, refresh: 0s}, apps.0.keys: app}
    r-dcs-one-key: {storage.scheme: r-dcs, apps.0.keys: app}
    double-rulings-one-key: {storage.scheme: double-rulings, apps.0.keys: app}
  metrics: [sends.retrieve, sends.store, items.retrieved, retrieve.share]
