#!/usr/bin/env bash
# Starts a one-node Slurm on 127.0.0.1, and shows that `mcmc-assert run` gives the same output there as locally: also after a job
# is cancelled, and after the tool is killed and resumed. Needs root, and Debian's slurm-wlm and munge. It leaves nothing running.
set -euo pipefail
source "$(dirname "$0")/tool.sh"
export SLURM_CONF=$scratch/slurm.conf
daemons=()

stop() {
  ((${#daemons[@]} < 3)) || { scancel --partition=main || true; until_true no_jobs || true; }
  ((${#daemons[@]} == 0)) || kill "${daemons[@]}" || true
  wait
  rm -rf "$scratch"
}
trap stop EXIT

until_true() {
  for _ in {1..600}; do "$@" && return; sleep 0.1; done
  echo "Gave up waiting for: $*" >&2
  return 1
}
no_jobs() { [[ -z $(squeue --noheader) ]]; }
node_is_idle() { [[ $(sinfo --noheader --format=%T 2> /dev/null) == idle ]]; }
has_kept() { [[ -d $1 ]] && (($(kept "$1" 2> /dev/null) >= $2)); }

start_slurm() {
  local host
  host=$(hostname -s)

  # The daemons listen on the address of the host's name.
  [[ $(getent ahostsv4 "$(hostname)") == 127.0.0.1\ * ]] || { echo "$(hostname) must resolve to 127.0.0.1." >&2; return 1; }
  chmod 755 "$scratch"
  mkdir "$scratch/state" "$scratch/spool"
  mungekey --create --keyfile="$scratch/munge.key"
  munged --foreground --force --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" \
    --pid-file="$scratch/munged.pid" --seed-file="$scratch/munged.seed" 2> "$scratch/munged.log" &
  daemons+=($!)
  until_true test -S "$scratch/munge.socket"

  # The node claims four CPUs, whatever the machine has, so that jobs run side by side.
  cat > "$SLURM_CONF" <<END
ClusterName=mcmc
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
NodeName=node NodeHostname=$host NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=node Default=YES State=UP
END
  slurmctld -D > "$scratch/slurmctld.log" 2>&1 &
  daemons+=($!)
  slurmd -D -N node > "$scratch/slurmd.log" 2>&1 &
  daemons+=($!)
  until_true node_is_idle || { tail "$scratch"/*.log >&2; return 1; }
}

# The pause keeps each job alive for long enough to be cancelled.
sampler=(sh -c 'sleep 0.5 && exec python3 "$@"' sh ../../samples/python/sampler.py {seed} {draws} {output})
check=("$MCMC_ASSERT" run --expect x=0 --tol 0.1 --alpha 1e-6 --json)

same_as_local() {
  cmp "$scratch/local.json" "$scratch/$1.json"
  echo "$1: the same output as the local run, from $(kept "$scratch/$1") runs, after $SECONDS s"
}

cancel_one() {
  local job
  job=$(squeue --noheader --states=RUNNING --format=%i | tail -n 1)
  [[ -n $job ]] && scancel "$job" && sleep 2 && grep -q 'again' "$scratch/cancelled.log"
}

start_slurm

SECONDS=0
"${check[@]}" --jobs 2 -- "${sampler[@]}" > "$scratch/local.json"
echo "local: $(field "$scratch/local.json" outcome), $(field "$scratch/local.json" steps) steps, after $SECONDS s"

SECONDS=0
"${check[@]}" --jobs 200 --work-dir "$scratch/slurm" -- srun "${sampler[@]}" > "$scratch/slurm.json"
same_as_local slurm

SECONDS=0
"${check[@]}" --jobs 4 --retries 1 --work-dir "$scratch/cancelled" -- srun "${sampler[@]}" > "$scratch/cancelled.json" 2> "$scratch/cancelled.log" &
tool=$!
until_true has_kept "$scratch/cancelled" 4
until_true cancel_one
wait $tool
cat "$scratch/cancelled.log"
same_as_local cancelled

SECONDS=0
resumable=("${check[@]}" --jobs 4 --work-dir "$scratch/resumed" -- srun "${sampler[@]}")
"${resumable[@]}" > /dev/null &
tool=$!
until_true has_kept "$scratch/resumed" 8
kill -KILL $tool
wait $tool 2> /dev/null || true
finished() { find "$scratch/resumed" -name run.json -not -path '*/unfinished-*' -printf '%p %T@\n' | sort; }
finished > "$scratch/before"
"${resumable[@]}" > "$scratch/resumed.json"
[[ -z $(finished | comm -13 - "$scratch/before") ]]
echo "The $(wc -l < "$scratch/before") runs that were finished before the kill were kept."
same_as_local resumed

# What Slurm does to a run is no fault of the sampler: the exit code is 3, or 2 for a program that is not there.
ends_with() {
  local expected=$1 case=$2 code=0
  shift 2
  "$@" > "$scratch/case.txt" 2>&1 || code=$?
  echo "$case: the tool exits with $code ($(grep -Eo 'code [0-9]+|cannot be started' "$scratch/case.txt" | head -n 1))"
  ((code == expected)) || { cat "$scratch/case.txt" >&2; return 1; }
}
cancel_queued() { [[ -n $(squeue --noheader --states=PENDING) ]] && scancel --state=PENDING --partition=main; }
is_running() { [[ -n $(squeue --noheader --states=RUNNING) ]]; }
one=("${check[@]}" --jobs 1 --)

until_true no_jobs
ends_with 1 "The sampler's own error" "${one[@]}" srun sh -c 'exit 1'
ends_with 2 "No such program" "${one[@]}" srun no-such-sampler
ends_with 3 "Slurm's code for lack of memory" "${one[@]}" srun sh -c 'exit 253'
ends_with 3 "No such partition" "${one[@]}" srun --partition=none true

cancel_running() { is_running && sleep 1 && scancel --state=RUNNING --partition=main; }
until_true no_jobs
until_true cancel_running &
ends_with 3 "A sampler catches its cancellation" "${one[@]}" srun sh -c 'trap "exit 1" TERM; sleep 60 & wait; exit 1'

until_true no_jobs
srun --exclusive sleep 600 2> /dev/null &
until_true is_running
ends_with 3 "No node is free" "${one[@]}" srun --immediate=1 true
until_true cancel_queued &
ends_with 3 "A queued job is cancelled" "${one[@]}" srun true
scancel --partition=main

# Ending the tool must also end its jobs, those in the queue included.
until_true no_jobs
"${check[@]}" --jobs 200 -- srun --exclusive sleep 600 > /dev/null &
tool=$!
has_queue() { (($(squeue --noheader | wc -l) >= 2)); }
until_true has_queue
kill -TERM $tool
wait $tool || true
until_true no_jobs
echo "No job outlived the tool."
