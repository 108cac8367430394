#!/bin/sh
# Builds the solver, checks it, studies it, and compares it with an earlier version.
#
# Usage: ./ci.sh [EARLIER.cpp]    as after: git show origin/main:./solver.cpp > earlier.cpp
# Both versions are measured here and now, since times from another machine say little.
set -eu

build() { ${CXX:-c++} -O2 -o solver "$1"; }

if [ $# -gt 0 ]; then
    build "$1"
    mwmlab study study.toml -o before
fi
build solver.cpp
mwmlab check mine --spec study.toml --seconds "${CHECK_SECONDS:-20}"
mwmlab study study.toml -o after
if [ $# -gt 0 ]; then
    mwmlab compare before after
fi
