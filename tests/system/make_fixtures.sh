#!/usr/bin/env bash
# Writes a small run, stopped after its first output, into fixtures/VERSION. Run it once for each
# new format version, with a copy of the last manifest; a released version's files never change.
#
#   tests/system/make_fixtures.sh build/bin v1
set -euo pipefail
bin=$(realpath "$1")
cd "$(dirname "$0")/fixtures/$2"
rm -rf ingest rt checkpoints
"$bin/arc-ingest" manifest.json
until [[ -f rt/state_000.h5 ]]; do
  "$bin/arc-rt" manifest.json --backend cpu --max-steps 1 --quiet || (($? == 75))
done
rm ./*/.*.lock
