"""Statement.v stands alone, and its core is the core of `nashcore check`.

Coq's side is `decide_core`, which examples/Decision.v proves equivalent to the statement's `in_core`.
"""

# ruff: noqa: S101

import json
import random
import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

from nashcore_cli.commands.main import run

FORMAL = Path(__file__).parent.parent
SOURCES = ["Statement.v", "examples/PaperCore.v", "examples/Decision.v", "examples/Examples.v"]
CASES_PER_SEED = 100


class Case(NamedTuple):
    candidates: int
    seats: int
    ballots: list[list[int]]
    committee: list[int]


def coqc(folder, source):
    command = ["coqc", "-w", "none", "-Q", ".", "Nashcore", source]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """A folder with the statement and its examples, and nothing of the proof."""
    folder = tmp_path_factory.mktemp("statement")
    (folder / "examples").mkdir()
    for source in SOURCES:
        shutil.copy(FORMAL / source, folder / source)
        coqc(folder, source)
    return folder


def ask_coq(folder, commands):
    imports = [
        "From mathcomp Require Import all_ssreflect.",
        "From Nashcore.examples Require Import PaperCore Decision Examples.",
    ]
    (folder / "Questions.v").write_text("\n".join([*imports, *commands, ""]))
    return coqc(folder, "Questions.v")


def coq_list(items):
    return f"[:: {'; '.join(coq_list(item) if isinstance(item, list) else str(item) for item in items)}]"


def coq_verdicts(folder, cases):
    questions = [
        f"Eval vm_compute in decide_core {candidates} {seats} {coq_list(ballots)} {coq_list(committee)}."
        for candidates, seats, ballots, committee in cases
    ]
    return [answer == "true" for answer in re.findall(r"= (true|false)", ask_coq(folder, questions))]


def nashcore_verdict(case, path, capsys):
    election = {"profile": case.ballots, "num_cand": case.candidates, "committeesize": case.seats}
    path.write_text(json.dumps(election))  # JSON is YAML
    code = run(["check", str(path), "--committee", ",".join(map(str, case.committee)), "--exact", "--json"])
    verdict = json.loads(capsys.readouterr().out).get("verdict")
    assert (code, verdict) in [(0, "core"), (1, "blocked")], case
    return verdict == "core"


def random_case(generator):
    """Ballots are often equal, and may be empty. The committee leans to the unpopular, to be blocked more."""
    candidates, voters = generator.randint(2, 7), generator.randint(1, 8)
    seats = generator.randint(1, candidates)

    def some(least, most):
        return sorted(generator.sample(range(candidates), generator.randint(least, most)))

    pool = [some(0, min(candidates, 4)) for _ in range(voters)]
    ballots = [some(1, candidates), *generator.choices(pool, k=voters - 1)]
    ranked = sorted(range(candidates), key=lambda candidate: sum(candidate in ballot for ballot in ballots))
    size = generator.randint(max(1, seats - 1), seats)
    committee = generator.sample(ranked[: generator.randint(size, candidates)], size)
    return Case(candidates, seats, ballots, sorted(committee))


@pytest.mark.parametrize("seed", range(5))
def test_the_statement_agrees_with_nashcore_check(seed, compiled, tmp_path, capsys):
    generator = random.Random(seed)
    cases = [random_case(generator) for _ in range(CASES_PER_SEED)]
    verdicts = coq_verdicts(compiled, cases)
    for case, verdict in zip(cases, verdicts, strict=True):
        assert nashcore_verdict(case, tmp_path / "election.abc.yaml", capsys) == verdict, case
    assert min(verdicts.count(True), verdicts.count(False)) >= CASES_PER_SEED // 5
    assert any([] in case.ballots for case in cases)


def test_a_coalition_blocks_at_exactly_its_quota(compiled, tmp_path, capsys):
    """Two voters of four afford one seat of two. A fifth voter, who approves nobody, ends that."""
    ballots = [[0], [0], [1], [2]]
    cases = [Case(3, 2, ballots, [1, 2]), Case(3, 2, [*ballots, []], [1, 2])]
    assert coq_verdicts(compiled, cases) == [False, True]
    assert [nashcore_verdict(case, tmp_path / "election.abc.yaml", capsys) for case in cases] == [False, True]


def test_the_elections_that_nashcore_check_does_not_take(compiled):
    verdicts = [
        (Case(2, 1, [], []), True),  # no voters
        (Case(0, 1, [[]], []), True),  # no candidates
        (Case(2, 0, [[0]], []), True),  # no seats
        (Case(2, 1, [[0]], []), False),  # an empty committee
        (Case(2, 1, [[0]], [0, 1]), False),  # more members than seats
    ]
    assert coq_verdicts(compiled, [case for case, _ in verdicts]) == [verdict for _, verdict in verdicts]


def test_the_examples_rest_on_no_axiom(compiled):
    names = ["in_core_as_in_paper", "decide_coreP", "fair_committee_in_core", "unfair_committee_blocked"]
    output = ask_coq(compiled, [f"Print Assumptions {name}." for name in names])
    assert output.splitlines() == ["Closed under the global context"] * len(names)


def test_the_statement_is_short():
    code = re.sub(r"\(\*.*?\*\)", "", (FORMAL / "Statement.v").read_text(encoding="utf-8"), flags=re.DOTALL)
    assert len([line for line in code.splitlines() if line.strip()]) <= 60
