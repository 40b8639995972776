"""The paper's proof rests on the axioms of the standard library's reals, and on nothing of ours."""

# ruff: noqa: S101

import re
import subprocess
from pathlib import Path

import pytest

FORMAL = Path(__file__).resolve().parents[1]
AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
}
FORBIDDEN = re.compile(
    r"\b(Admitted|admit|give_up|Axioms?|Parameters?|Conjectures?|bypass_check"
    r"|Unset\s+(Guard|Positivity|Universe)\s+Checking)\b"
)


def assumptions(folder, commands):
    """What `Print Assumptions` lists, by the first word of each entry."""
    source = folder / "Probe.v"
    source.write_text(
        f"From Nashcore Require Import Statement Search CoreExists SmallElections.\n{commands}\n"
    )
    output = subprocess.check_output(
        ["coqc", "-q", "-w", "none", "-Q", FORMAL, "Nashcore", source], text=True
    )
    return set(re.findall(r"^\S+", output, re.MULTILINE)) - {"Axioms:"}


@pytest.mark.parametrize(
    "claim",
    [
        "core_exists_up_to 6 := six_voters",
        "(forall n, ssrnat.leq n 8 = true -> every_part_accepted n) -> eight_voter_theorem := eight_voters",
    ],
)
def test_theorem_has_only_the_axioms_of_the_reals(tmp_path, claim):
    assert assumptions(tmp_path, f"Definition claim : {claim}. Print Assumptions claim.") == AXIOMS


def test_checker_is_sound_without_axioms(tmp_path):
    assert assumptions(tmp_path, "Print Assumptions cert_of_acceptance.") == {"Closed"}


def test_an_unproved_lemma_would_be_listed(tmp_path):
    commands = "Lemma gap : False. Admitted. Definition claim := (six_voters, gap). Print Assumptions claim."
    assert assumptions(tmp_path, commands) == AXIOMS | {"gap"}


def test_no_source_assumes_anything():
    sources = sorted(FORMAL.rglob("*.v"))
    assert {FORMAL / "General.v", FORMAL / "paper" / "CoreExists.v"} <= set(sources)
    assert [path for path in sources if FORBIDDEN.search(path.read_text())] == []
