#!/bin/sh
# Runs the tests from the top of the tree.
# usage: test.sh RUNNER [SUITE [CASE]]
set -eu
[ -z "${2:-}" ] || export CK_RUN_SUITE="$2"
[ -z "${3:-}" ] || export CK_RUN_CASE="$3"
exec "$1"
