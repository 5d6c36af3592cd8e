#!/usr/bin/env bash
# shellcheck disable=SC2016
# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"
require_tools snakemake
set_up_project "20 Myr"

XDG_CACHE_HOME=$work/cache snakemake --cores 1 --snakefile "$workflows/Snakefile" \
  --config manifest=project/manifest.json 'escape_fractions=[0.1,0.2]' max_steps=6 2>&1 | tee log

test "$(grep -c 'ingest: complete' log)" = 1
test "$(grep -c 'stopped by --max-steps' log)" -ge 2
test "$(grep -c 'rt: resuming' log)" -ge 2
require_plain_history sweep/fesc_0.2/reduce/history.ecsv --set 'sources.halos[0].escape_fraction=0.2'
for fraction in 0.1 0.2; do
  diff <(sed -n "s/^$fraction //p" sweep/histories.ecsv) \
    <(rows_of sweep/fesc_$fraction/reduce/history.ecsv | tail -n +2)
done
test "$(grep -c '^# - {' sweep/histories.ecsv)" = "$(rows_of sweep/histories.ecsv | sed -n 1p | wc -w)"

# With no time at all, each attempt at each stage does one piece of work.
sed -i 's/snapshot_\*/snapshot_00[23]/; s/fof_\*/fof_*00[23]/; s/"max_dt"/"control": "fixed", "dt"/; s/20 Myr/200 Myr/' project/manifest.json
XDG_CACHE_HOME=$work/cache snakemake --cores 1 --snakefile "$workflows/Snakefile" --config output_dir=short \
  manifest=project/manifest.json 'escape_fractions=[0.1]' 'max_wall_time=0 s' 2>&1 | tee log
for stage in ingest rt reduce; do grep -q "$stage: stopped by --max-wall-time" log; done
rm -r plain
require_plain_history short/fesc_0.1/reduce/history.ecsv

ingest_with() {
  XDG_CACHE_HOME=$work/cache snakemake "$1/ingest/stage.json" --cores 4 --snakefile "$workflows/Snakefile" \
    --config manifest=project/manifest.json retries=0 output_dir="$1" "${@:2}"
}
stand_in srun 'echo "$*" >srun.log; exit 1'
ingest_with under_srun ranks=2 'launcher=srun --mpi=pmix' || true
grep -q -- '^--cpus-per-task=2 --mpi=pmix -n 2 arc-ingest --threads 2 ' srun.log

# Under the real mpiexec, a rank may use every core that this test may.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
unset OMPI_MCA_hwloc_base_binding_policy PRTE_MCA_hwloc_default_binding_policy
stand_in arc-ingest 'grep Cpus_allowed_list /proc/self/status >cores.log; touch unbound/ingest/stage.json'
ingest_with unbound launcher=mpiexec
diff cores.log <(grep Cpus_allowed_list /proc/self/status)
