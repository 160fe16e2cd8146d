# shellcheck shell=bash
# Shared by every script: the working folder, the cache and messages.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Tools that outlive a checkout. Deleting the folder is safe.
cache=${ORTHANT_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/orthant}
PATH=$PWD/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }

need_rust() {
  has cargo || fail "Rust is missing. Install it with rustup (https://rustup.rs), then run this again."
  has cc || fail "Rust needs a C linker. Install build-essential (Debian, Ubuntu), gcc (Fedora) or Xcode's tools (macOS)."
}

need_node_packages() {
  { has node && has npm; } || fail "Node.js is missing. Install version 20.19 or later, with npm (https://nodejs.org)."
  node -e 'const [a, b] = process.versions.node.split(".").map(Number); process.exit(a * 100 + b < 2019 ? 1 : 0)' ||
    fail "Node.js $(node --version) is too old. Install version 20.19 or later (https://nodejs.org)."
  if [[ ! node_modules/.package-lock.json -nt package-lock.json ]]; then
    say "Installing the npm packages"
    npm ci --no-audit --no-fund >&2 || fail "npm could not install the packages. Check the network, then run this again."
    touch node_modules/.package-lock.json
  fi
}

# Installs the packages after NAME in an environment of that name, and sets python_tools to its folder of commands.
need_python_packages() {
  local environment=$cache/$1
  python_tools=$environment/bin
  if [[ -e $environment/ready && $(<"$environment/ready") == "$*" ]]; then return; fi
  has python3 || fail "Python 3 is missing. Install it with its venv module (sudo apt-get install python3-venv)."
  say "Installing ${*:2}"
  { python3 -m venv "$environment" && "$python_tools/pip" install --quiet --disable-pip-version-check "${@:2}"; } >&2 ||
    fail "pip could not install them. Check the network and Python's venv module, then run this again."
  echo "$*" >"$environment/ready"
}

# need_browser VARIABLE PACKAGE COMMAND... exports the path of the first command that exists, or installs the package.
need_browser() {
  local variable=$1 package=$2 name path
  for name in ${!variable:+"${!variable}"} "${@:2}"; do
    if path=$(command -v "$name"); then
      export "$variable=$path"
      return
    fi
  done
  if [[ $EUID == 0 ]] && has apt-get; then
    say "Installing $package"
    { apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$package"; } >/dev/null || true
  fi
  path=$(command -v "$package") ||
    fail "The browser tests need $package. Install it (sudo apt-get install $package), or set $variable to its path."
  export "$variable=$path"
}

need_chromium() {
  need_browser CHROMIUM chromium chromium-browser google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
}

need_firefox() { need_browser FIREFOX firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox; }
