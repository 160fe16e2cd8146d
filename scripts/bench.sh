#!/usr/bin/env bash
# Compares the command, the module in Chromium and the peer, and remakes docs/images/solved.svg.
# With "page", or "python", times that instead. With other names, runs those benchmarks of benches/suite.
source "$(dirname "$0")/common.sh"

if [[ ${1:-} == page ]]; then
  need_chromium
  ./build.sh build
  exec node benches/page/main.js
fi

if [[ ${1:-} == python ]]; then
  source scripts/python.sh
  build_python_package release pycoposit
  exec "$python_tools/python" benches/python_package.py "${@:2}"
fi

need_rust
if (($# > 0)); then exec cargo bench --locked --bench suite -- "$@"; fi

need_chromium
need_python_packages peer pycoposit
cargo build --locked --release
scripts/module.sh

say "Timing, for about five minutes"
COPOSIT=$("$python_tools/python" -c 'import importlib.util as u; print(u.find_spec("pycoposit").submodule_search_locations[0])')/coposit
COPOSIT=$COPOSIT ORTHANT=${CARGO_TARGET_DIR:-target}/release/orthant node benches/compare/main.js
