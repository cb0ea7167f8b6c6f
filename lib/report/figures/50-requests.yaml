title: Retrieval
caption: For each request, the share of the readings then stored that it brought back.
when: (SELECT count(*) FROM requests WHERE run_id = subject.id) > 1
query: requests
x: time_s
x_label: Time of the request (s)
y_label: Available readings retrieved (%)
percent: true
curves: {column: share, stroke: dots}
