#!/bin/sh
# Installs the arguments, which are pip's, into the virtual environment target/venv, and prints its
# folder of programs. It makes the environment first, and installs Python if need be.
set -eu
cd "$(dirname "$0")/.."
venv="$PWD/target/venv"

if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
    command -v python3 >/dev/null || sh scripts/install-tools.sh --packages python3 >&2
    # Debian ships a part of the module `venv` separately.
    python3 -c 'import ensurepip' 2>/dev/null || sh scripts/install-tools.sh --packages python3-venv >&2
    python3 -m venv --clear "$venv" >&2
fi
[ $# = 0 ] || "$venv/bin/python" -m pip install --quiet --disable-pip-version-check "$@" >&2
echo "$venv/bin"
