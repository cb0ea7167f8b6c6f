title: Copies of a reading
caption: How many copies or fragments each reading has at the end. Those with none were dropped or lost.
when: has_copies AND NOT has_codewords
query: copies
sample: items
x: copies
x_label: Copies or fragments held
y_label: Readings (%)
percent: true
curves: {column: share, stroke: bars}
