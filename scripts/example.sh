#!/bin/bash
# Installs the Debian packages that are missing, builds build/trifix and solves a small example.
source "$(dirname "$0")/common.sh"

install_missing "${BUILD_PACKAGES[@]}"
configure release
cmake --build --preset release --parallel "$JOBS" --target trifix_cli

show() {
  printf '\n$ %s\n' "$*"
  "$@"
}
show build/trifix cluster examples/ingredients.csv -o build/ingredients.h5 --force
show build/trifix inspect build/ingredients.h5 --labels
rm -f build/ingredients.html
show build/trifix report build/ingredients.h5 -o build/ingredients.html
