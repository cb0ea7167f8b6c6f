# Every scheme on a random field whose sensors fail and return. Each is down for a sixth of the time. Node 1,
# which is spared, asks while that goes on, and again after it. `make compare` runs the sweep with and without
# memory.persistent, and prints the tables of docs/choosing.md.
name: churn
duration: 2100s
field: {layout: uniform, nodes: 80, width: 90, height: 70, connected: true}
radio: {range: 20, loss: 0.05}
memory: {bytes: 4000}
apps:
  - {name: temperature, producers: 20, period: 200s, start: 120s, count: 5}
  - {name: humidity, producers: 20, period: 200s, start: 120s, count: 5}
  - {name: light, producers: 20, period: 200s, start: 120s, count: 5}
  - {name: sound, producers: 20, period: 200s, start: 120s, count: 5}
faults:
  - {at: 100s, until: 1500s, churn: {mean_up: 300s, mean_down: 60s, spare: 1}}
collect:
  - {kind: query, at: 1300s, from: 1}
  - {kind: query, at: 1950s, from: 1}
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
      collect: [{kind: sink, at: 1300s, others: answer}, {kind: sink, at: 1950s, others: answer}]
    ght: {storage: {scheme: ght, margin: 0.1}}
    q-night: {storage: {scheme: q-night, replicas: 3}}
    dynamic-dcs: {storage: {scheme: dynamic-dcs, replicas: 3, epoch: 300s}}
    z-dast:
      storage: {scheme: z-dast, replicas: 3}
      network.ztree: {fit: true}
    gossip: {storage: {scheme: gossip, rounds: 10, round: 10s}}
    scatter: {storage: {scheme: scatter, blast: 25, replicas: 2}}
    r-dcs: {storage: {scheme: r-dcs}}
    rendezvous: {storage: {scheme: rendezvous}}
    chr: {storage: {scheme: chr}}
    double-rulings: {storage: {scheme: double-rulings}}
    dim: {storage: {scheme: dim}}
    kddcs: {storage: {scheme: kddcs}}
    gem: {storage: {scheme: gem}}
    path-dcs: {storage: {scheme: path-dcs}}
    growth-codes: {storage: {scheme: growth-codes}}
  metrics: [items.sensed, items.dropped, items.recoverable, items.availability, items.retrieved]
