#!/usr/bin/env bash
# Runs arc.sbatch with stand-ins for srun and for Lustre's tools.
# shellcheck disable=SC2016
# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"
set_up_project "20 Myr"
unset "${!SLURM_@}"
stand_in srun 'echo "$*" >srun.log; exit 2'
stand_in findmnt 'echo "$MOUNT"'
stand_in lfs 'echo "$*" >>lfs.log; exit "${LFS_STATUS:-0}"'

# The run gets as far as srun, whose status is the job's.
submit() {
  local status=0
  rm -f srun.log
  : >lfs.log
  bash "$workflows/arc.sbatch" --launcher 'srun --mpi=pmix' "$@" project/manifest.json 2>log || status=$?
  cat log
  test $status = 2 && test -s srun.log
}
striped() { sed "s|^setstripe .* -c -1 $(pwd -P)/||" lfs.log | paste -sd ,; }

export MOUNT=ext4
SLURM_TASKS_PER_NODE='2(x3),1' SLURM_CPUS_PER_TASK=4 submit --output-dir local
grep -q -- '^--cpus-per-task=4 --mpi=pmix -n 7 .* --threads=4 ' srun.log
test ! -s lfs.log
SLURM_NTASKS=3 SLURM_TASKS_PER_NODE=8 submit --output-dir local --launcher='srun -c 2'
grep -q -- '^--cpus-per-task=1 -c 2 -n 3 ' srun.log

stand_in squeue 'echo "$LEFT"'
LEFT=1-02:08:09 SLURM_JOB_ID=7 submit --output-dir local
grep -q -- ' --max-wall-time=940[0-2][0-9]\.[0-9]*s ' srun.log # a minute less than 94089 s
LEFT=UNLIMITED SLURM_JOB_ID=7 submit --output-dir local
test "$(grep -c max-wall-time srun.log)" = 0

MOUNT=lustre
submit --quiet
test "$(striped)" = project/run,project/run/checkpoints
test "$(grep -c warning log)" = 0
submit # Folders that exist keep their layout.
test ! -s lfs.log

submit --output-dir 'a "b"' --checkpoint-dir=scratch/saved
test "$(striped)" = 'a "b",scratch/saved'
LFS_STATUS=1 submit --output-dir refused
grep -q 'cannot stripe refused/checkpoints' log
