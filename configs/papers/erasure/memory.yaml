# Albano's thesis, Figs. 4.11 to 4.13: the bytes that each node holds. 2,000 readings in a square of 400 m are
# scaled down to 500 in one of 200 m.
name: erasure-memory
duration: 330s
field: {layout: uniform, width: 200, density: 30, connected: true}
radio: {model: ideal, range: 10}
memory: {items: 1000}
apps:
  - {name: events, producers: 500, period: 300s, count: 1, size: 30, keys: random}
network: {neighbours: given}
sweep:
  seeds: 1..4
  cases:
    local: {storage: {scheme: neighbourhood}}
    local-3: {storage: {scheme: neighbourhood, coding: &three {code: rrns, n: 3, m: 15}}}
    local-5: {storage: {scheme: neighbourhood, coding: &five {code: rrns, n: 5, m: 15}}}
    ght: {storage: {scheme: ght, refresh: 0}}
    ght-3: {storage: {scheme: ght, refresh: 0, coding: *three}}
    ght-5: {storage: {scheme: ght, refresh: 0, coding: *five}}
    q-night: {storage: {scheme: q-night, replicas: 15}}
    q-night-3: {storage: {scheme: q-night, replicas: 15, coding: *three}}
    q-night-5: {storage: {scheme: q-night, replicas: 15, coding: *five}}
