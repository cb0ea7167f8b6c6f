title: Available after a bomb
caption: >-
  The same bombs, counting only the readings that the running nodes could give at once. The rest of
  those that survive are in the flash of nodes that are down at that time.
when: >-
  has_copies AND EXISTS (SELECT * FROM series WHERE run_id = scope.id AND name = 'items.unavailable' AND value > 0)
query: blast
set: bomb_side AS side, bomb_radius AS radius, bomb_at AS at, iif(has_codewords, 32, 160) AS cells
kind: map
x: x
x_label: x (m)
y_label: y (m)
percent: true
curves: {column: availability, label: Readings available (%)}
