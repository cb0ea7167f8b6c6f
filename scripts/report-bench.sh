#!/usr/bin/env bash
# Times a report on a large run, and fails if it takes 10 s or 10 MB.
# usage: report-bench.sh MOTEBED SCENARIO
set -eu
motebed=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
export LC_ALL=C
TIMEFORMAT='%R %U+%S'

"$motebed" run "$2" --engine inline -o "$folder/run.db" >/dev/null
{ time "$motebed" report "$folder/run.db" 2>&3; } 3>&2 2>"$folder/times"
read -r wall processor <"$folder/times"
bytes=$(wc -c <"$folder/run.html")
sqlite3 "$folder/run.db" "SELECT printf('%,d nodes and %,d copies: %.1f s (%.1f s of CPU), %.1f MB',
    (SELECT count(*) FROM nodes), (SELECT count(*) FROM copies), $wall, $processor, $bytes / 1e6)"
[ "${wall%.*}" -lt 10 ] && [ "$bytes" -lt 10000000 ]
