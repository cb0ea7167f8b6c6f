# Albano's thesis, Fig. 4.20: a mule takes one step of a random walk in each round.
name: gossip-online
duration: 330s
field: {layout: uniform, width: 50, height: 50, nodes: 700}
radio: {model: ideal, range: 3}
network: {routing: shortest, neighbours: given}
apps:
  - {name: events, producers: 100, count: 1}
memory: {items: 1000}
storage: {scheme: gossip, rounds: 160, online: {}}
collect:
  - {kind: mule, at: 5s, path: walk, visits: 160, pace: 2s, speed: 100}
sweep:
  seeds: [2, 7, 11]  # the first whose fields are connected
  metrics: [items.retrieved]
