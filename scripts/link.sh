#!/usr/bin/env bash
# The compiler's linker for WebAssembly. It links the same objects twice, which costs a second instead of a build:
# orthant.wasm has every export, and orthant.first.wasm only what the exports named first* can reach.
set -euo pipefail

whole=() first=()
while (($# > 0)); do
  case $1 in
    -o)
      whole+=(-o "$2")
      first+=(-o "${2%.wasm}.first.wasm")
      shift
      ;;
    --export)
      case ${2#__wbindgen_describe_} in
        first* | start* | __*)
          whole+=(--export "$2")
          first+=(--export "$2")
          ;;
        # The symbols of BLAS and LAPACK, which only the module itself calls.
        *_) ;;
        *) whole+=(--export "$2") ;;
      esac
      shift
      ;;
    *)
      whole+=("$1")
      first+=("$1")
      ;;
  esac
  shift
done

"${WASM_LINKER:-rust-lld}" "${whole[@]}"
"${WASM_LINKER:-rust-lld}" "${first[@]}"
