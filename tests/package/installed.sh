#!/bin/bash
# An installed copy works after its prefix has moved, and its man page knows every option.
source "$(dirname "$0")/common.sh"

cmake --install "$build_dir" --prefix first
mv first prefix
if grep -rF "$source_dir" prefix/lib*/ --include '*.cmake'; then
  fail "the CMake package refers to the source folder"
fi
check_library_example -DCMAKE_PREFIX_PATH="$PWD/prefix"
check_installed_command prefix

gzip -dc prefix/share/man/man1/trifix.1.gz | sed 's/\\-/-/g' >manual
for command in cluster sparsest-cut modularity cluster-deletion max-cut nearness resume inspect \
  verify report; do
  for word in "$command" $(prefix/bin/trifix "$command" --help | grep -oE -- '--[a-z][a-z-]+'); do
    grep -qwF -- "$word" manual || fail "the man page lacks $word"
  done
done
