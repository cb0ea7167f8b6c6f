# Albano's thesis, Fig. 3.22: device 14 stores one item with q = 5. This seed hashes its key to 2.
name: z-dast-figure
seed: 7
duration: 12s
field: {layout: ztree}
radio: {model: ideal}
network:
  ztree: {lm: 4, rm: 2, dm: 2}
apps:
  - {name: events, nodes: 15, start: 10s, count: 1}
storage: {scheme: z-dast, replicas: 5, theta: 0}
