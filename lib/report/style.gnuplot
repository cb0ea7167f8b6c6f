# What every chart has in common.
set encoding utf8
set border 3 back lc '#444444'
set tics nomirror out scale 0.6 textcolor 'black'
set xtics offset 0,0.3
set ytics offset 0.5,0
set xlabel offset 0,0.5
set format '%.10g'
set grid ytics back lt 1 lc '#e6e6e6' dt 1 lw 0.7
set key at screen 0.54, screen 0.99 center top vertical Left reverse samplen 2.5 width 1
set style fill solid 0.85 noborder
set errorbars 0.8
set rmargin 3

set linetype 1 lc '#0072B2' lw 2.2 pt 7 ps 0.7
set linetype 2 lc '#D55E00' lw 2.2 pt 5 ps 0.7 dt (14,4)
set linetype 3 lc '#009E73' lw 2.2 pt 9 ps 0.9 dt (12,4,3,4)
set linetype 4 lc '#E69F00' lw 2.2 pt 13 ps 0.9 dt (5,3)
set linetype 5 lc '#CC79A7' lw 2.2 pt 11 ps 0.9
set linetype 6 lc '#56B4E9' lw 2.2 pt 6 ps 0.7 dt (14,4)
set linetype 7 lc '#000000' lw 2.2 pt 4 ps 0.7 dt (12,4,3,4)
set linetype 8 lc '#999999' lw 2.2 pt 8 ps 0.9 dt (5,3)
set linetype cycle 8
