title: Delivery against distance
caption: >-
  The share of frames that arrive on a quiet channel, as a mean over the pairs of nodes at each
  distance. The closed form leaves out walls and classes of nodes.
when: >-
  json_extract(scenario, '$.radio.model') = 'path-loss' AND json_extract(scenario, '$.radio.path') IS NULL
  AND EXISTS (SELECT * FROM links WHERE run_id = scope.id)
query: delivery
x: metres
x_label: Distance (m)
y_label: Frames that arrive (%)
percent: true
curves:
  - {column: delivery, label: this field, stroke: dots}
  - {column: model, label: closed form, stroke: model}
