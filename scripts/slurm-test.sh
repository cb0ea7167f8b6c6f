#!/bin/sh
# Starts a single-node Slurm in a temporary folder, sends a sweep through it, and compares the
# digests with those of a local sweep. It needs root, and Debian's slurmctld, slurmd, slurm-client,
# munge and iproute2.
# usage: slurm-test.sh MOTEBED
set -eu

for program in slurmctld slurmd sbatch munged ss; do
    command -v "$program" >/dev/null || {
        echo "$program is missing: apt-get install slurmctld slurmd slurm-client munge iproute2" >&2
        exit 2
    }
done

motebed=$(realpath "$1")
scenario=$(realpath "$(dirname "$0")/../configs/examples/greedy-bomb.yaml")
folder=$(mktemp -d)
chmod 755 "$folder"
cd "$folder"
daemons=
# shellcheck disable=SC2086 # a list of pids
trap 'kill $daemons 2>/dev/null; wait; rm -rf "$folder"' EXIT
trap 'exit 130' INT TERM

# Waits for a command to succeed, for at most two minutes.
await() {
    for _ in $(seq 240); do
        "$@" && return
        sleep 0.5
    done
    echo "gave up waiting for: $*" >&2
    tail ./*.log >&2
    exit 1
}

# Given NoInAddrAny, the daemons listen on the address of the host's name alone.
host=$(hostname -s)
case $(getent ahostsv4 "$(hostname)") in
127.*) ;;
*)
    echo "the name $host is not on loopback, so Slurm would listen beyond this machine" >&2
    exit 2
    ;;
esac

export SLURM_CONF="$folder/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=motebed
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=${SLURM_TEST_PORT:=26817}
SlurmdPort=$((SLURM_TEST_PORT + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
mkdir state spool

(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --foreground --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
    --pid-file="$folder/munge.pid" --seed-file="$folder/munge.seed" >munged.log 2>&1 &
daemons="$!"
await test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons="$daemons $!"
slurmd -D >slurmd.log 2>&1 &
daemons="$daemons $!"

node_is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }
queue_is_empty() { jobs=$(squeue --noheader) && [ -z "$jobs" ]; }
await node_is_idle
ss --listening --tcp --numeric --no-header "sport = :$SLURM_TEST_PORT or sport = :$((SLURM_TEST_PORT + 1))"

sweep() { "$motebed" sweep "$scenario" --vary storage.replicas=1,3 --seeds 1..6 "$@"; }
digests() { "$motebed" query "$1" "SELECT id, seed, status, digest FROM runs ORDER BY id" --csv; }
sweep -o "by slurm.db" --slurm --shards 4
await queue_is_empty
cat "by slurm.db.shards/merge.log"
sweep -o local.db >/dev/null
digests local.db >local.csv
digests "by slurm.db" | diff local.csv -
echo "the $(grep -c finished local.csv) runs through Slurm have the digests of a local sweep"
