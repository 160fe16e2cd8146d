#!/usr/bin/env bash
# Builds the JavaScript module into js/dist, and the page's small first module into js/wasm/first.
# With --quick the build is incremental and lightly optimized, for development.
source "$(dirname "$0")/common.sh"
source scripts/toolchain.sh

profile=wasm
if [[ ${1:-} == --quick ]]; then profile=wasm-quick; fi

need_node_packages
say "Compiling to WebAssembly"
wasm_cargo rustc --lib --crate-type cdylib --profile $profile -- -Clinker="$PWD/scripts/link.sh"

# The generator shares Cargo.lock with the crate, so their versions cannot drift apart.
version=$(cargo pkgid wasm-bindgen)
bindgen=$cache/bindgen-${version##*@}-$(cksum <scripts/bindgen/src/main.rs | cut -d' ' -f1)
if [[ ! -x $bindgen/bin/orthant-bindgen ]]; then
  say "Building the generator of JavaScript bindings (once)"
  cargo install --quiet --locked --path scripts/bindgen --profile tool --root "$bindgen" --target-dir "$bindgen/target"
  rm -rf "$bindgen/target"
fi

say "Writing js/dist"
rm -rf js/dist js/wasm
built=$wasm_folder/$wasm_target/$profile
"$bindgen/bin/orthant-bindgen" "$built/orthant.wasm" js/wasm
mkdir -p "$built/first"
cp "$built/deps/orthant.first.wasm" "$built/first/orthant.wasm"
"$bindgen/bin/orthant-bindgen" "$built/first/orthant.wasm" js/wasm/first
if grep -Fxvf js/wasm/orthant.js js/wasm/first/orthant.js >&2; then
  fail "The first module runs on the whole module's bindings, which lack the lines above."
fi
# tsify writes a flattened enum as a base interface, which TypeScript allows only for object types.
types=$(sed -E '/^export interface .* extends /{s/,/ \&/g; s/interface (.*) extends (.*) \{/type \1 = \2 \& {/;}' js/wasm/orthant.d.ts)
printf '%s\n' "$types" >js/wasm/orthant.d.ts
tsc --project js
cp LICENSE-APACHE LICENSE-MIT js/
