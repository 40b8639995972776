"""The trusted verifier: what it may import, and that it accepts nothing false."""

import ast
import json
import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction as F

import pytest
from election_twins import EXAMPLES, holds, in_core, loads, random_seats, small_election
from helpers import found

from nashcore_cli.elections import elect, from_ballots, read_election, to_document
from nashcore_cli.elections.exact.claim import Claim, first_deviation
from nashcore_cli.elections.exact.payments import check_payments
from nashcore_cli.elections.exact.prices import check_prices
from nashcore_cli.elections.exact.weights import check_weights, exact_support
from nashcore_cli.errors import FalseClaim, NoVerdict

PACKAGE = EXAMPLES.parent / "nashcore_cli" / "elections"
TRUSTED = [*found(PACKAGE, "exact/**/*.py"), PACKAGE / "model.py"]


def test_the_verifier_imports_only_the_standard_library_flint_and_itself():
    names = set()
    for node in (node for path in TRUSTED for node in ast.walk(ast.parse(path.read_text()))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names.add(node.module)
    outside = {name for name in names if name.split(".")[0] not in sys.stdlib_module_names}
    own = {name for name in outside if name.startswith("nashcore_cli.elections.exact.")}
    assert outside - own == {
        "flint",
        "nashcore_cli.elections.model",
        "nashcore_cli.errors",
        "nashcore_cli.phrases",
        "nashcore_cli.text",
    }


def test_the_verifier_has_no_float_and_no_assert():
    for node in (node for path in TRUSTED for node in ast.walk(ast.parse(path.read_text()))):
        assert not isinstance(node, ast.Assert)
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float))
        assert not (isinstance(node, ast.Name) and node.id == "float")
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            assert ast.unparse(node.right) == "claim.quota"  # a Fraction


def test_the_command_verify_loads_no_solver(tmp_path):
    source, saved = EXAMPLES / "town.pb", tmp_path / "result.json"
    saved.write_text(json.dumps(to_document(elect(read_election(source)))))
    code = (
        "import sys; from nashcore_cli.commands.main import run;"
        f"print(run(['verify', {str(source)!r}, {str(saved)!r}]), *sys.modules)"
    )
    output = subprocess.run([sys.executable, "-O", "-c", code], capture_output=True, text=True, check=True)
    exit_code, *loaded = output.stdout.splitlines()[-1].split()
    assert exit_code == "0" and "nashcore_cli.elections.exact.weights" in loaded
    assert not [
        name for name in loaded if name.startswith(("scipy", "ortools", "numba")) or ".search" in name
    ]


@pytest.mark.parametrize("droop", [False, True])
def test_any_certificate_that_passes_belongs_to_a_core_committee(droop):
    seen = Counter()
    for seed in range(700):
        (election, k), chance = small_election(seed), random.Random(seed)
        seats = random_seats(election, k - (seed % 7 == 0), seed)
        claim, truth = Claim(election, k, seats, droop), in_core(election, k, seats, droop)
        assert (first_deviation(claim) is None) == truth
        weights = [F(chance.randint(1, 4), 4) if claim.is_full(c) else F(1) for c in range(len(seats))]
        exact = loads(election, k, seats, weights, droop)
        payments = [
            {c: F(chance.randint(1, 2), 2 * level + 2) for c in ballot if seats[c]}
            for ballot, level in zip(election.ballots, claim.utilities)
        ]
        verdicts = {
            "weights": holds(check_weights, claim, weights),
            "payments": holds(check_payments, claim, payments),
            "prices": holds(check_prices, claim, [F(chance.randint(0, 4)) for _ in election.ballots]),
        }
        assert verdicts["weights"] == (max(exact) <= 1 if droop else max(exact) < 1)
        if verdicts["weights"]:
            assert all(0 <= a - b < F(1, 10**15) for a, b in zip(check_weights(claim, weights), exact))
        assert truth or not any(verdicts.values())
        seen.update([*verdicts.items(), ("core", truth), ("tie", max(exact) == 1)])
    assert len(seen) == 10 and min(seen.values()) >= 10


