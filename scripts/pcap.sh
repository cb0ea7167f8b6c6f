#!/bin/sh
# Checks that tshark finds as many frames as a run sent, each with a good FCS, under both MACs.
# usage: pcap.sh MOTEBED
set -eu

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for mac in csma contikimac; do
    "$1" run configs/examples/greedy-bomb.yaml --engine inline --set "radio.mac=$mac" \
        --set duration=30 --set faults=null -o "$scratch/$mac.db" --pcap "$scratch/$mac.pcap" >/dev/null
    sent=$(sqlite3 "$scratch/$mac.db" "SELECT value FROM metrics WHERE name = 'frames.sent'")
    tshark -n -r "$scratch/$mac.pcap" -T fields -e wpan.fcs_ok >"$scratch/verdicts"
    found=$(wc -l <"$scratch/verdicts")
    good=$(grep -cxE '1|True' "$scratch/verdicts")
    echo "$mac: $sent frames sent, $found found, $good with a good FCS"
    if [ "$found" != "$sent" ] || [ "$good" != "$sent" ]; then
        exit 1
    fi
done
