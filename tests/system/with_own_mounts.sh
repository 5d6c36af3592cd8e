#!/usr/bin/env bash
# Runs a command where it may mount file systems that nothing else sees, or skips it.
for options in --mount "--mount --map-root-user"; do
  # shellcheck disable=SC2086
  if unshare $options mount -t tmpfs none "${TMPDIR:-/tmp}" 2>/dev/null; then
    exec unshare $options "$@"
  fi
done
echo "skipped: this machine allows no private mounts" >&2
exit 77