@pytest.mark.parametrize(("shift", "hare"), [(-1, True), (0, False), (1, False)])
def test_a_load_next_to_the_quota_is_decided_exactly(shift, hare):
    # The load of a is 2w/(w + 1), and the quota is 1/2: they are equal at w = 1/3.
    election = from_ballots([{"a"}, {"a"}], candidates="abcd")
    weights = [F(1, 3) + F(shift, 10**60), F(1), F(1), F(1)]
    assert holds(check_weights, Claim(election, 4, (1, 1, 1, 1)), weights) == hare
    assert holds(check_weights, Claim(election, 3, (1, 1, 1, 0), droop=True), weights) == (shift <= 0)


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ([0, 1, 1], "outside"),
        ([F(3, 2), 1, 1], "outside"),
        ([F(1, 2), F(1, 9), 1], "unchosen seat"),
        ([1, 1, 0], "outside"),
        ([1, 1], "one weight for each"),
    ],
)
def test_faulty_weights(weights, message):
    with pytest.raises(FalseClaim, match=message):
        check_weights(Claim(from_ballots([{"a", "b"}, {"c"}]), 2, (1, 0, 1)), list(map(F, weights)))


def test_a_candidate_without_supporters_has_no_support():
    claim = Claim(from_ballots([{"a"}], candidates="ab"), 1, (1, 0))
    assert [exact_support(claim, c, [3], 1) for c in (0, 1)] == [F(1, 4), 0]


def test_a_winner_with_a_free_seat_may_not_be_discounted():
    election = from_ballots([{"a"}], candidates="ab", capacities={"a": 2})
    assert not in_core(election, 2, (1, 1))
    with pytest.raises(FalseClaim, match="unchosen seat"):
        check_weights(Claim(election, 2, (1, 1)), [F(1, 100), F(1)])


@pytest.mark.parametrize(
    ("payments", "message"),
    [
        ([{0: F(2, 3)}, {}], "exceeds its reserve"),
        ([{0: F(-1, 3)}, {}], "negative"),
        ([{1: F(1, 3)}, {}], "not an approved winner"),
        ([{2: F(1, 3)}, {}], "not an approved winner"),
        ([{0: F(1, 2)}, {}], "receives more"),
        ([{0: F(1, 3)}, {}], "afford a seat"),
        ([{}], "for each distinct ballot"),
    ],
)
def test_faulty_payments(payments, message):
    election = from_ballots([{"a", "b"}, {"c"}], weights=[5, 1], candidates="abcd")
    with pytest.raises(FalseClaim, match=message):
        check_payments(Claim(election, 3, (1, 0, 1, 1)), payments)


@pytest.mark.parametrize("prices", [[F(-1), F(1)], [F(1)], [F(0), F(0)]])
def test_faulty_prices(prices):
    assert not holds(
        check_prices, Claim(from_ballots([{"a"}, {"b"}], candidates="abc"), 2, (1, 0, 1)), prices
    )


@pytest.mark.parametrize(("k", "seats"), [(1, (1, 1)), (2, (2, 0)), (2, (-1, 1)), (0, (0, 0)), (1, (1,))])
def test_a_claim_must_be_a_committee(k, seats):
    assert not holds(Claim, from_ballots([{"a"}, {"b"}]), k, seats)


def test_enumeration_refuses_a_large_election():
    with pytest.raises(NoVerdict, match="too large"):
        first_deviation(Claim(from_ballots([range(60)]), 30, (1, 0) * 30))


def test_the_last_candidate_has_a_capacity_too_and_so_has_a_deviation():
    election = from_ballots([{"b"}], candidates="ab")
    assert not holds(Claim, election, 2, (0, 2))
    assert Claim(election, 2, (1, 1)).blockers((0, 2)) == []


def test_enumeration_goes_up_to_its_limit(monkeypatch):
    claim = Claim(
        from_ballots([{"a"}], candidates="ab"), 1, (1, 0)
    )  # three committees, counting the empty one
    monkeypatch.setattr("nashcore_cli.elections.exact.claim.MAX_ENUMERATION", 9)
    assert first_deviation(claim) is None
    monkeypatch.setattr("nashcore_cli.elections.exact.claim.MAX_ENUMERATION", 8)
    with pytest.raises(NoVerdict):
        first_deviation(claim)
