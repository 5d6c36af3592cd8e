#!/usr/bin/env bash
# Starts a one-node Slurm of its own, on the loopback of a private network, and lets a job of two
# ranks get the warning signal, checkpoint, requeue itself and finish.
# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"
require_tools slurmctld slurmd sbatch munged ip unshare
if [[ ${2:-} != inside ]]; then
  private=(unshare --net --pid --uts --mount-proc --fork --kill-child)
  "${private[@]}" true 2>/dev/null || { echo "skipped: this needs root and namespaces" >&2 && exit 77; }
  exec "${private[@]}" "$0" "$1" inside
fi
ip link set lo up
ip address add 127.0.0.2/8 dev lo # Slurm resolves no name on a host that has only 127.0.0.1.
hostname localhost
export OMPI_MCA_oob_tcp_if_include=lo
set_up_project "1 Myr"

mkdir state spool
head -c 128 /dev/urandom >munge.key
chmod 600 munge.key
munged --force --key-file="$work/munge.key" --socket="$work/munge" --pid-file="$work/munge.pid" \
  --log-file="$work/munge.log" --seed-file="$work/munge.seed"
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
AuthInfo=socket=$work/munge,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES State=UP
CONF
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D -N localhost >slurmd.log 2>&1 &

wait_for() {
  for _ in {1..600}; do
    if "$@" 2>/dev/null; then return; fi
    sleep 0.1
  done
  tail -n 30 ./*.log >&2
  return 1
}
job_is() { [[ $(scontrol show job "$job") == *"JobState=$1"* ]]; }

job=$(sbatch --parsable --ntasks=2 --output=job.log "$workflows/arc.sbatch" project/manifest.json --restart)
wait_for test -f project/run/rt/history.h5
scancel --batch --signal=USR1 "$job" # as --signal=B:USR1 does before the time limit
wait_for job_is PENDING
# Slurm waits out cred_expire first: a job that starts in the second of its requeue is refused.
wait_for job_is COMPLETED

cat job.log
grep -q 'stopped by a signal' job.log
grep -q 'rt: resuming' job.log
require_plain_history project/run/reduce/history.ecsv --ranks 2

# Without --ntasks, and under srun: SIGTERM gives a checkpoint, and the job does not come back.
job=$(sbatch --parsable --nodes=1 --cpus-per-task=2 --output=term.log "$workflows/arc.sbatch" \
  project/manifest.json --output-dir term --launcher 'srun --mpi=pmix')
wait_for test -f term/rt/history.h5
scancel --batch --signal=TERM "$job"
wait_for job_is FAILED
cat term.log
[[ $(scontrol show job "$job") == *Restarts=0*ExitCode=75:0* ]]
grep -q 'on 1 x 2 ranks x threads' term.log
grep -q 'stopped by a signal' term.log
compgen -G 'term/checkpoints/*.h5'

# A plain scancel sends SIGTERM to every process below the script, and srun must not be among them.
job=$(sbatch --parsable --ntasks=1 --output=cancel.log "$workflows/arc.sbatch" \
  project/manifest.json --output-dir cancelled --launcher 'srun --mpi=pmix')
wait_for test -f cancelled/rt/history.h5
scancel "$job"
wait_for job_is CANCELLED
cat cancel.log
grep -q 'stopped by a signal' cancel.log
compgen -G 'cancelled/checkpoints/checkpoint_*.h5'
[[ $(scontrol show job "$job") == *Restarts=0* ]]

# An ingest that is longer than its wall time: each attempt has time for one epoch.
sed -i 's/snapshot_\*/snapshot_00[345]/; s/fof_\*/fof_*00[345]/; s/"max_dt"/"control": "fixed", "dt"/; s/"1 Myr"/"200 Myr"/
  s/"start_redshift": 10, "outputs": .9, 8./"start_redshift": 8.01, "outputs": [8]/' project/manifest.json
job=$(sbatch --parsable --ntasks=1 --output=short.log "$workflows/arc.sbatch" \
  project/manifest.json --output-dir short --max-wall-time '1 ms')
wait_for test -f short/ingest/stage.json
wait_for job_is COMPLETED
cat short.log
test "$(grep -c 'ingest: stopped by --max-wall-time' short.log)" = 2
test "$(grep -c 'epoch_00[0-2].h5, z' short.log)" = 3
rm -r plain
require_plain_history short/reduce/history.ecsv
