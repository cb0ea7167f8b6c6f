# Draws the picture of docs/choosing.md from the CSV of `motebed query DB compare`.
# usage: gnuplot -e "table='FILE'" lib/report/style.gnuplot scripts/survival.gnuplot
set terminal svg size 1000,480 font 'sans-serif,12' background 'white' noenhanced
set datafile separator comma
set multiplot layout 1,2
unset key
set logscale x
set yrange [30:106]
set ylabel 'readings that survive the worst bomb, %'

# A label stands to the right of its point, unless one of these lists names it. The sink and the
# ideal round robin lose everything to the worst bomb, and lie below the picture.
among(list) = strstrt(' '.list.' ', ' '.strcol('case').' ') > 0
only(wanted) = wanted ? column(cost) : NaN
draw = "plot table using (column(cost)):'worst' with points lt 1 ps 0.8, \
    '' using (only(among(lefts))):'worst':'case' with labels right offset -0.6,-0.2, \
    '' using (only(among(aboves))):'worst':'case' with labels center offset 0,0.5, \
    '' using (only(among(belows))):'worst':'case' with labels center offset 0,-0.9, \
    '' using (only(!among(lefts.' '.aboves.' '.belows))):'worst':'case' with labels left offset 0.6,-0.2"

cost = 'memory'
lefts = 'greedy dim ght'
aboves = 'scatter-2-of-3 gossip rendezvous'
belows = 'kddcs z-dast'
set xlabel 'memory, in bytes for each byte sensed'
set xrange [0.85:35]
set xtics (1, 2, 3, 5, 10, 20)
eval draw

cost = 'frames'
lefts = 'neighbourhood double-rulings greedy dim r-dcs'
aboves = 'scatter rendezvous'
belows = 'gossip kddcs chr dynamic-dcs'
set xlabel 'frames for each reading'
set xrange [1.8:450]
set xtics (2, 5, 10, 20, 50, 100, 200)
eval draw
unset multiplot
