title: Available and unavailable readings
caption: >-
  A reading is available when the running nodes can give it. An unavailable one is not lost: it is
  in the flash of a node that is down.
when: EXISTS (SELECT * FROM series WHERE run_id = scope.id AND name = 'items.unavailable')
query: availability
x: time_s
x_label: Time (s)
y_label: Readings
curves:
  - {column: available, label: available}
  - {column: unavailable, label: unavailable for now}
  - {column: missing, label: lost or never stored}
compare: {column: available, label: Readings available}
