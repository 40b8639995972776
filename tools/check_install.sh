#!/usr/bin/env bash
# Install from a wheel and from a git URL, outside the checkout. Each must prove the theorem for seven voters,
# and must run a script that was written for an earlier release. That script must also pass mypy.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cat >earlier.py <<'END'
from pathlib import Path

from nashcore_cli.elections import membership
from nashcore_cli.elections.methods import elect
from nashcore_cli.elections.readers import read_election
from nashcore_cli.elections.readers.layouts.cells import is_mark
from nashcore_cli.elections.result import Result
from nashcore_cli.elections.weak import settle
from nashcore_cli.run.pool import Pool

Path("ballots.txt").write_text("a, b\na, b\nc\nc\n")
election = read_election("ballots.txt")
result: Result = elect(election, 2)
print(membership.check_committee(election, result.committee).verdict, is_mark("x"), settle, Pool)
END
"${PYTHON:-python3}" -m venv venv
venv/bin/pip install --quiet mypy
venv/bin/pip wheel --quiet --no-deps --wheel-dir dist "$root"
for source in dist/*.whl "git+file://$root"; do
    venv/bin/pip install --quiet "$source"
    venv/bin/nashcore theorem --voters 7 --dir "$(mktemp -d "$work/run.XXXX")"
    venv/bin/python earlier.py
    venv/bin/mypy --strict earlier.py
    venv/bin/pip uninstall --quiet --yes nashcore
done
