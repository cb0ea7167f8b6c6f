title: Storage load
caption: What each node holds at the end, from the fullest to the emptiest. A flat line is an even load.
when: has_copies
query: load
x_label: Nodes, ranked
y_label: Copies or fragments held
curves: {column: held, stroke: steps}
