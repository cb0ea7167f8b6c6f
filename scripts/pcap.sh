#!/bin/sh
# Has tshark read captures of every scheme, under both MACs. It must find as many frames as were sent,
# each with a good FCS, and none malformed or taken for another protocol. With motebed's dissector, it
# must name every data frame's port, and find each beacon where the database has its sender.
# usage: pcap.sh MOTEBED
set -eu
motebed=$1
dissector=configs/wireshark/motebed.lua
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# usage: expect WHAT FOUND WANTED
expect() {
    if [ "$2" != "$3" ]; then
        echo "$name: $1: found $2, expected $3"
        exit 1
    fi
}

query() {
    sqlite3 "$scratch/run.db" "$1"
}

# Reads the capture with none of the user's preferences or plugins.
read_capture() {
    HOME=$scratch XDG_CONFIG_HOME=$scratch tshark -n -r "$scratch/run.pcap" -T fields -E separator=, "$@" \
        2>"$scratch/errors" || { cat "$scratch/errors" >&2; exit 1; }
}

# usage: check NAME SCENARIO [FLAG]...
check() {
    name=$1
    shift
    "$motebed" run "$@" --engine inline --force -o "$scratch/run.db" --pcap "$scratch/run.pcap" \
        >"$scratch/log" 2>&1 || { cat "$scratch/log"; exit 1; }
    sent=$(query "SELECT CAST(value AS INTEGER) FROM metrics WHERE name = 'frames.sent'")
    data=$(query "SELECT CAST(value AS INTEGER) FROM metrics WHERE name = 'frames.data'")

    read_capture -e wpan.fcs_ok -e frame.protocols -e _ws.malformed >"$scratch/plain"
    expect "frames" "$(wc -l <"$scratch/plain")" "$sent"
    expect "sound frames" "$(grep -cxE '(1|True),wpan(:data)?,' "$scratch/plain")" "$sent"

    read_capture -X "lua_script:$dissector" -e wpan.src16 -e motebed.port -e motebed.beacon.x \
        -e motebed.beacon.y -e _ws.malformed -e _ws.lua.error >"$scratch/named"
    expect "named frames" "$(grep -cE '^0x[0-9a-f]+,[0-9]+,[-0-9]*,[-0-9]*,,$' "$scratch/named")" "$data"
    echo "$name: $sent frames, all sound"
}

check_beacons() {
    found=$(awk -F, '$3 != "" { print $1, $3, $4 }' "$scratch/named" | sort -u)
    expect "beacons" "$found" "$(query "SELECT printf('0x%04x %.0f %.0f', radio_address,
        (x - field_x) * 1e6, (y - field_y) * 1e6) FROM nodes, runs ORDER BY radio_address")"
}

printf '70001 -2.5 1\n70005 8 3.25\n' >"$scratch/motes"
echo "{field: {layout: file, path: motes}, duration: 20, storage: {scheme: ght}, apps: {size: 300},
       traffic: {payload: 1}}" >"$scratch/pair.yaml"
for mac in csma contikimac; do
    check "long ids, $mac" "$scratch/pair.yaml" --set "radio.mac=$mac"
    check_beacons
done
for scenario in tests/golden/*.yaml; do
    check "$(basename "$scenario" .yaml)" "$scenario"
done
