"""The two statements stand alone, and their cores are those of `nashcore check`.

Coq's side is `decide_core` and `decide_droop_core`, which examples/ proves equivalent to the statements'
`in_core` and `in_droop_core`.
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
STATEMENTS = ["Statement.v", "StatementWithCosts.v"]
EXAMPLES = ["PaperCore", "Decision", "Examples", "DecisionWithCosts", "ExamplesWithCosts"]
SOURCES = [*STATEMENTS, *(f"examples/{name}.v" for name in EXAMPLES)]
CASES_PER_SEED = 100


class Case(NamedTuple):
    candidates: int
    seats: int
    ballots: list[list[int]]
    committee: list[int]


class CaseWithCosts(NamedTuple):
    budget: int
    costs: list[int]
    ballots: list[list[int]]
    outcome: list[int]


def coqc(folder, source):
    command = ["coqc", "-w", "none", "-Q", ".", "Nashcore", source]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """A folder with the statements and their examples, and nothing of the proofs."""
    folder = tmp_path_factory.mktemp("statement")
    (folder / "examples").mkdir()
    for source in SOURCES:
        shutil.copy(FORMAL / source, folder / source)
        coqc(folder, source)
    return folder


def ask_coq(folder, commands):
    imports = [
        "From mathcomp Require Import all_ssreflect.",
        f"From Nashcore.examples Require Import {' '.join(EXAMPLES)}.",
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


def coq_droop_verdicts(folder, cases):
    questions = [
        f"Eval vm_compute in decide_droop_core {budget} {' '.join(map(coq_list, lists))}."
        for budget, *lists in cases
    ]
    return [answer == "true" for answer in re.findall(r"= (true|false)", ask_coq(folder, questions))]


def check(path, members, capsys, *options):
    """Whether `nashcore check` proves these members to be in the core, or finds them blocked."""
    code = run(
        ["check", str(path), "--committee", ",".join(map(str, members)), "--exact", "--json", *options]
    )
    verdict = json.loads(capsys.readouterr().out).get("verdict")
    assert (code, verdict) in [(0, "core"), (1, "blocked")], (path.read_text(), members)
    return verdict == "core"


def nashcore_verdict(case, path, capsys, *options):
    election = {"profile": case.ballots, "num_cand": case.candidates, "committeesize": case.seats}
    path.write_text(json.dumps(election))  # JSON is YAML
    return check(path, case.committee, capsys, *options)


def nashcore_verdict_with_costs(case, path, capsys):
    """The verdict of `nashcore check --costs`, which uses the Hare quota."""
    lines = [
        "META",
        "key;value",
        f"budget;{case.budget}",
        "vote_type;approval",
        "PROJECTS",
        "project_id;cost",
    ]
    lines += [f"{project};{cost}" for project, cost in enumerate(case.costs)]
    lines += ["VOTES", "voter_id;vote"]
    lines += [f"{voter};{','.join(map(str, ballot))}" for voter, ballot in enumerate(case.ballots)]
    path.write_text("\n".join([*lines, ""]))
    return check(path, case.outcome, capsys, "--costs")


def under_hare(case):
    """An election whose core under the Hare quota is this one's core under the Droop quota.

    Multiply the costs by n, and take the budget n(b+1) − 1. Then a cost t fits if t ≤ b, as before. A group
    of 0 < s ≤ n voters affords it if n·nt ≤ (n(b+1) − 1)·s, which in whole numbers is nt < (b+1)·s.
    """
    voters = len(case.ballots)
    return case._replace(budget=voters * (case.budget + 1) - 1, costs=[voters * cost for cost in case.costs])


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


def test_the_examples_with_costs_agree_with_nashcore_check(compiled, tmp_path, capsys):
    """These are the fair and the unfair outcome of examples/ExamplesWithCosts.v."""
    ballots = [[0], [0], [0], [1], [1, 2]]
    ask_coq(compiled, [f"Check erefl : town = budget_election_of 5 [:: 3; 3; 2] {coq_list(ballots)}."])
    cases = [CaseWithCosts(5, [3, 3, 2], ballots, outcome) for outcome in ([0, 2], [1, 2])]
    assert coq_droop_verdicts(compiled, cases) == [True, False]
    for form in (cases, map(under_hare, cases)):
        assert [nashcore_verdict_with_costs(case, tmp_path / "town.pb", capsys) for case in form] == [
            True,
            False,
        ]


def test_unit_costs_agree_with_nashcore_check_under_the_droop_quota(compiled, tmp_path, capsys):
    generator = random.Random(5)
    cases = [random_case(generator) for _ in range(CASES_PER_SEED)]
    verdicts = coq_droop_verdicts(
        compiled, [CaseWithCosts(seats, [1] * size, *rest) for size, seats, *rest in cases]
    )
    for case, verdict in zip(cases, verdicts, strict=True):
        assert (
            nashcore_verdict(case, tmp_path / "election.abc.yaml", capsys, "--quota", "droop") == verdict
        ), case
    assert min(verdicts.count(True), verdicts.count(False)) >= CASES_PER_SEED // 5
    assert verdicts != coq_verdicts(compiled, cases)  # some case tells the two quotas apart


def test_random_costs_agree_with_nashcore_check(compiled, tmp_path, capsys):
    generator, cases = random.Random(6), []
    for _ in range(CASES_PER_SEED):
        projects, _, ballots, outcome = random_case(generator)
        costs = [generator.randint(0, 5) for _ in range(projects)]
        budget = sum(costs[project] for project in outcome) + generator.randint(0, 2)
        cases.append(CaseWithCosts(max(budget, 1), costs, ballots, outcome))
    verdicts = coq_droop_verdicts(compiled, cases)
    for case, verdict in zip(cases, verdicts, strict=True):
        assert nashcore_verdict_with_costs(under_hare(case), tmp_path / "town.pb", capsys) == verdict, case
    assert min(verdicts.count(True), verdicts.count(False)) >= CASES_PER_SEED // 5


def test_the_examples_rest_on_no_axiom(compiled):
    names = ["in_core_as_in_paper", "decide_coreP", "fair_committee_in_core", "unfair_committee_blocked"]
    names += ["decide_droop_coreP", "fair_outcome_in_core", "unfair_outcome_blocked", "droop_is_stricter"]
    output = ask_coq(compiled, [f"Print Assumptions {name}." for name in names])
    assert output.splitlines() == ["Closed under the global context"] * len(names)


@pytest.mark.parametrize("statement", STATEMENTS)
def test_the_statement_is_short(statement):
    code = re.sub(r"\(\*.*?\*\)", "", (FORMAL / statement).read_text(encoding="utf-8"), flags=re.DOTALL)
    assert len([line for line in code.splitlines() if line.strip()]) <= 60
