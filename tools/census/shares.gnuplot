# The shares of the three verdicts in each block of results/counts.tsv. Run it from the root of the checkout.
set terminal svg size 760,400 font "sans-serif,13" background "white"
set output "docs/census.svg"
set datafile separator "\t"

set title "Verdicts on the isogeny classes of rank at most 1, by blocks of 10000 conductors"
set xlabel "conductor"
set xrange [0:500000]
set logscale y
set yrange [0.003:200]
set ytics ("0.01%%" 0.01, "0.1%%" 0.1, "1%%" 1, "10%%" 10, "100%%" 100) nomirror
set xtics nomirror
set border 3
set grid ytics linecolor "#dddddd" linetype 1
set rmargin 5
set key at graph 0.98, graph 0.8 reverse Left

# A block is named as in 10000..19999. A share of 0 has no place on this scale.
middle(name) = real(name[strstrt(name, "..") + 2:]) - 4999
share(i) = 100. * column(i) / (column(2) + column(3) + column(4))
plot for [i = 2:4] "results/counts.tsv" skip 1 using (middle(strcol(1))):(column(i) > 0 ? share(i) : NaN) \
    with linespoints pointtype 1 + 2 * i pointsize 0.5 linewidth 2 \
    linecolor rgb word("- #0072b2 #e69f00 #cc3311", i) title word("- proved conditional open", i)
