#!/usr/bin/env bash
# Times the example plugin in C and in Python, inline, and weighs 500 processes of each.
# usage: python.sh BUILD ROUNDS
set -euo pipefail
export LC_ALL=C
motebed=$1/bin/motebed
# shellcheck source=scripts/bench/common.sh
. scripts/bench/common.sh

cp configs/examples/plugin/faraway.* "$work"
cc -O2 -ffp-contract=off -shared -fPIC -I "$1/include" "$work/faraway.c" -o "$work/faraway.so" -lm
large=(--set 'field={cols: 25, rows: 20}')

for _ in $(seq "$2"); do
    for kind in so py; do
        run=("$work/faraway.yaml" --engine inline --set "storage.plugin=faraway.$kind")
        measure_run '80 nodes' $kind "${run[@]}" 2>/dev/null
        measure_run '500 nodes' $kind "${run[@]}" "${large[@]}" 2>/dev/null
    done
done
report "SELECT name AS inline, round($(of so), 3) AS 'C, s', round($(of py), 3) AS 'Python, s',
               round($(of py) / $(of so), 2) AS ratio FROM medians GROUP BY name ORDER BY min(line)"

for kind in so py; do
    echo "faraway.$kind"
    scripts/footprint.sh "$motebed" "$work/faraway.yaml" --set "storage.plugin=faraway.$kind" "${large[@]}" 2>/dev/null
done
