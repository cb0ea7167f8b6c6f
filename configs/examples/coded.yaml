# Each reading is kept as residues by its producer and its neighbours. Some are spoilt, a fifth of the nodes
# die, and a query still gets nearly all of them back.
name: coded
duration: 600s
field: {layout: uniform, width: 60, density: 15, connected: true}
radio: {range: 15, loss: 0.05}
memory: {bytes: 1000}
apps:
  - {name: temperature, size: 12, period: 60s, stop: 300s}
storage: {scheme: neighbourhood, coding: {code: rrns, n: 3, m: 15}}
faults:
  - {at: 310s, corrupt: 0.05}
  - {at: 320s, share: 0.2}
collect:
  - {kind: query, at: 330s, from: [1, 2], interval: 200ms}
