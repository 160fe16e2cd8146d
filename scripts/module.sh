#!/usr/bin/env bash
# Builds the JavaScript module into js/dist.
# With --quick the build is incremental and lightly optimized, for development.
source "$(dirname "$0")/common.sh"
source scripts/toolchain.sh

profile=wasm
if [[ ${1:-} == --quick ]]; then profile=wasm-quick; fi

need_node_packages
say "Compiling to WebAssembly"
wasm_cargo rustc --lib --crate-type cdylib --profile $profile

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
"$bindgen/bin/orthant-bindgen" "$wasm_folder/$wasm_target/$profile/orthant.wasm" js/wasm
# tsify writes a flattened enum as a base interface, which TypeScript allows only for object types.
types=$(sed -E '/^export interface .* extends /{s/,/ \&/g; s/interface (.*) extends (.*) \{/type \1 = \2 \& {/;}' js/wasm/orthant.d.ts)
printf '%s\n' "$types" >js/wasm/orthant.d.ts
tsc --project js
cp LICENSE-APACHE LICENSE-MIT js/
