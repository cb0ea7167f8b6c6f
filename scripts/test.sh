#!/bin/sh
# Runs the test suites side by side, from the top of the tree, and adds up their results.
# usage: test.sh RUNNER [SUITES [CASE]]
set -eu
runner=$1
suites=${2:-$("$runner" --list)}
[ -z "${3:-}" ] || export CK_RUN_CASE="$3"

TMPDIR=$(mktemp -d)
export TMPDIR
trap 'rm -rf "$TMPDIR"' EXIT
chmod a+rx "$TMPDIR" # one test runs as another user

# shellcheck disable=SC2016 # the inner shell expands these
echo "$suites" | xargs -n 1 -P "$(nproc)" sh -c '
    start=$(date +%s)
    output=$(CK_RUN_SUITE=$1 "$0" 2>&1) || echo "$output" | grep -q "^FAILED" ||
        output=$(printf "%s\nFAILED: the runner itself\ntally 0 1" "$output")
    echo "$output" | sed "s/^tally .*/& $1 $(($(date +%s) - start))/"' "$runner" |
    awk '$1 != "tally" { print; fflush(); next }
         $2 + $3 > 0 { printf "  %-16s %3d of %3d, in %d s\n", $4, $2, $2 + $3, $5; fflush() }
         { passed += $2; failed += $3 }
         END { printf "%d passed, %d failed\n", passed, failed; exit failed > 0 || passed == 0 }'
