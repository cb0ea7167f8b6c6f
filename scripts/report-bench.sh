#!/bin/sh
# Times a report on a large run, and fails if it takes 10 s or 10 MB.
# usage: report-bench.sh MOTEBED SCENARIO
set -eu
motebed=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

"$motebed" run "$2" --engine inline -o "$folder/run.db" >/dev/null
start=$(date +%s%N)
"$motebed" report "$folder/run.db"
milliseconds=$((($(date +%s%N) - start) / 1000000))
bytes=$(wc -c <"$folder/run.html")
sqlite3 "$folder/run.db" "SELECT printf('%,d nodes and %,d copies: %.1f s, %.1f MB',
    (SELECT count(*) FROM nodes), (SELECT count(*) FROM copies), $milliseconds / 1e3, $bytes / 1e6)"
[ "$milliseconds" -lt 10000 ] && [ "$bytes" -lt 10000000 ]
