#!/bin/sh
# Prints a compilation database for every C file of the tree. Run it from the top of the tree.
# usage: compile-commands.sh "COMPILER FLAG..."
set -eu

escape() { printf '%s' "$1" | sed 's/[\\"]/\\&/g'; }
directory=$(escape "$PWD")
compiler=$(escape "$1")

separator='['
find . -name '*.c' ! -path './build/*' ! -path './.*' | cut -c 3- | sort | while read -r file; do
    case $file in
    tests/*) extra=' -Wno-conversion' ;;
    node/host/python/*) extra=" $(pkg-config --cflags python3-embed)" ;;
    configs/*) extra=' -Inode/plugin' ;;
    *) extra= ;;
    esac
    printf '%s\n  {"directory": "%s", "file": "%s", "command": "%s%s -c %s"}' \
        "$separator" "$directory" "$file" "$compiler" "$extra" "$file"
    separator=,
done
printf '\n]\n'
