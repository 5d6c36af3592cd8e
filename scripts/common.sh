# shellcheck shell=bash disable=SC2034
# Shared by the other scripts and .ci/run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(
  g++ cmake ninja-build pkg-config libopenmpi-dev openmpi-bin libhdf5-openmpi-dev
  libboost-filesystem-dev libcli11-dev nlohmann-json3-dev libfmt-dev libhwy-dev libvalijson-dev
  libboost-math-dev libxxhash-dev libkissfft-dev zlib1g-dev libcfitsio-dev gnuplot-nox
)
test_packages=(
  catch2 libhealpix-cxx-dev python3-venv python3-dev snakemake cwltool dpkg-dev file strace
)

say() { printf '\n== %s\n' "$*" >&2; }

# Installs those of the named Debian packages that are missing.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    say "This is not Debian or Ubuntu, so nothing is installed; docs/install.md lists what ARC needs"
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "There is no sudo. Have root run: apt-get install ${missing[*]}"
      exit 1
    fi
    as_root=(sudo)
  fi
  say "Installing${as_root:+ with sudo}: ${missing[*]}"
  # One unreachable source need not stop the install.
  "${as_root[@]}" apt-get update -qq || true
  local offered=()
  for package in "${missing[@]}"; do
    if [[ $(LC_ALL=C apt-cache policy "$package") == *Candidate:\ [0-9]* ]]; then
      offered+=("$package")
    else
      say "This system offers no $package; going on without it"
    fi
  done
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${offered[@]}" >/dev/null
}

# configure PRESET [CMAKE OPTIONS...]
configure() {
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  (cd "$root" && cmake --log-level=WARNING --preset "$@")
}

# Configures build/ with the tests, and with the Python package if pip can provide nanobind.
# ARC_PYTHON names an interpreter that has nanobind and tests/python/requirements.txt already.
configure_with_tests() {
  local python=${ARC_PYTHON:-$root/build/test-venv/bin/python} package=ON
  if [[ -z ${ARC_PYTHON:-} ]] && ! "$python" -m nanobind --version &>/dev/null; then
    python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))' &&
      python3 -m venv "$root/build/test-venv" &&
      "$python" -m pip install --quiet --disable-pip-version-check 'nanobind>=3.1,<4' || true
  fi
  if ! "$python" -m nanobind --version &>/dev/null; then
    say "$python has no nanobind, so the Python package is neither built nor tested"
    package=OFF
  fi
  configure release -DARC_BUILD_TESTS=ON -DARC_CUDA="${ARC_CUDA:-AUTO}" \
    -DARC_BUILD_PYTHON=$package -DPython_EXECUTABLE="$(command -v "$python")" "$@"
}

# build PRESET [CMAKE OPTIONS...]
build() {
  (cd "$root" && cmake --build --preset "$@" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}")
}
