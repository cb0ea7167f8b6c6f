#!/bin/sh
# Runs libFuzzer on each target in turn. What it learns, and what it finds, stays in the build folder.
# usage: fuzz.sh FOLDER SECONDS [TARGET...]
set -eu
folder=$1
seconds=$2
shift 2
targets=${*:-$("$folder/fuzzer")}

# Gives a new corpus something valid to start from, besides tests/fuzz/inputs.
sow() {
    case $1 in
    scenarios) cp configs/examples/*.yaml "$2" ;;
    claims) head -n 30 configs/papers/energy/claims.yaml >"$2/energy" ;;
    imports) cp configs/examples/orchard/* "$2" ;;
    frames)
        sed -n 's/^### .scheme: \([a-z-]*\).$/\1/p' docs/scenario-keys.md | while read -r scheme; do
            for variant in 000 003 011 024 032; do
                printf '%s %b\0\77\1\3\2\0\377\1\4\3\1\377\377\1\5\7\0\1\0' "$scheme" "\\0$variant" \
                    >"$2/$scheme-$variant"
            done
        done
        ;;
    esac
}

status=0
for target in $targets; do
    corpus=$folder/corpus/$target
    mkdir -p "$corpus" "$folder/found"
    sow "$target" "$corpus"
    inputs=tests/fuzz/inputs/$target
    [ -d "$inputs" ] || inputs=
    if FUZZ_TARGET=$target nice "$folder/fuzzer" -max_total_time="$seconds" -max_len=2048 \
        -timeout=30 -artifact_prefix="$folder/found/$target-" "$corpus" ${inputs:+"$inputs"} \
        >"$folder/$target.log" 2>&1; then
        echo "$target: $(tail -n 1 "$folder/$target.log")"
    else
        grep -E 'assertion failed|runtime error|ERROR|^ +#[0-9] |Test unit' "$folder/$target.log"
        echo "$target: FAILED; see $folder/$target.log, mend it, and add the input to tests/fuzz/inputs/$target"
        status=1
    fi
done
exit $status
