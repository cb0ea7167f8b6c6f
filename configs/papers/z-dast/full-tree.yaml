# Albano's thesis, §3.2.3: the full tree of 1,093 routers, each of which stores and retrieves.
name: z-dast-full-tree
duration: 700s
field: {layout: ztree}
radio: {model: ideal}
network:
  ztree: {lm: 7, rm: 3, dm: 0}
memory: {items: 1000}
apps:
  - {name: events, start: 20s, period: 100s, count: 3, keys: random}
storage: {scheme: z-dast, replicas: 7, tau: 300s, theta: 0, retrieve: home}
collect:
  - {kind: query, at: 350s, own: 1, spread: 300s, reliable: false}
sweep:
  seeds: 1..10
  vary:
    storage.replicas: [1, 2, 3, 4, 5, 6, 7]
  metrics: [ztree.joined, store.sends, retrieve.sends]
