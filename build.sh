#!/usr/bin/env bash
source "$(dirname "$0")/scripts/common.sh"
source scripts/python.sh

usage() {
  cat <<'USAGE'
./build.sh             build the page and serve it on this machine (PORT chooses the port)
./build.sh build       write the static site to dist/, with the offline file orthant.html, and the JavaScript module to js/dist/
./build.sh test        run every test: Rust, Node, the browser, the manual, Python and the installs
./build.sh test python build the Python package and run its tests; what follows goes to pytest
./build.sh dev         build quickly and serve the page, reloading it when its source changes
./build.sh bench       time the command, the module and the peer; with NAME, run one benchmark of benches/suite
./build.sh bench page  measure the page: its first download, its frame times and its longest task
./build.sh bench python  time the Python package, on one core and on a local cluster
./build.sh screenshot  remake the README's picture
USAGE
}

build() {
  need_node_packages
  scripts/module.sh
  say "Writing dist"
  vite build www --logLevel warn
  vite build www --logLevel warn --mode offline
}

serve=(--host 127.0.0.1 --port "${PORT:-8080}")

case ${1:-serve} in
  serve)
    build
    exec vite preview www "${serve[@]}"
    ;;
  build) build ;;
  test)
    if [[ ${2:-} == python ]]; then
      test_python_package "${@:3}"
      exit
    fi
    need_rust
    need_chromium
    need_firefox
    has python3 || fail "Python 3 is missing. The tests of checker/verify.py need version 3.9 or later."
    say "Testing the library and the command"
    # The Rust tests record each certificate that they check, for the second checker.
    samples=$(mktemp)
    trap 'rm -f "$samples"' EXIT
    # With the extension named too, its wheel can use the library as it is compiled here.
    ORTHANT_SAMPLES=$samples cargo test --locked --package orthant --package orthant-python
    build
    say "Testing the module and the page"
    node --test --test-concurrency=1 --test-reporter=spec js/test/*.test.js www/test/*.test.js
    say "Testing the layers, the two checkers, the manual and the installs"
    ORTHANT_SAMPLES=$samples ORTHANT=${CARGO_TARGET_DIR:-$PWD/target}/debug/orthant \
      node --test --test-reporter=spec tests/*/*.test.js
    test_python_package
    ;;
  dev)
    scripts/module.sh --quick
    exec vite www "${serve[@]}"
    ;;
  bench) scripts/bench.sh "${@:2}" ;;
  screenshot)
    need_chromium
    build
    node scripts/screenshot.js
    ;;
  help | -h | --help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
