# Albano's thesis, Table 4.2: the cost of a round, and the rounds until a cluster has full rank.
name: gossip-alpha
duration: 200s
field: {layout: uniform, width: 50, height: 50, nodes: 700}
radio: {model: ideal, range: 3}
network: {routing: shortest, neighbours: given}
apps:
  - {name: events, producers: 100, count: 1}
storage: {scheme: gossip, score: {trials: 8}}
sweep:
  seeds: [2, 7, 11, 21, 23, 25, 28, 39, 43, 65]  # the first whose fields are connected
  cases:
    1: {storage.alpha: 1, storage.rounds: 14}
    2: {storage.alpha: 2, storage.rounds: 16}
    3: {storage.alpha: 3, storage.rounds: 28}
    4: {storage.alpha: 4, storage.rounds: 60, storage.score.step: 2}
    5: {storage.alpha: 5, storage.rounds: 90, storage.score.step: 2}
  metrics: [sends.store]
