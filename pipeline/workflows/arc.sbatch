#!/bin/bash
# Runs the pipeline, stops it before the time limit, and requeues itself until the run is complete.
#
#   sbatch --nodes=4 --ntasks-per-node=2 --cpus-per-task=32 arc.sbatch manifest.json [OPTIONS]
#
# OPTIONS go to `arc-pipeline run`, which must be on PATH. The warning has to leave time for one
# epoch, one output, or one step and a checkpoint; to get more, give sbatch another --signal.
#
#SBATCH --job-name=arc
#SBATCH --time=24:00:00
#SBATCH --signal=B:USR1@900
#SBATCH --requeue
#SBATCH --open-mode=append

# Slurm may set no SLURM_NTASKS without --ntasks, but it lists the nodes' tasks, as in "2(x3),1".
count_tasks() {
  local group total=0
  for group in ${SLURM_TASKS_PER_NODE//,/ }; do
    [[ $group =~ ^([0-9]+)(\(x([0-9]+)\))?$ ]] && ((total += BASH_REMATCH[1] * ${BASH_REMATCH[3]:-1}))
  done
  echo $((total > 0 ? total : 1))
}

# Slurm writes a time as [[DAYS-]HOURS:]MINUTES:SECONDS. Prints nothing for any other text.
seconds_left() {
  [[ ${SLURM_JOB_ID:-} && $(squeue --noheader --jobs "$SLURM_JOB_ID" --format %L 2>/dev/null) =~ \
    ^((([0-9]+)-)?([0-9]+):)?([0-9]+):([0-9]+)$ ]] || return 0
  local part=("${BASH_REMATCH[@]}")
  echo $((((10#${part[3]:-0} * 24 + 10#${part[4]:-0}) * 60 + 10#${part[5]}) * 60 + 10#${part[6]}))
}

# Stripes a folder that does not exist yet.
prepare_lustre() {
  local folder=$1 existing=$1 type
  while [[ ! -e $existing ]]; do existing=$(dirname -- "$existing"); done
  read -r type _ < <(findmnt --noheadings --output FSTYPE --target "$existing" | tail -n 1)
  [[ $type == lustre ]] || return 0
  [[ -e $folder ]] && return 0
  mkdir -p -- "$folder" && lfs setstripe -E 256M -c 1 -E 4G -c 4 -E -1 -c -1 "$(realpath -- "$folder")" ||
    echo "arc.sbatch: warning: cannot stripe $folder, so large files may be slow to write;" \
      "see lfs setstripe" >&2
}

export SRUN_CPUS_PER_TASK=${SLURM_CPUS_PER_TASK:-1}

ranks=${SLURM_NTASKS:-$(count_tasks)}

# ARC then begins no work that the time limit would cut off. The user's own value comes later, and counts.
left=$(seconds_left)
options=(${left:+"--max-wall-time=$((left - (left > 600 ? 60 : left / 10)))s"})
run_identity=() # the options that decide the run's folder
checkpoints=
launcher=
while (($#)); do
  name=
  case $1 in
    # Only the first attempt may discard progress.
    --restart)
      [[ ${SLURM_RESTART_COUNT:-0} != 0 ]] || options+=("$1")
      shift
      continue
      ;;
    --quiet | --help | --version) words=("$1") ;;
    --*=*) words=("$1") name=${1%%=*} value=${1#*=} ;;
    --?*) words=("${@:1:2}") name=$1 value=${2:-} ;;
    *) words=("$1") name=manifest ;;
  esac
  case $name in
    manifest | --output-dir | --set) run_identity+=("${words[@]}") ;;
    --checkpoint-dir) checkpoints=$value ;;
    --launcher) launcher=$value ;;
  esac
  options+=("${words[@]}")
  shift ${#words[@]}
done

# Which variable gives srun its cores depends on Slurm's version; the option works in all.
# The last value counts, for arc-pipeline and for srun, so the user's own --cpus-per-task stays.
read -r program flags <<<"$launcher"
if [[ ${program##*/} == srun ]]; then
  options+=("--launcher=$program --cpus-per-task=$SRUN_CPUS_PER_TASK $flags")
fi

# If the manifest is bad there is no folder, and the run itself says why. A requeued job has its
# folders, and is spared this reading of the inputs.
output=
if ((${SLURM_RESTART_COUNT:-0} == 0)); then
  output=$(arc-pipeline validate --json --ranks "$ranks" "${run_identity[@]}" 2>/dev/null |
    sed -n '/^  "output_dir": /{s/^[^:]*: "\(.*\)",\?$/\1/; s/\\\(["\\]\)/\1/g; p}')
fi
if [[ $output ]]; then
  prepare_lustre "$output"
  prepare_lustre "${checkpoints:-$output/checkpoints}"
fi

# The shell acts on a signal only while it waits for a command in the background.
arc-pipeline run --ranks "$ranks" --threads "$SRUN_CPUS_PER_TASK" "${options[@]}" &
pipeline=$!
cancelled=0
trap 'interrupted=1; kill -USR1 $pipeline' USR1
# If this shell ended on SIGTERM, so would the job, and a long checkpoint would be cut off.
trap 'interrupted=1 cancelled=1; kill -USR1 $pipeline 2>/dev/null' TERM
interrupted=1
while ((interrupted)); do
  interrupted=0
  wait $pipeline
  status=$?
done

# scancel and the time limit both send SIGTERM, and only a cancelled job must not come back.
if ((cancelled)) && [[ $(scontrol show job "$SLURM_JOB_ID") == *Reason=TimeLimit* ]]; then cancelled=0; fi
if ((status == 75 && !cancelled)); then scontrol requeue "$SLURM_JOB_ID"; fi
exit "$status"
