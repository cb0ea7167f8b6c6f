#!/bin/sh
# Writes a report on every example, on awkward runs, on a sweep and on some claims, and tries each in
# a browser. The reports and their screenshots stay in the folder.
# usage: reports.sh MOTEBED FOLDER
set -eu
motebed=$1
folder=$2
mkdir -p "$folder"
rm -f "$folder"/*.html "$folder"/*.png

# usage: report NAME COMMAND ARGUMENT...
report() {
    name=$1
    shift
    "$motebed" "$@" -o "$folder/$name.db" --force >/dev/null
    "$motebed" report "$folder/$name.db"
}

for scenario in configs/examples/*.yaml; do
    report "$(basename "$scenario" .yaml)" run "$scenario" --engine inline
done

report rounds run configs/examples/gossip-mule.yaml --engine inline --set storage.score.trials=5
report requests run configs/examples/rpl-greedy.yaml --engine inline \
    --set 'collect=[{kind: sink, every: 200s}]'

cat >"$folder/names.csv" <<'TABLE'
id,x,y
</script><script>console.error(1)</script>,0,0
<img src=a.png onerror=console.error(2)>,10,0
TABLE
cat >"$folder/names.yaml" <<'SCENARIO'
name: "</title><script>console.error(3)</script>"
duration: 20s
field: {layout: file, path: names.csv}
apps: {period: 1s}
SCENARIO
echo '{duration: 1s, field: {cols: 1, rows: 1}}' >"$folder/empty.yaml"
report names run "$folder/names.yaml"
report empty run "$folder/empty.yaml"
report names-sweep sweep "$folder/names.yaml" --vary 'name=<b>&#x0;</svg>,100% é' --seeds 1..2
report sweep sweep configs/examples/greedy-bomb.yaml --seeds 1..3 \
    --vary storage.replicas=1,2,3 --vary radio.loss=0,0.3 --detail full
"$motebed" reproduce greedy.testbed energy --quick --report "$folder/claims.html" >/dev/null ||
    test -e "$folder/claims.html" # with so few seeds a claim may fail

node tests/browser.js --pictures "$folder"/*.html
