title: Robustness
caption: Each stored reading is judged against a square bomb on its own source, as Gonizzi et al. do.
when: has_copies AND NOT has_codewords
query: robustness
set: bomb_side AS side
sample: copies
x: time_s
x_label: Time (s)
y_label: Survive a :side m bomb on their source (%)
percent: true
curves: {column: robustness, stroke: points}
compare: {column: robustness}
