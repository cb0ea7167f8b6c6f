#!/bin/sh
# Runs the demonstration, writes its report, and suggests what to try next.
# usage: demo.sh MOTEBED
set -eu
motebed=$1
scenario=configs/examples/demo.yaml
database=results/demo.db

echo
echo "Running $scenario: one process for each sensor, greedy replication, and a bomb."
echo
"$motebed" run "$scenario" -o "$database" --force

echo
"$motebed" report "$database" --force

cat <<NEXT

Try next: which sensors lost the most readings to the bomb?

  sqlite3 -box $database "SELECT source, count(*) AS lost FROM fates
    WHERE cause = 'bomb' GROUP BY source ORDER BY lost DESC LIMIT 5"

Or run it again with five copies of each reading:

  $motebed run $scenario --set storage.replicas=5

The report has the findings, the field with a time slider, and the figures. Open it in a browser:

  ${database%.db}.html
NEXT
