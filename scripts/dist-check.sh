#!/bin/sh
# Installs the last commit in each way that users do, outside the checkout and with no
# compiler flags, and runs the main job from each.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
unset RUSTFLAGS RUSTDOCFLAGS CARGO_ENCODED_RUSTFLAGS CARGO_BUILD_RUSTFLAGS
export CARGO_TARGET_DIR="$work/target"
cd "$work"

# f2(1.5) = 0.19666741425467930446865420531358026345089409178108…
expect_f2() {
    output=$("$@")
    echo "$output"
    case $output in
    *0.19666741425467930446865420531358*) ;;
    *)
        echo "dist-check: $1 did not print f2(1.5)" >&2
        exit 1
        ;;
    esac
}

check_command() {
    expect_f2 "$1/bin/certsinc" eval f2 --at 1.5 --digits 40
    expect_f2 "$1/bin/certsinc" eval 'sqrt(exp(t)-1)*exp(-3*t/2)' --at 1.5 --digits 40
}

echo "== cargo install --git"
git clone --quiet "$checkout" clone
# Cargo keeps a copy of each URL that it sees, so name the checkout and not the temporary clone.
cargo install --quiet --git "file://$checkout" --rev "$(git -C clone rev-parse HEAD)" --root from-git certsinc
check_command from-git

echo "== cargo install --path, on the output of cargo package"
cargo package --quiet --no-verify --manifest-path clone/Cargo.toml
mkdir unpacked
tar -xzf target/package/certsinc-*.crate -C unpacked --strip-components 1
cargo install --quiet --path unpacked --root from-package
check_command from-package

echo "== a crate that depends on the library alone"
cargo new --quiet --vcs none dependent
echo 'certsinc = { path = "../unpacked", default-features = false }' >>dependent/Cargo.toml
cp unpacked/examples/verify_f2.rs dependent/src/main.rs
expect_f2 cargo run --quiet --release --manifest-path dependent/Cargo.toml

# Installs into a fresh environment. The first argument says whether special functions are there.
check_python() {
    special=$1
    shift
    rm -rf env
    "$python" -m venv env
    env/bin/pip install --quiet --disable-pip-version-check "$@"
    check_command env
    env/bin/python clone/python/tools/check_install.py "$special"
}
python="$(sh clone/scripts/python-env.sh)/python"

echo "== pip install ."
check_python plain ./clone

echo "== pip install git+file://"
check_python plain --no-cache-dir "git+file://$work/clone"

echo "== make wheel"
make -s -C clone wheel
check_python special --no-index clone/target/wheels/*-abi3-*.whl
if [ "$(uname -sm)" = "Linux x86_64" ]; then
    echo "== the wheel, on an emulated processor without AVX"
    command -v qemu-x86_64 >/dev/null || sh clone/scripts/install-tools.sh --packages qemu-user
    qemu-x86_64 -cpu Nehalem env/bin/python clone/python/tools/check_install.py special
fi

echo "dist-check: all six work"
