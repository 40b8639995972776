#!/usr/bin/env bash
# Install from a wheel and from a git URL, outside the checkout, and prove seven rows with each.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
"${PYTHON:-python3}" -m venv venv
venv/bin/pip wheel --quiet --no-deps --wheel-dir dist "$root"
for source in dist/*.whl "git+file://$root"; do
    venv/bin/pip install --quiet "$source"
    venv/bin/nashcore prove --rows 7 --dir "$(mktemp -d "$work/run.XXXX")" --expect-digests
    venv/bin/pip uninstall --quiet --yes nashcore
done
