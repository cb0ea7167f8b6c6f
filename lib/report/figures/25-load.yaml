title: Storage load
caption: >-
  What each node holds at the end, and all that it ever stored, each from the most to the least. A flat
  line is an even load.
when: has_copies AND NOT has_codewords
query: load
x_label: Nodes, ranked
y_label: Copies or fragments
curves:
  - {column: held, label: held at the end, stroke: steps}
  - {column: stored, label: ever stored, stroke: steps}
