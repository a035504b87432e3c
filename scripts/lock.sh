#!/bin/sh
# Rewrites the lock files in requirements/ from pyproject.toml. Needs uv, which nothing else does.
# Pins are kept where they can be; pass --upgrade to move them all.
set -eu

lock() {
    name=$1
    shift
    "${UV:-uv}" pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-annotate \
        --custom-compile-command scripts/lock.sh --output-file "requirements/$name.txt" "$@"
}

lock report --group install "$@"
lock dev --extra dev --constraint requirements/report.txt "$@"
lock bench --extra bench --constraint requirements/dev.txt "$@"
