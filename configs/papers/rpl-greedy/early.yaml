# Gonizzi's chapter, Fig. 19.15: over-time.yaml, but the root asks after 100 s of sensing.
name: rpl-greedy-early
duration: 400s
field: {layout: file, path: grid.txt}
radio: {range: 10, interference_range: 15, retries: 0}
memory: {items: 100, when_full: drop}
apps:
  - {name: sensor, size: 60, period: [1s, 9s], step: 1s, start: 60s, stop: 160s}
network:
  tries: 1
  buffer: 8
  rpl: {interval: 4.096s, doublings: 8}
storage: {scheme: rpl-greedy, advertise: 30s}
collect:
  - {kind: sink, at: 160s}
sweep:
  seeds: 1..10
  vary:
    storage.replicas: [1, 7]
