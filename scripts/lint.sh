#!/usr/bin/env bash
# Checks formatting, lints and types. The types need js/dist, so build first.
source "$(dirname "$0")/common.sh"
source scripts/toolchain.sh

need_rust
need_node_packages
say "rustfmt"
cargo fmt --all --check
say "Biome"
biome ci --error-on-warnings
say "TypeScript"
tsc --strict --project www
say "Clippy, native"
cargo clippy --locked --workspace --all-targets -- -D warnings
# The module's own profile, so that the macros and build scripts are not compiled again.
say "Clippy, WebAssembly"
wasm_cargo clippy --all-targets --profile wasm -- -D warnings
