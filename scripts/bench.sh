#!/usr/bin/env bash
# Compares the command, the module in Chromium and the peer, and remakes docs/images/solved.svg.
# With "page", times the page instead. With other names, runs those benchmarks of benches/suite.
source "$(dirname "$0")/common.sh"

if [[ ${1:-} == page ]]; then
  need_chromium
  ./build.sh build
  exec node benches/page/main.js
fi

need_rust
if (($# > 0)); then exec cargo bench --locked --bench suite -- "$@"; fi

need_chromium
has python3 || fail "The peer needs Python 3, with its venv module (sudo apt-get install python3-venv)."
peer=$cache/peer
if [[ ! -e $peer/ready ]]; then
  say "Installing the peer, pycoposit"
  { python3 -m venv "$peer" && "$peer/bin/pip" install --quiet pycoposit; } >&2 || fail "pycoposit could not be installed."
  touch "$peer/ready"
fi
cargo build --locked --release
scripts/module.sh

say "Timing, for about five minutes"
COPOSIT=$("$peer/bin/python" -c 'import importlib.util as u; print(u.find_spec("pycoposit").submodule_search_locations[0])')/coposit
COPOSIT=$COPOSIT ORTHANT=${CARGO_TARGET_DIR:-target}/release/orthant node benches/compare/main.js
