#!/usr/bin/env bash
# Times a workload for each family of storage schemes, as processes, eagerly and inline.
# usage: storage.sh BUILD ROUNDS
set -euo pipefail
export LC_ALL=C
motebed=$1/bin/motebed
# shellcheck source=scripts/bench/common.sh
. scripts/bench/common.sh

for round in $(seq "$2"); do
    for scenario in configs/bench/storage-*.yaml; do
        name=$(basename "$scenario" .yaml)
        name=${name#storage-}
        echo "round $round: $name" >&2
        measure_run "$name" processes "$scenario"
        measure_run "$name" eager "$scenario" --eager
        measure_run "$name" inline "$scenario" --engine inline
        note "$name" frames "$(sqlite3 "$work/run.db" "SELECT value FROM metrics WHERE name = 'frames.sent'")"
    done
    measure_run 'dynamic-dcs, 15,000 s' inline configs/bench/dynamic-dcs.yaml --engine inline
done

report "SELECT name AS workload, CAST($(of frames) AS INTEGER) AS frames, CAST($(of 'inline turns') AS INTEGER) AS turns,
               round($(of processes), 2) AS 'processes, s', round($(of inline), 3) AS 'inline, s',
               CAST($(of 'eager turns') AS INTEGER) AS 'eager turns', round($(of eager), 2) AS 'eager, s'
        FROM medians GROUP BY name ORDER BY min(line)"
