# Albano's thesis, §3.2.4: 1,093 devices store and retrieve, in the full tree or with GHT on random
# fields of four densities. Upkeep is left out of both.
name: z-dast-against-ght
duration: 1300s
radio: {model: ideal, range: 10}
network: {neighbours: given}
memory: {items: 2000}
apps:
  - {name: events, start: 20s, period: 600s, count: 1, keys: random}
collect:
  - {kind: query, at: 650s, own: 1, spread: 600s, reliable: false}
sweep:
  seeds: 1..10
  cases:
    z-dast:
      field: {layout: ztree}
      storage: {scheme: z-dast, replicas: 7, tau: 300s, theta: 0, retrieve: home}
    ght-8:
      field: {layout: uniform, nodes: 1093, width: 207, connected: true}
      storage: &ght {scheme: ght, refresh: 0, retrieve: first}
    ght-12:
      field: {layout: uniform, nodes: 1093, width: 169, connected: true}
      storage: *ght
    ght-16:
      field: {layout: uniform, nodes: 1093, width: 146.5, connected: true}
      storage: *ght
    ght-20:
      field: {layout: uniform, nodes: 1093, width: 131, connected: true}
      storage: *ght
  metrics: [store.sends, retrieve.sends, retrieve.share]
