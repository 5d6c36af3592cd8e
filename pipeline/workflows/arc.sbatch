#!/bin/bash
# Runs the pipeline, checkpoints before the time limit, and requeues itself until the run is complete.
#
#   sbatch --nodes=4 --ntasks-per-node=2 --cpus-per-task=32 arc.sbatch manifest.json [OPTIONS]
#
# OPTIONS go to `arc-pipeline run`, which must be on PATH. The warning has to leave time for one
# step and one checkpoint; to get more, give sbatch another --signal.
#
#SBATCH --job-name=arc
#SBATCH --time=24:00:00
#SBATCH --signal=B:USR1@900
#SBATCH --requeue
#SBATCH --open-mode=append

# Only the first attempt may discard progress.
options=()
for option in "$@"; do
  [[ $option == --restart && ${SLURM_RESTART_COUNT:-0} != 0 ]] || options+=("$option")
done

# With --launcher srun, the steps inherit the job's cores.
export SRUN_CPUS_PER_TASK=${SLURM_CPUS_PER_TASK:-1}

# The shell acts on a signal only while it waits for a command in the background.
arc-pipeline run --ranks "${SLURM_NTASKS:-1}" --threads "$SRUN_CPUS_PER_TASK" "${options[@]}" &
pipeline=$!
trap 'interrupted=1; kill -USR1 $pipeline' USR1
interrupted=1
while ((interrupted)); do
  interrupted=0
  wait $pipeline
  status=$?
done

# scancel ends this shell with SIGTERM, so a cancelled job does not come back.
if ((status == 75)); then scontrol requeue "$SLURM_JOB_ID"; fi
exit "$status"
