#!/bin/sh
# Sets up a Debian machine that has Node 20 and npm.
#   setup.sh example   Wine, to run what is built; nimts downloads the cross compiler itself
#   setup.sh test      every tool that the tests use
set -eu
cd "$(dirname "$0")/.."

# wine32 is left out on purpose: it breaks Wine on kernels that run no 32-bit code.
packages="wine wine64"
case "${1:-}" in
  example) ;;
  test)
    packages="$packages gcc libc6-dev gcc-mingw-w64-x86-64-win32 gcc-mingw-w64-i686-win32 clang lld llvm libwine-dev"
    packages="$packages nsis wixl msitools osslsigncode openssl git"
    ;;
  *)
    echo "usage: $0 example|test" >&2
    exit 2
    ;;
esac

missing=""
for package in $packages; do
  dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
    missing="$missing $package"
done
if [ -n "$missing" ]; then
  echo "Installing with apt:$missing"
  as_root=""
  [ "$(id -u)" = 0 ] || as_root=sudo
  $as_root apt-get update -q || echo "Some of apt's sources could not be read; going on with the others." >&2
  # shellcheck disable=SC2086
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends $missing
fi

# The build is run by name, since npm may be set to skip install scripts.
[ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --include=dev --ignore-scripts --no-audit --no-fund
npm run --silent build
