#!/bin/sh
# Runs a command so that the cargo feature `prebuilt-flint` finds FLINT, which is built at most once:
#
#     sh scripts/with-flint.sh cargo test --features prebuilt-flint
#
# The source is the one that flint3-sys bundles. The library is static, position-independent and for
# any processor of this architecture, so it serves every profile and wheels too. It is kept in the
# user's cache folder. FLINT_PREFIX names another static build of that release to use instead.
set -eu
cd "$(dirname "$0")/.."
PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

flags="-O2 -fPIC"
options="--disable-shared --disable-assembly --disable-debug"
locked() { sed -n "/^name = \"$1\"/{n;s/.*\"\(.*\)\"/\1/p;}" Cargo.lock; }
release=$(locked flint3-sys)
key=$(echo "$(locked gmp-mpfr-sys) $(uname -sm) ${CC:-cc} $flags $options" | cksum | cut -d' ' -f1)
cache="${XDG_CACHE_HOME:-$HOME/.cache}/certsinc"
prefix="${FLINT_PREFIX:-$cache/flint-$release-$key}"

work=
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

build() {
    sh scripts/install-tools.sh --flint
    echo "Building FLINT $release into $prefix. This takes about 12 minutes on two cores, once." >&2
    bundled=$(cargo metadata --locked --format-version 1 --features special |
        grep -o "\"manifest_path\":\"[^\"]*/flint3-sys-$release/" | cut -d'"' -f4)
    gmp=$(cargo check --locked --package gmp-mpfr-sys --message-format json |
        sed -n '/build-script-executed.*gmp-mpfr-sys/s/.*"out_dir":"\([^"]*\)".*/\1/p')
    if [ ! -d "${bundled}flint" ] || [ ! -f "$gmp/include/mpfr.h" ]; then
        echo "with-flint: cargo did not supply FLINT's source and GMP; see its messages above" >&2
        exit 1
    fi
    mkdir -p "$cache"
    work=$(mktemp -d "$cache/build.XXXXXX")
    cp -Rp "${bundled}flint" "$work/source"
    # shellcheck disable=SC2086
    (
        cd "$work/source" &&
            sh bootstrap.sh &&
            sh configure --prefix="$work/prefix" $options --with-gmp="$gmp" --with-mpfr="$gmp" CFLAGS="$flags" &&
            MAKEFLAGS='' make -j "$(getconf _NPROCESSORS_ONLN)" &&
            MAKEFLAGS='' make install
    ) >"$work/log" 2>&1 || {
        tail -n 40 "$work/log" >&2
        echo "with-flint: FLINT did not build" >&2
        exit 1
    }
    # GMP and MPFR are rug's own, and flint3-sys tells the linker where they are.
    cat >"$work/prefix/lib/pkgconfig/flint.pc" <<PC
prefix=\${pcfiledir}/../..
Name: FLINT
Description: FLINT for certsinc
Version: $(cat "$work/source/VERSION")
Cflags: -I\${prefix}/include
Libs: -L\${prefix}/lib -lflint -lmpfr -lgmp
PC
    # Only a whole build enters the cache. Another run may have got there first.
    [ -d "$prefix" ] || mv "$work/prefix" "$prefix"
    rm -rf "$work"
}

[ -n "${FLINT_PREFIX:-}" ] || [ -d "$prefix" ] || build
command -v pkg-config >/dev/null || sh scripts/install-tools.sh --flint
export PKG_CONFIG_PATH="$prefix/lib/pkgconfig"
exec "$@"
