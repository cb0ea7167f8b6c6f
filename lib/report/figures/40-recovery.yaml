title: Recovery from fragments
caption: >-
  The share of the coded readings that can be rebuilt when some of their holders fail. The model is
  of holders that each draw a fragment at random.
when: has_copies AND json_extract(scenario, '$.storage.coding.assign') NOT NULL
query: recovery
sample: [items, copies]
x: faults
x_label: Holders that fail
y_label: Readings rebuilt (%)
percent: true
curves:
  - {column: recovered, label: measured, stroke: dots}
  - {column: model, label: model, stroke: model}
compare: {column: recovered, stroke: points}
