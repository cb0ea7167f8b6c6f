#!/usr/bin/env bash
# Races the inline engine with path loss against ns-3 with the same cutoff, and against itself on ten times the nodes.
# usage: path-loss.sh BUILD ROUNDS
set -euo pipefail
export LC_ALL=C
motebed=$1/bin/motebed
# shellcheck source=scripts/bench/common.sh
. scripts/bench/common.sh

cutoff_m=37.7

# usage: measure_grid CASE KIND COLS ROWS [OPTION]...
measure_grid() {
    measure_run "$1" "$2" configs/bench/traffic-path-loss.yaml --engine inline --seed "$round" --set duration=60 \
        --set "field.cols=$3" --set "field.rows=$4" "${@:5}"
}

for round in $(seq "$2"); do
    echo "round $round" >&2
    measure none stock "$1/bench/ns3_grid" 32 32 1 60 "$round" $cutoff_m path-loss stock
    measure none tuned "$1/bench/ns3_grid" 32 32 1 60 "$round" $cutoff_m path-loss lists
    measure_grid none small 32 32
    measure_grid none large 101 101
    measure_grid '4 dB' small 32 32 --set radio.shadowing_db=4
    measure_grid '4 dB' large 101 101 --set radio.shadowing_db=4
done

report "SELECT name AS shadowing, round($(of stock), 1) AS 'stock ns-3, s', round($(of tuned), 1) AS 'tuned ns-3, s',
               round($(of small), 2) AS 'inline, s', round($(of stock) / $(of small)) AS 'stock ÷ inline',
               round($(of tuned) / $(of small)) AS 'tuned ÷ inline', round($(of large), 2) AS '101 × 101, s',
               round($(of large) / $(of small), 1) AS '÷ 32 × 32'
        FROM medians GROUP BY name ORDER BY min(line)"
