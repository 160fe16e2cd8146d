#!/usr/bin/env bash
source "$(dirname "$0")/scripts/common.sh"

usage() {
  cat <<'USAGE'
./build.sh             build the page and serve it on this machine (PORT chooses the port)
./build.sh build       write the static site to dist/, with the offline file orthant.html, and the JavaScript module to js/dist/
./build.sh test        run every test: Rust, Node, the browser, the manual and the installs
./build.sh dev         build quickly and serve the page, reloading it when its source changes
./build.sh bench       time the command, the module and the peer; with NAME, run one benchmark of benches/suite
./build.sh bench page  measure the page: its first download, its frame times and its longest task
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
    need_rust
    need_chromium
    need_firefox
    has python3 || fail "Python 3 is missing. The tests of checker/verify.py need version 3.9 or later."
    say "Testing the library and the command"
    # The Rust tests record each certificate that they check, for the second checker.
    samples=$(mktemp)
    trap 'rm -f "$samples"' EXIT
    ORTHANT_SAMPLES=$samples cargo test --locked
    build
    say "Testing the module and the page"
    node --test --test-concurrency=1 --test-reporter=spec js/test/*.test.js www/test/*.test.js
    say "Testing the layers, the two checkers, the manual and the installs"
    ORTHANT_SAMPLES=$samples ORTHANT=${CARGO_TARGET_DIR:-$PWD/target}/debug/orthant \
      node --test --test-reporter=spec tests/*/*.test.js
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
