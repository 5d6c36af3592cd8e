#!/usr/bin/env bash
# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"
require_tools cwltool
set_up_project "20 Myr"

cwltool --outdir out "$workflows/cwl/arc.cwl" --project project --max_wall_time '0 s' \
  --settings 'gas.temperature=20 K' --settings rt.seed=3 2>&1 | tee log

for leg in ingest first reduce; do grep -q "\"${leg}_leg_status\": 75" log; done
grep -q '7 epoch(s) made and 1 kept' log
grep -q 'reduce: reusing state_000.h5' log
grep -q 'rt: resuming .* at step 1,' log
require_plain_history out/reduce/history.ecsv --set 'gas.temperature=20 K' --set rt.seed=3
