# Albano's thesis, Figs. 4.14 to 4.16: the four strategies, the three paths, and routing by GPSR.
name: gossip-strategies
duration: 470s
field: {layout: uniform, width: 50, height: 50, nodes: 700}
radio: {model: ideal, range: 3}
network: {routing: shortest, neighbours: given}
apps:
  - {name: events, producers: 100, count: 1}
storage: {scheme: gossip, rounds: 18, score: {trials: 20, step: 18}}
sweep:
  seeds: [2, 7, 11, 21, 23, 25, 28, 39, 43, 65]  # the first whose fields are connected
  cases:
    spatial-gossip: {storage.score.paths: [random, line, cluster]}
    uniform-gossip: {storage.partners: uniform, storage.rounds: 12, storage.score.step: 12}
    uniform-one:
      {storage.send: symbols, storage.partners: uniform, storage.rounds: 60, storage.score.step: 20}
    spatial-one: {storage.send: symbols, storage.rounds: 230, storage.score.step: 115}
    locations: {network.routing: gpsr}
  metrics: [sends.store]
