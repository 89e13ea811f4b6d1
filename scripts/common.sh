# shellcheck shell=bash
# Sourced by the other scripts: moves to the project's root, installs packages and builds.
# shellcheck disable=SC2034  # The scripts that source this file use its variables.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

BUILD_PACKAGES=(g++ cmake ninja-build libboost-dev libcli11-dev libeigen3-dev libfmt-dev
  libhdf5-dev libhwy-dev libisal-dev libmatio-dev libutf8proc-dev nlohmann-json3-dev zlib1g-dev
  libbz2-dev libexpat1-dev liblzma-dev libminizip-dev libzstd-dev)
TEST_PACKAGES=(doctest-dev libglpk-dev git dpkg-dev file hdf5-tools python3-h5py python3-scipy time
  pybind11-dev python3-dev python3-igraph python3-networkx python3-pandas python3-pytest
  python3-threadpoolctl)
LINT_PACKAGES=(git clang clang-format clang-tidy libomp-dev flake8 mypy python3-numpy shellcheck)

JOBS=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# install_missing PACKAGE...
install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    echo "Not a Debian system: assuming that the packages in docs/install.md are present." >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if ! dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed >/dev/null; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing and there is no sudo. As root: apt-get install ${missing[*]}" >&2
      echo "To build without root, see docs/install.md." >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  # One unreachable source need not stop the installation.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# configure PRESET [CMAKE_OPTION...]
configure() {
  # Unlike -G, the variable yields to the generator of a folder that is already configured.
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  cmake --log-level=WARNING --preset "$@"
}
