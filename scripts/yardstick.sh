#!/bin/sh
# Compares integrals, inversions and antiderivatives with mpmath, SciPy and Arb, installing what is
# missing. Arguments name sections of benches/peers/yardstick.py. It runs under with-flint.sh.
set -eu
cd "$(dirname "$0")/.."
bin=$(sh scripts/python-env.sh mpmath gmpy2 scipy)

built=$(cargo bench --locked --features prebuilt-flint --bench pieces --no-run --message-format json-render-diagnostics)
program=$(echo "$built" | sed -n '/"name":"pieces"/s/.*"executable":"\([^"]*\)".*/\1/p')
# Arb gets the same GMP and MPFR as we do.
gmp=$(echo "$built" | sed -n '/build-script-executed.*gmp-mpfr-sys@/s/.*"out_dir":"\([^"]*\)".*/\1/p')
CPATH="$gmp/include" LIBRARY_PATH="$gmp/lib" "$bin/python" -B benches/peers/yardstick.py "$program" "$@"
