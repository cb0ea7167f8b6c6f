#!/bin/sh
# Runs a scenario as processes, and prints its wall time, its turns a second, and the proportional
# set size of a node late in the run.
# usage: footprint.sh MOTEBED SCENARIO [OPTION]...
set -eu
motebed=$1
shift
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

ask() {
    sqlite3 -readonly -cmd '.timeout 5000' "$folder/$1.db" "$2"
}

# Reading /proc slows a run, so time and memory come from two runs.
"$motebed" run "$@" -o "$folder/timed.db" >/dev/null
ask timed "SELECT printf('%d processes: %.2f s of wall time, %d turns, %d turns a second',
           (SELECT count(*) FROM nodes), wall_s, turns, turns / wall_s) FROM runs"

"$motebed" run "$@" -o "$folder/weighed.db" >/dev/null &
broker=$!
until [ -e "$folder/weighed.db" ] && [ "$(ask weighed 'SELECT now_us > 0.7 * duration_us FROM runs')" = 1 ]; do
    kill -0 $broker
    sleep 0.1
done
kill -STOP $broker
ask weighed "SELECT '/proc/' || pid || '/smaps_rollup' FROM nodes WHERE died_us IS NULL" | xargs cat |
    awk '$1 == "Pss:" { total += $2; count++ } END { printf "%d KB of PSS a node\n", total / count }'
kill -CONT $broker
wait $broker
