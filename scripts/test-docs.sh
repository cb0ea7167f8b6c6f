#!/bin/sh
# Runs the shell blocks of every page of the manual, each page in a folder of its own that holds the README's
# field.yaml, a run of it and a sweep. It leaves out what has a test of its own: make targets, Slurm, and the
# two tutorials. Claims run with --quick.
# usage: test-docs.sh BUILD
set -eu
top=$PWD
PATH=$top/$1/bin:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

blocks() {
    awk -v fence="\`\`\`$1" '/^```/ { inside = $0 == fence; next } inside' "$2"
}

mkdir "$work/start"
cd "$work/start"
ln -s "$top/configs" "$top/build" .
blocks yaml "$top/README.md" >field.yaml
motebed run field.yaml -o run.db --engine inline >/dev/null
motebed sweep field.yaml -o sweep.db --vary storage.replicas=1,3 --seeds 1..4 >/dev/null

cd "$top"
for page in README.md docs/*.md docs/schemes/*.md; do
    case $page in docs/walkthrough.md | docs/plugins.md) continue ;; esac
    blocks sh "$page" | sed '/^make /d; /--slurm/d; s/^motebed reproduce [a-z][^ ]*/& --quick/' >"$work/commands"
    [ -s "$work/commands" ] || continue
    cp -a "$work/start" "$work/page"
    [ "$page" != docs/experiments.md ] || rm "$work/page/sweep.db" # it makes its own
    (cd "$work/page" && sh -ex "$work/commands") >"$work/log" 2>&1 </dev/null || {
        tail -n 20 "$work/log"
        echo "$page: a command failed"
        exit 1
    }
    rm -rf "$work/page"
    echo "$page: $(wc -l <"$work/commands") lines ran"
done
