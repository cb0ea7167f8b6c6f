# Draws docs/images/survival.svg from the CSV of `motebed query DB compare`. Run it after lib/report/style.gnuplot.
# usage: gnuplot -e "table='FILE'" lib/report/style.gnuplot scripts/survival.gnuplot
set terminal svg size 960,430 font 'sans-serif,12' background 'white' noenhanced
set datafile separator comma
set multiplot layout 1,2
unset key
set logscale x
set yrange [20:104]
set ylabel 'readings that survive the worst bomb, %'

# The sink and the ideal round robin lose everything to that bomb, and are left out.
shown(x) = column('worst') > 0 ? x : NaN

set xlabel 'memory, in bytes for each byte sensed'
set xrange [0.85:45]
set xtics (1, 2, 3, 5, 10, 20)
plot table using (shown(column('memory'))):'worst':'case' with labels left point lt 1 offset 0.5,0 font ',10'

set xlabel 'frames for each reading'
set xrange [1.8:400]
set xtics (2, 5, 10, 20, 50, 100, 200)
plot table using (shown(column('frames'))):'worst':'case' with labels left point lt 1 offset 0.5,0 font ',10'
unset multiplot
