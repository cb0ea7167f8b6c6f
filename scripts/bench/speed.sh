#!/usr/bin/env bash
# Runs motebed, ns-3 and a bare echo in turn, and prints medians of whole-process wall time, with ratios.
# usage: speed.sh BUILD ROUNDS
set -euo pipefail
export LC_ALL=C
motebed=$1/bin/motebed
# shellcheck source=scripts/bench/common.sh
. scripts/bench/common.sh

for round in $(seq "$2"); do
    for workload in '10 8 600' '32 32 60'; do
        read -r cols rows duration <<<"$workload"
        name="$cols × $rows, $duration s"
        echo "round $round: $name" >&2
        scenario=(configs/bench/traffic.yaml --set "field.cols=$cols" --set "field.rows=$rows" --seed "$round")
        measure "$name" tuned "$1/bench/ns3_grid" "$cols" "$rows" 1 "$duration" "$round" 15 destroy lists
        measure_run "$name" processes "${scenario[@]}" --set "duration=$duration"
        measure_run "$name" idle "${scenario[@]}" --set duration=1us
        note "$name" echo "$("$1/bench/echo" $((cols * rows)) 50000)"
        measure_run "$name" eager "${scenario[@]}" --set "duration=$duration" --eager
        measure_run "$name" inline "${scenario[@]}" --set "duration=$duration" --engine inline
        measure "$name" stock "$1/bench/ns3_grid" "$cols" "$rows" 1 "$duration" "$round" 15 destroy stock
    done
done

report "SELECT name AS traffic, round($(of stock), 1) AS 'stock ns-3, s', round($(of tuned), 2) AS 'tuned ns-3, s',
               round($(of processes), 2) AS 'processes, s', round($(of eager), 2) AS 'eager, s',
               round($(of inline), 3) AS 'inline, s'
        FROM medians GROUP BY name ORDER BY min(line)"

# Turns a second leave out starting and stopping, as the echo does.
rate="($(of 'processes turns') - $(of 'idle turns')) / ($(of processes) - $(of idle))"
report "SELECT name AS traffic, round($(of tuned) / $(of processes), 2) AS 'tuned ÷ processes',
               round($(of stock) / $(of processes), 1) AS 'stock ÷ processes',
               round($(of tuned) / $(of inline)) AS 'tuned ÷ inline', round($rate, -2) AS 'turns a second',
               round($rate / $(of echo), 2) AS '÷ bare echo'
        FROM medians GROUP BY name ORDER BY min(line)"
