#!/usr/bin/env bash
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
