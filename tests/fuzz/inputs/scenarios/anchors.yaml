{field: {layout: uniform, nodes: 9}, radio: {mac: contikimac, energy: {battery_j: 1}}, apps: [&a {period: [1, 2min]}, *a], collect: {kind: mule, at: 1, waypoints: {x: 1, y: 2}}, sweep: {seeds: 1..3}}
