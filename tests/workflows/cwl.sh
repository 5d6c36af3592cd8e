#!/usr/bin/env bash
# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"
require_tools cwltool
set_up_project "20 Myr"

cwltool --outdir out "$workflows/cwl/arc.cwl" --project project --max_steps 6 \
  --settings 'gas.temperature=20 K' --settings rt.seed=3 2>&1 | tee log

grep -q '"first_leg_status": 75' log
grep -q 'rt: resuming .* at step 6,' log
require_plain_history out/reduce/history.ecsv --set 'gas.temperature=20 K' --set rt.seed=3
