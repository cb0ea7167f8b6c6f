# Gonizzi's chapter, Figs. 19.10 to 19.14: retrieval.yaml's case `no-retries`, with every R and more intervals.
name: rpl-greedy-over-time
duration: 1700s
field: {layout: file, path: grid.txt}
radio: {range: 10, interference_range: 15, retries: 0}
memory: {items: 100, when_full: drop}
apps:
  - {name: sensor, size: 60, period: [1s, 9s], step: 1s, start: 60s, stop: 660s}
network:
  tries: 1
  buffer: 8
  rpl: {interval: 4.096s, doublings: 8}
storage: {scheme: rpl-greedy, advertise: 30s}
collect:
  - {kind: sink, at: 660s}
results: {sample: 10s}
sweep:
  seeds: 1..5
  vary:
    storage.replicas: [1, 3, 5, 7]
    collect.0.interval: [0.5, 1, 2, 5, 10]
