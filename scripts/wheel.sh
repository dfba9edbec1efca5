#!/bin/sh
# Writes the wheel with special functions to target/wheels. Arguments go to `maturin build`.
set -eu
cd "$(dirname "$0")/.."
PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

bin=$(sh scripts/python-env.sh 'maturin>=1.9.4,<2')
"$bin/python" python/tools/notices.py
# Empty flags override .cargo/config.toml, so that the wheel runs without AVX.
if [ $# = 0 ]; then
    export RUSTFLAGS=''
    unset CARGO_ENCODED_RUSTFLAGS
    rm -f target/wheels/certsinc-*.whl
    set -- --release --out target/wheels
fi
export MATURIN_NO_MISSING_BUILD_BACKEND_WARNING=1
exec sh scripts/with-flint.sh "$bin/maturin" build --features prebuilt-flint --interpreter "$bin/python" "$@"
