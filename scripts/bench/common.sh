# What the benchmarks share. Each measurement becomes a line of $work/times; `report` gives their medians.
# shellcheck shell=bash
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# usage: measure CASE KIND COMMAND...
measure() {
    local name=$1 kind=$2 start=$EPOCHREALTIME
    shift 2
    "$@" >/dev/null
    note "$name" "$kind" "$(awk "BEGIN { print $EPOCHREALTIME - $start }")"
}

note() {
    echo "$1|$2|$3" >>"$work/times"
}

# The same for a run of motebed, whose turns are noted too. usage: measure_run CASE KIND SCENARIO [OPTION]...
measure_run() {
    local name=$1 kind=$2
    shift 2
    rm -f "$work/run.db"
    measure "$name" "$kind" "${motebed:?}" run "$@" -o "$work/run.db"
    note "$name" "$kind turns" "$(sqlite3 "$work/run.db" 'SELECT turns FROM runs')"
}

# Prints a query over the view medians(name, kind, value) as a Markdown table.
report() {
    sqlite3 -markdown :memory: 'CREATE TABLE times (name, kind, value REAL)' '.mode list' \
        ".import '$work/times' times" '.mode markdown' \
        'CREATE VIEW medians AS SELECT name, kind, avg(value) AS value, min(line) AS line FROM (
             SELECT *, rowid AS line, row_number() OVER (PARTITION BY name, kind ORDER BY value) AS place,
                    count(*) OVER (PARTITION BY name, kind) AS count FROM times)
         WHERE place IN ((count + 1) / 2, (count + 2) / 2) GROUP BY name, kind' "$1"
    echo
}

# The SQL for a case's median of one kind.
of() {
    echo "max(iif(kind = '$1', value, NULL))"
}
