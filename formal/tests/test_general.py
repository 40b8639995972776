"""`make general` proves the stated theorems from no axiom, and fails if that stops being so.

The tests build a copy that has nothing of the paper's proof, and no Python.
"""

# ruff: noqa: S101

import os
import shutil
import subprocess
from pathlib import Path

import pytest

FORMAL = Path(__file__).resolve().parents[1]
CLOSED = "Closed under the global context"
VERDICT = "Proved without axioms"
MAKE = shutil.which("make")


def make_general(folder, *variables, **environment):
    command = [MAKE, "general", "COQCHK=no", "PYTHON=false", *variables]
    environment = os.environ | {"MAKEFLAGS": ""} | environment
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=600)


def wrapped_coqc(folder, script):
    """A search path on which `coqc` runs this shell script first."""
    folder.mkdir()
    (folder / "coqc").write_text(f'#!/bin/sh\n{script}\nexec "{shutil.which("coqc")}" "$@"\n')
    (folder / "coqc").chmod(0o755)
    return f"{folder}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("general")
    (folder / "general").mkdir()
    for source in [FORMAL / "Makefile", *FORMAL.glob("*.v"), *FORMAL.glob("general/*.v")]:
        shutil.copy(source, folder / source.relative_to(FORMAL))
    result = make_general(folder)
    assert result.returncode == 0, result.stderr
    return folder


@pytest.fixture
def copy(built, tmp_path):
    """A finished build that a test may spoil."""
    return shutil.copytree(built, tmp_path / "formal")


def test_the_theorems_are_the_stated_ones_and_rest_on_no_axiom(built, tmp_path):
    claims = [
        "StatementWithCosts.droop_core_theorem := General.droop_core_exists",
        "forall N, Statement.core_exists_up_to N := General.core_exists",
        "Statement.eight_voter_theorem := General.core_exists_for_eight",
    ]
    lines = ["From Nashcore Require Statement StatementWithCosts General."]
    lines += [f"Definition claim{i} : {claim}. Print Assumptions claim{i}." for i, claim in enumerate(claims)]
    (tmp_path / "Probe.v").write_text("\n".join(lines))
    command = ["coqc", "-q", "-w", "none", "-Q", built, "Nashcore", tmp_path / "Probe.v"]
    assert subprocess.check_output(command, text=True, timeout=300).splitlines() == [CLOSED] * len(claims)


def test_a_second_run_compiles_nothing_and_prints_the_theorems_again(built):
    output = make_general(built).stdout
    assert "coqc " not in output and "coqchk was skipped" in output and VERDICT in output
    assert "forall N : nat, core_exists_up_to N" in output and output.count(CLOSED) == 3


def test_a_planted_axiom_fails_every_run(copy):
    source, proof = copy / "General.v", "Proof. exact: core_exists. Qed."
    text = source.read_text(encoding="utf-8")
    assert proof in text
    text = text.replace(proof, "Proof. by case: planted. Qed.")
    source.write_text(text.replace("Corollary", "Axiom planted : False.\nCorollary"), encoding="utf-8")
    for _ in range(2):
        result = make_general(copy)
        assert result.returncode != 0 and "rests on an assumption" in result.stderr
        assert "planted : False" in result.stdout and VERDICT not in result.stdout


def test_files_compiled_by_another_coq_are_compiled_again(copy, tmp_path):
    for compiled in copy.rglob("*.vo"):
        compiled.write_text("unreadable to this version")
    (copy / "Plans.vo").write_text("its source has moved")
    path = wrapped_coqc(tmp_path / "bin", '[ "$1" = --version ] && echo "another version" && exit')
    result = make_general(copy, PATH=path)
    assert result.returncode == 0, result.stderr
    assert not (copy / "Plans.vo").exists()


def test_a_missing_coq_is_named_with_its_packages(copy, tmp_path):
    result = make_general(copy, PATH=wrapped_coqc(tmp_path / "bin", "exit 127"))
    assert result.returncode == 2 and "apt-get install coq libcoq-mathcomp-ssreflect" in result.stderr


def test_a_misspelt_choice_does_not_skip_coqchk(built):
    result = make_general(built, "COQCHK=off")
    assert result.returncode == 2 and "COQCHK must be yes or no" in result.stderr
