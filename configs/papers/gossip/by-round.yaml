# Albano's thesis, Figs. 4.14 to 4.16: strategies.yaml, scored as the rounds go by.
name: gossip-by-round
duration: 100s
field: {layout: uniform, width: 50, height: 50, nodes: 700}
radio: {model: ideal, range: 3}
network: {routing: shortest, neighbours: given}
apps:
  - {name: events, producers: 100, count: 1}
storage: {scheme: gossip, rounds: 45, score: {trials: 10, step: 3}}
sweep:
  seeds: [2, 7, 11, 21, 23]  # the first whose fields are connected
  cases:
    spatial-gossip: {storage.score.paths: [random, line, cluster]}
    # In rounds of 2 s, this much traffic overflows the queues of a field with a narrow waist.
    uniform-gossip: {storage.partners: uniform, storage.round: 6s, duration: 290s}
    uniform-one: {storage.send: symbols, storage.partners: uniform}
    spatial-one: {storage.send: symbols}
