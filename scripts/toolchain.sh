# shellcheck shell=bash
# Defines wasm_cargo, which runs a cargo command for WebAssembly. Source common.sh first.
#
# It uses rustup's target where that can be had. Otherwise it unpacks Debian's newer compiler into
# the cache and builds the standard library for wasm with it, once. Nothing is installed system-wide.

wasm_target=wasm32-unknown-unknown
debian=${cache:?}/debian-rust

has_wasm_target() { [[ -d $(rustc --print sysroot)/lib/rustlib/$wasm_target ]]; }

# Runs a command with Debian's compiler and Clippy in place of the machine's own.
with_debian_rust() {
  local linker libraries
  linker=$(dirname "$(rustc --print target-libdir)")/bin/rust-lld
  [[ -x $linker ]] || linker=$(command -v wasm-ld) || fail "No linker for WebAssembly was found. Install the package lld."
  libraries=$(echo "$debian"/usr/lib/*-linux-gnu*)
  # Clarabel is also built as a dynamic library, which Cargo links. scripts/link.sh links Orthant itself.
  RUSTC=$debian/usr/bin/rustc LD_LIBRARY_PATH=$libraries WASM_LINKER=$linker \
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linker "$@"
}

unpack_debian_rust() {
  # Package lists of our own need no root, and are never stale.
  local apt=(-o "Dir::State::Lists=$1/lists" -o "Dir::Cache=$1/cache" -o "APT::Sandbox::User=$(id -un)")
  local standard llvm others package
  mkdir -p "$1/lists/partial" "$1/cache"
  apt-get "${apt[@]}" -qq update >&2 || return
  dependency() { apt-cache "${apt[@]}" depends "$1" | awk -v name="^$2" '$1 == "Depends:" && $2 ~ name { print $2 }'; }
  standard=$(dependency libstd-rust-web-dev libstd-rust) && llvm=$(dependency "$standard" libllvm) || return
  mapfile -t others < <(dependency "$llvm" 'lib(z3|edit|xml)')
  (cd "$1" && apt-get "${apt[@]}" -qq download rustc-web rust-web-clippy rust-web-src libstd-rust-web-dev \
    "$standard" "$llvm" "${others[@]}") || return
  for package in "$1"/*.deb; do dpkg-deb -x "$package" "$debian" || return; done
}

build_standard_library() {
  local libraries=$debian/usr/lib/rustlib/$wasm_target/lib
  mkdir -p "$1/src" "$libraries"
  printf '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n' >"$1/Cargo.toml"
  : >"$1/src/lib.rs"
  RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" with_debian_rust \
    cargo build --quiet --release --manifest-path "$1/Cargo.toml" --target-dir "$1/target" \
    --target $wasm_target -Zbuild-std=std,panic_abort
  cp "$1/target/$wasm_target"/release/deps/*.{rlib,rmeta} "$libraries"
  rm "$libraries"/libempty-*
}

need_wasm_target() {
  need_rust
  if has_wasm_target || [[ -e $debian/ready ]]; then return; fi
  say "Adding Rust's WebAssembly target"
  if has rustup && RUSTUP_MAX_RETRIES=0 rustup target add $wasm_target 2>/dev/null; then return; fi

  local advice="Rust's WebAssembly target is missing. Install it with: rustup target add $wasm_target"
  { has apt-get && has dpkg-deb; } || fail "$advice"
  say "rustup cannot add it. Building it from Debian's packages into $debian (once, about two minutes)"
  mkdir -p "$debian"
  (
    if has flock; then flock 9; fi
    if [[ -e $debian/ready ]]; then exit; fi
    rm -rf "${debian:?}"/{usr,work}
    unpack_debian_rust "$debian/work" || fail "Debian's package rustc-web could not be fetched either. $advice"
    build_standard_library "$debian/work/empty"
    rm -rf "$debian/work"
    touch "$debian/ready"
  ) 9>"$debian/lock"
}

# The folder is separate from the native one because two compilers may share the checkout.
wasm_folder=${CARGO_TARGET_DIR:-target}/web

wasm_cargo() {
  need_wasm_target
  local command=(cargo "$1") prefix=(env)
  if ! has_wasm_target; then
    prefix=(with_debian_rust)
    if [[ $1 == clippy ]]; then command=("$debian/usr/bin/cargo-clippy" clippy); fi
  fi
  shift
  # The remapping keeps the builder's home folder out of the messages in a published module.
  CARGO_ENCODED_RUSTFLAGS=$'-Ctarget-feature=+simd128\x1f'"--remap-path-prefix=$HOME=~" "${prefix[@]}" "${command[@]}" \
    --locked --target $wasm_target --target-dir "$wasm_folder" --no-default-features --features wasm "$@"
}
