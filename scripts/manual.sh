#!/bin/sh
# Prints the man page, made from the program's own help.
# usage: manual.sh MOTEBED PREFIX
set -eu
motebed=$1

escape() {
    sed 's/\\/\\e/g; s/-/\\-/g; s/^[.'\'']/\\\&&/'
}

cat <<PAGE
.TH MOTEBED 1 "" "motebed $("$motebed" --version | cut -d ' ' -f 2)"
.SH NAME
motebed \- a testbed for storing data inside wireless sensor networks
.SH SYNOPSIS
.B motebed
.I COMMAND
.RI [ ARGUMENT ]...
.SH DESCRIPTION
Each sensor is a process, a broker plays the radio between them in virtual time,
and what becomes of every reading is kept in SQLite.
A scenario is a YAML file;
.B motebed keys
describes its keys.
.SH COMMANDS
PAGE

"$motebed" --help | sed -n 's/^  \([a-z]*\) .*/\1/p' | while read -r command; do
    "$motebed" "$command" --help | escape | awk '
        NR == 1 { sub(/^usage: /, ""); print ".SS \"" $0 "\""; next }
        /^  \\-/ { match($0, /^  [^ ]+,?( [^ ]+)?( [^ ]+)?  /)
                   width = RLENGTH > 0 ? RLENGTH : 27
                   flag = substr($0, 3, width - 3); help = substr($0, width + 1)
                   sub(/ +$/, "", flag); sub(/^ +/, "", help)
                   print ".TP\n.B " flag "\n" help; next }
        NF { print }'
done

cat <<PAGE
.SH EXIT STATUS
0 for success, 1 for a failed run or claim, 2 for bad usage or input, and 130 when interrupted.
.SH FILES
.TP
.I $(printf '%s' "$2" | escape)/share/motebed/examples
Scenarios to start from.
.TP
.I $(printf '%s' "$2" | escape)/share/doc/motebed
The manual.
.SH SEE ALSO
.BR sqlite3 (1),
.BR gnuplot (1)
PAGE
