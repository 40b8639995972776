"""What the Makefile installs."""

import re
import subprocess
import sys
import tomllib

from helpers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
# Runs a command as if only the proof's libraries were installed, here and in each worker.
HIDING = """
import sys
for name in "scipy pandas yaml olefile dateutil python_calamine google absl distributed psutil".split():
    sys.modules[name] = None
"""


def names(requirements):
    return {re.match(r"[\w.-]+", requirement)[0].lower() for requirement in requirements}


def test_the_constraints_pin_every_requirement_and_hold_no_address():
    pins = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", pin) for pin in pins)
    extras = [requirement for extra in PROJECT["optional-dependencies"].values() for requirement in extra]
    assert names([*PROJECT["dependencies"], *extras]) <= names(pins)


def test_the_proof_installs_no_tool_and_no_library_of_elections():
    plan = subprocess.check_output(["make", "--dry-run", "--always-make", "theorem"], cwd=ROOT, text=True)
    assert "numba" in plan and "[dev]" not in plan and "scipy" not in plan


def test_the_proof_needs_no_more_and_an_election_names_what_is_missing(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(HIDING)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))

    def nashcore(*arguments):
        command = [sys.executable, "-m", "nashcore_cli", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert nashcore("theorem", "--voters", 7).returncode == 0
    refusal = nashcore("elect", ROOT / "examples" / "club.csv", "-k", 3)
    assert refusal.returncode == 3 and "is not installed; in a checkout run make setup" in refusal.stderr
