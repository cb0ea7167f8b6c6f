# §19.5.3: the root asks after 600 s of sensing. As in Contiki, nothing is tried again above the MAC,
# and a node holds few frames. The first 60 s are for the tree to form.
name: rpl-greedy-retrieval
duration: 1700s
field: {layout: file, path: grid.txt}
radio: {range: 10, interference_range: 15}
memory: {items: 100, when_full: drop}
apps:
  - {name: sensor, period: [1s, 9s], step: 1s, start: 60s, stop: 660s}
network:
  tries: 1
  buffer: 8
  rpl: {interval: 4.096s, doublings: 8}
storage: {scheme: rpl-greedy, advertise: 30s}
collect:
  - {kind: sink, at: 660s}
sweep:
  seeds: 1..10
  cases:
    csma: {radio.mac: csma}
    no-retries: {radio.mac: csma, radio.retries: 0, apps.0.size: 60}
    contikimac: {radio.mac: contikimac}
    contikimac-16: {radio.mac: contikimac, radio.check_rate: 16}
  vary:
    storage.replicas: [1, 3, 7]
    collect.0.interval: [0.25s, 2s, 10s]
  metrics: [items.retrieved, sink.sent]
