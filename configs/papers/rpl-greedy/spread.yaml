# §19.4.3: where RG puts its copies, and where LG does on the same grid. The chapter's sensing period
# of 31 to 33 s would take over 3,000 s to fill the network that it fills in 600 s; this is 1 to 9 s.
name: rpl-greedy-spread
duration: 660s
field: {layout: file, path: grid.txt}
radio: {range: 10, interference_range: 15}
memory: {items: 100, when_full: drop}
apps:
  - {name: sensor, period: [1s, 9s], step: 1s, start: 60s}
network:
  rpl: {interval: 4.096s, doublings: 8}
storage: {scheme: rpl-greedy, advertise: 30s}
sweep:
  seeds: 1..10
  cases:
    csma: {radio.mac: csma}
    contikimac: {radio.mac: contikimac}
  vary:
    storage.scheme: [rpl-greedy, greedy]
    storage.replicas: [3, 7]
  metrics: [memory.filled_s, items.recoverable]
