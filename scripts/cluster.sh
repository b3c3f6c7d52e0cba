#!/usr/bin/env bash
# scripts/cluster.sh slurm|work-queue [COMMAND...]
# Runs a command, or a shell, beside a throw-away one-node Slurm or two Work Queue workers, whose
# manager is whichever "run --on makeflow" the command starts. Linux only, as root.
#
# Work Queue cannot be told which address to listen on. So it all lives in a network namespace that
# has only loopback, and in a process namespace, which ends whatever was started there and no more.
set -euo pipefail
PATH="$PATH:/usr/sbin:/sbin"

refuse() {
  echo "$1" >&2
  exit 2
}

# Waits up to a minute for a command to succeed.
await() {
  for _ in $(seq 600); do
    if "$@" >/dev/null 2>&1; then return; fi
    sleep 0.1
  done
  tail "$scratch"/*.log >&2
  refuse "The cluster did not start."
}

is_idle() { [ "$(sinfo --noheader --format=%t)" = idle ]; }

start_slurm() {
  export SLURM_CONF="$scratch/slurm.conf"
  mkdir "$scratch/state" "$scratch/spool"
  mungekey --create --keyfile="$scratch/munge.key"
  munged --foreground --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" \
    --pid-file="$scratch/munge.pid" --seed-file="$scratch/munge.seed" >"$scratch/munge.log" 2>&1 &
  cat >"$SLURM_CONF" <<END
ClusterName=fringeworks
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
JobCompType=jobcomp/filetxt
JobCompLoc=$scratch/jobs.txt
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=16000
PartitionName=main Nodes=localhost Default=YES
END
  await test -S "$scratch/munge.socket"
  slurmctld -D >"$scratch/slurmctld.log" 2>&1 &
  await grep -q 'Running as primary' "$scratch/slurmctld.log"
  slurmd -D >"$scratch/slurmd.log" 2>&1 &
  await is_idle
}

# Given an address and no project name, a worker has no use for a catalogue server.
start_work_queue() {
  export WORK_QUEUE_PORT=9123 FRINGEWORKS_WORK_QUEUE_PASSWORD_FILE="$scratch/password"
  (umask 077 && od -An -N16 -tx1 /dev/urandom | tr -d ' \n' >"$scratch/password")
  for worker in 1 2; do
    mkdir "$scratch/worker-$worker"
    work_queue_worker --cores=2 --memory=8000 --disk=100 --timeout=86400 --max-backoff=1 \
      --workdir="$scratch/worker-$worker" --password="$scratch/password" \
      127.0.0.1 "$WORK_QUEUE_PORT" >"$scratch/worker-$worker.log" 2>&1 &
    disown
  done
}

if [ "$$" -eq 1 ] && [ "${1:-}" = --inside ]; then
  scratch=$2 kind=$3
  shift 3
  hostname localhost
  ip link set lo up
  # The resolver gives Slurm no IPv4 address while 127.0.0.1 is the only one.
  ip address add 127.0.0.2/8 dev lo
  "start_${kind/-/_}"
  [ $# -gt 0 ] || set -- "${SHELL:-bash}"
  # Not exec: this shell has the orphans to reap.
  "$@"
  exit
fi

case "${1:-}" in
  slurm) programs=(munged slurmctld slurmd sinfo) ;;
  work-queue) programs=(work_queue_worker) ;;
  *) refuse "Usage: $0 slurm|work-queue [COMMAND...]" ;;
esac
for program in unshare ip "${programs[@]}"; do
  command -v "$program" >/dev/null || refuse "$program is not installed. See docs/clusters.md."
done
[ "$(id -u)" -eq 0 ] || refuse "Namespaces need root. Run this with sudo."

# Under /tmp, since a socket's path must be short, and munge wants the way to it open to all.
scratch=$(mktemp -d /tmp/fringeworks-cluster-XXXXXX)
trap 'rm -rf "$scratch"' EXIT
chmod 755 "$scratch"
setpriv --pdeathsig KILL unshare --net --uts --pid --mount-proc --kill-child \
  bash "$0" --inside "$scratch" "$@"
