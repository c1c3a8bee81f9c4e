#!/usr/bin/env bash
# Runs a command with a private one-node Slurm on 127.0.0.1, and stops that Slurm afterwards.
# Needs root, and Debian's slurmctld, slurmd, slurm-client and munge.
#
# Usage: scripts/with_slurm.sh COMMAND [ARGUMENT...]
set -euo pipefail

home=$(mktemp -d)
chmod 755 "$home"
daemons=()
stop() {
    if ((${#daemons[@]})); then
        kill "${daemons[@]}" 2>/dev/null || true
        wait "${daemons[@]}" 2>/dev/null || true
    fi
    rm -rf "$home"
}
trap stop EXIT

await() {
    for _ in $(seq 120); do
        if "$@"; then return; fi
        sleep 0.5
    done
    tail -n 20 "$home"/*.log >&2
    echo "Slurm did not start" >&2
    exit 1
}

node_is_idle() {
    [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]
}

read -r controller_port node_port < <(python3 -c '
import socket
sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(s.getsockname()[1] for s in sockets))')
host=$(hostname -s)
mkdir "$home/state" "$home/spool"
echo "CgroupPlugin=cgroup/v1" >"$home/cgroup.conf"
cat >"$home/slurm.conf" <<CONF
ClusterName=dokulab
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$home/munge.socket
SlurmUser=root
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
# Arrays are small, so that a test can see a long list of shards split over several.
SchedulerParameters=batch_sched_delay=0,sched_interval=1,max_array_tasks=2
MaxArraySize=10
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=test Nodes=$host Default=YES State=UP
CONF
export SLURM_CONF=$home/slurm.conf DOKULAB_TEST_SLURM=1

(umask 077 && head -c 1024 /dev/urandom >"$home/munge.key")
munged --foreground --force --socket "$home/munge.socket" --key-file "$home/munge.key" \
    --pid-file "$home/munge.pid" --seed-file "$home/munge.seed" >"$home/munge.log" 2>&1 &
daemons+=($!)
await test -S "$home/munge.socket"
slurmctld -D >"$home/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$home/slurmd.log" 2>&1 &
daemons+=($!)
await node_is_idle

"$@"
