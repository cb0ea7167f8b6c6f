#!/bin/sh
# Runs every scheme with its default settings on both MACs and on three fields, and fails unless each stores and
# returns enough; see configs/delivery/. The real field is the Intel Berkeley Lab's, from the folder that
# MOTEBED_SAMPLES names, and is passed over without it. SCHEMES may name some schemes, between commas.
# usage: delivery.sh BUILD SEEDS MODEL
set -eu
build=$1
seeds=$2
model=$3
motebed=$build/bin/motebed
schemes=local,neighbourhood,external,round-robin,greedy,rpl-greedy,ght,q-night,dynamic-dcs,z-dast,gossip,scatter
schemes=${SCHEMES:-$schemes,r-dcs,rendezvous,chr,double-rulings,dim,kddcs,gem,path-dcs,growth-codes}
missed=0

try_field() {
    name=$1
    shift
    stem=$build/delivery-$model-$name
    printf '\n%s field\n' "$name"
    "$motebed" sweep configs/delivery/delivery.yaml --vary "storage.scheme=$schemes" \
        --vary radio.mac=csma,contikimac --set "radio.model=$model" --seeds "$seeds" --force -o "$stem.db" "$@" \
        >"$stem.log" 2>&1 || { tail "$stem.log"; missed=1; }
    table=$("$motebed" query "$stem.db" "$(grep -v '^--' configs/delivery/verdict.sql)")
    echo "$table"
    case $table in *MISSED*) missed=1 ;; esac
}

try_field uniform
try_field gaussian --set 'field={layout: gaussian, nodes: 150, width: 100, connected: true}' \
    --set 'faults=[{at: 800s, bomb: {x: 35, y: 35, side: 25}}]'
lab=${MOTEBED_SAMPLES:-}/intel_mote_locs.txt
if [ -f "$lab" ]; then
    try_field real --set 'field={layout: file}' --set "field.path=$(realpath "$lab")" \
        --set radio.range=7 --set 'faults=[{at: 800s, bomb: {x: 35, y: 25, side: 10}}]'
else
    printf '\nreal field: passed over, because MOTEBED_SAMPLES names no folder with intel_mote_locs.txt\n'
fi
exit $missed
