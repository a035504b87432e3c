#!/bin/sh
# Installs requirements/$1.txt into .venv, creating that first if need be. `make` runs this.
set -eu

fail() {
    echo "$*" >&2
    exit 1
}

find_python() {
    for name in ${PYTHON:-python3 python3.13 python3.12 python3.11 python3.14 python}; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    fail "Python 3.11 or later is needed. Install it, or name it: make PYTHON=/path/to/python ..."
}

if ! .venv/bin/python -c 'import pip' 2>/dev/null; then
    python=$(find_python)
    echo "Creating .venv with $("$python" --version)"
    "$python" -m venv .venv ||
        fail "Cannot create .venv. If there is one, delete it. On Debian, run: sudo apt-get install python3-venv"
fi

echo "Installing requirements/$1.txt (a few minutes, the first time)"
install=".venv/bin/python -m pip install --quiet --disable-pip-version-check --no-deps"
$install --requirement "requirements/$1.txt"
if [ "$1" = report ]; then
    $install --no-build-isolation --editable .
fi
