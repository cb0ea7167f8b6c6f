#!/usr/bin/env bash
# Shows how time and memory grow with the nodes and with the duration.
# usage: scale.sh BUILD
set -euo pipefail
export LC_ALL=C
motebed=$1/bin/motebed
# shellcheck source=scripts/bench/common.sh
. scripts/bench/common.sh
scenario=configs/bench/scale.yaml

# usage: grow NAME ENGINE COLS ROWS DURATION
grow() {
    echo "$1, $2" >&2
    rm -f "$work/run.db"
    measure "$1" "$2" /usr/bin/time -f %M -o "$work/peak" "$motebed" run "$scenario" -o "$work/run.db" \
        --engine "$2" --set "field.cols=$3" --set "field.rows=$4" --set "duration=$5"
    note "$1" "$2 KB" "$(cat "$work/peak")"
}

for engine in inline process; do
    grow '1,000 nodes, 60 s' $engine 40 25 60s
    grow '1,000 nodes, 600 s' $engine 40 25 600s
    grow '10,000 nodes, 60 s' $engine 100 100 60s
done
grow '1,000 nodes, 6,000 s' inline 40 25 6000s
grow '60,000 nodes, 60 s' inline 300 200 60s
grow '10,000 nodes, start and stop' process 100 100 1us

report "SELECT name AS 'greedy, R = 3', round($(of process), 1) AS 'processes, s', round($(of inline), 2) AS 'inline, s',
               round($(of 'process KB') / 1024) AS 'broker, MB', round($(of 'inline KB') / 1024) AS 'inline, MB'
        FROM medians GROUP BY name ORDER BY min(line)"
scripts/footprint.sh "$motebed" "$scenario" --set field.cols=100 --set field.rows=100 --set duration=30s
