#!/bin/sh
# Builds the Arb baseline, installing what is missing, then times the approximants beside it.
set -eu
cd "$(dirname "$0")/.."
baseline="${CARGO_TARGET_DIR:-target}/sinc_arb"
mkdir -p "$(dirname "$baseline")"

install() { sh scripts/install-tools.sh --packages "$@"; }

# Arb is a library of its own beside FLINT 2, and a part of FLINT 3.
compile() {
    for flags in -lflint-arb -larb "-I/usr/include/flint -I/usr/local/include/flint"; do
        # shellcheck disable=SC2086
        cc -O2 benches/sinc_arb.c -o "$baseline" $flags -lflint -lmpfr -lgmp -lm 2>"$baseline.log" && return
    done
    return 1
}

compile || { install libflint-arb-dev && compile; } || { install libflint-dev && compile; } || {
    cat "$baseline.log" >&2
    echo "bench: the baseline needs Arb; install Arb 2 or FLINT 3, then try again" >&2
    exit 1
}

sh scripts/with-flint.sh cargo bench --locked --features prebuilt-flint --bench '*' --no-run
sh scripts/with-flint.sh "$(sh scripts/python-env.sh)/python" benches/compare.py "$baseline"
