# How well does each scheme's own lookup cope with deaths? A tenth of the nodes die between two rounds of
# readings. Then a node asks for everything, and may not fall back on a flood. `make compare` runs the sweep,
# and prints a table of docs/choosing.md.
name: lookups
duration: 600s
field: {layout: uniform, nodes: 150, width: 100, connected: true}
radio: {range: 15, loss: 0.05}
memory: {items: 1000}
apps:
  - &app {producers: 10, start: 30s, period: 150s, count: 2}
  - *app
  - *app
  - *app
  - *app
  - *app
faults:
  - {at: 180s, share: 0.1}
collect:
  - {kind: query, at: 480s, fallback: none}
sweep:
  seeds: 1..20
  cases:
    ght: {storage: {scheme: ght, margin: 0.1}}
    q-night: {storage: {scheme: q-night, replicas: 3}}
    z-dast: {storage: {scheme: z-dast, replicas: 3}, network.ztree: {fit: true}}
    r-dcs: {storage.scheme: r-dcs}
    rendezvous: {storage.scheme: rendezvous}
    chr: {storage.scheme: chr}
    double-rulings: {storage.scheme: double-rulings}
    dim: {storage.scheme: dim}
    kddcs: {storage.scheme: kddcs}
    gem: {storage.scheme: gem}
    path-dcs: {storage.scheme: path-dcs}
  metrics: [items.sensed, items.recoverable, retrieve.reachable_share, retrieve.sends]
