#!/usr/bin/env bash
# Builds the Debian package, checks its dependencies, and runs the example from its contents.
set -euo pipefail
build=$1
command -v dpkg-shlibdeps >/dev/null || { echo "skipped: there is no dpkg-dev" >&2 && exit 77; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cpack --config "$build/CPackConfig.cmake" -B "$work" >/dev/null
depends=$(dpkg-deb --field ./*.deb Depends)
for package in openmpi-bin libhdf5 libboost-filesystem libfmt libxxhash; do
  [[ $depends == *$package* ]] || { echo "$package is not among: $depends" >&2 && exit 1; }
done
dpkg-deb --extract ./*.deb root
root/usr/bin/arc-pipeline run root/usr/share/arc/examples/reionization/manifest.json \
  --output-dir run --set grid.cells=12
test -s run/reduce/history.ecsv
