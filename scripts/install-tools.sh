#!/bin/sh
# Installs whatever the build lacks: a C compiler, make and m4 for GMP, and a recent Rust.
# Arguments name further Rust components, such as clippy, or with "--packages" system packages.
# With "--flint", it installs what building and finding FLINT takes.
set -eu
PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

has() { command -v "$1" >/dev/null 2>&1; }

fail() {
    echo "install-tools: $*" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif has sudo; then
        sudo "$@"
    else
        fail "run this as root, then try again: $*"
    fi
}

install_packages() {
    echo "Installing $*" >&2
    if has apt-get; then
        # One unreachable source makes the update fail, though the others may serve.
        as_root apt-get update -qq || true
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y "$@"
    elif has dnf; then
        as_root dnf install -y "$@"
    elif has pacman; then
        as_root pacman -S --needed --noconfirm "$@"
    elif has brew; then
        brew install "$@"
    else
        fail "install these with your package manager, then try again: $*"
    fi
}

if [ "${1:-}" = --packages ]; then
    shift
    install_packages "$@"
    exit
fi

missing=
if [ "${1:-}" = --flint ]; then
    shift
    has autoconf || missing="$missing autoconf"
    has automake || missing="$missing automake"
    has libtoolize || has glibtoolize || missing="$missing libtool"
    has pkg-config || missing="$missing pkgconf"
fi
has cc || missing="$missing gcc"
has make || missing="$missing make"
has m4 || missing="$missing m4"
has cargo || has rustup || has curl || missing="$missing curl ca-certificates"
# shellcheck disable=SC2086
[ -z "$missing" ] || install_packages $missing

if ! has cargo && ! has rustup; then
    echo "Installing Rust" >&2
    curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path
elif ! cargo --version >/dev/null 2>&1; then
    rustup default stable
fi

needed=$(sed -n 's/^rust-version = "1\.\([0-9]*\).*/\1/p' "$(dirname "$0")/../Cargo.toml")
found=$(rustc --version | cut -d. -f2)
[ "$found" -ge "$needed" ] ||
    fail "Rust 1.$needed or later is needed, and this is 1.$found: run 'rustup update', or see https://rustup.rs"

for component; do
    cargo "${component#rust}" --version >/dev/null 2>&1 || rustup component add "$component"
done
