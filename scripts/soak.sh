#!/bin/sh
# Runs the swarm on many seeds side by side, and prints those that fail with their scenarios.
# usage: soak.sh RUNNER FIRST COUNT
set -eu

# shellcheck disable=SC2016 # the inner shell expands these
seq "$2" $(($2 + $3 - 1)) | xargs -n 1 -P "$(nproc)" sh -c '
    if output=$(TEST_SEED=$1 nice scripts/test.sh "$0" swarm); then
        echo passed
    else
        printf "%s\nrerun with: make test SUITE=swarm SEED=%s\n" "$output" "$1"
    fi' "$1" |
    awk -v count="$3" '$0 == "passed" { passed++; next }
         { print; fflush() }
         END { printf "%d of %d seeds passed\n", passed, count; exit passed != count }'
