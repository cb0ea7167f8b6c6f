title: Occupancy
caption: How many of the living sensors hold each amount. A long tail means that a few carry the field.
when: has_copies AND scheme IN ('ght', 'q-night', 'z-dast')
query: occupancy
x: occupancy
x_label: Copies held (multiples of what a sensor produces)
y_label: Sensors (%)
percent: true
curves: {column: share, stroke: bars}
