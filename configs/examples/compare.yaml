# Every scheme on the same field, with the same readings, bomb and query. `make compare` runs the sweep on
# this grid and on a random field, and prints the tables of docs/choosing.md. The radio is duty-cycled, so that
# energy depends on the scheme.
name: compare
duration: 3000s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {range: 15, interference_range: 20, loss: 0.05, mac: contikimac}
memory: {bytes: 4000}
apps:
  - {name: temperature, producers: 20, size: 8, period: 300s, start: 120s, count: 5}
  - {name: humidity, producers: 20, size: 8, period: 300s, start: 120s, count: 5}
  - {name: light, producers: 20, size: 8, period: 300s, start: 120s, count: 5}
  - {name: sound, producers: 20, size: 8, period: 300s, start: 120s, count: 5}
faults:
  - {at: 2000s, bomb: {x: 45, y: 35, side: 25}}
collect:
  - {kind: query, at: 2400s, from: 1}
sweep:
  seeds: 1..20
  cases:
    local: {storage: {scheme: local}}
    neighbourhood: {storage: {scheme: neighbourhood}}
    external: {storage: {scheme: external}}
    round-robin: {storage: {scheme: round-robin}}
    greedy: {storage: {scheme: greedy, replicas: 3}}
    rpl-greedy:
      storage: {scheme: rpl-greedy, replicas: 3}
      collect: [{kind: sink, at: 2400s, others: answer}]
    ght: {storage: {scheme: ght, margin: 0.1}}
    q-night: {storage: {scheme: q-night, replicas: 3}}
    dynamic-dcs: {storage: {scheme: dynamic-dcs, replicas: 3, epoch: 300s}}
    z-dast:
      storage: {scheme: z-dast, replicas: 3}
      network.ztree: {fit: true}
    gossip: {storage: {scheme: gossip, rounds: 10, round: 30s}}
    scatter: {storage: {scheme: scatter, blast: 25, replicas: 2}}
    scatter-2-of-3: {storage: {scheme: scatter, blast: 25, coding: {code: ida, n: 2, m: 3}}}
    r-dcs: {storage: {scheme: r-dcs}}
    rendezvous: {storage: {scheme: rendezvous}}
    chr: {storage: {scheme: chr}}
    double-rulings: {storage: {scheme: double-rulings}}
    dim: {storage: {scheme: dim}}
    kddcs: {storage: {scheme: kddcs}}
    gem: {storage: {scheme: gem}}
    path-dcs: {storage: {scheme: path-dcs}}
    growth-codes: {storage: {scheme: growth-codes}}
  metrics: [items.sensed, items.recoverable, items.retrieved, energy.joules]
