title: Blast map
caption: >-
  The share of the stored readings that would survive a square bomb centred on each point. The
  outlined bomb is the exact worst, which may beat every cell by catching nodes on its very edges.
when: has_copies AND NOT has_codewords
query: blast
set: bomb_side AS side, bomb_at AS at, 160 AS cells
kind: map
x: x
x_label: x (m)
y_label: y (m)
percent: true
curves: {column: survival, label: Readings that survive (%)}
