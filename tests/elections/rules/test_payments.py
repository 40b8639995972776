"""The rule of payments, against brute force. NASHCORE_ELECTIONS sets the number of random elections."""

import json
import os
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from election_helpers import nashcore as nashcore
from election_twins import blocks_with_costs, restricted_claim, small_election

from nashcore_cli.elections import elect, from_ballots, to_document, verify
from nashcore_cli.elections.exact.saved import checksum
from nashcore_cli.elections.model import MAX_TOTAL
from nashcore_cli.elections.rules import budget, droop, offers, payments, weak

COUNT = int(os.environ.get("NASHCORE_ELECTIONS", 600))


def question(seed):
    """An election and the arguments of `elect`. Some have counts that tie but for 1 in 10^38."""
    if seed % 3 == 2:
        claim = restricted_claim(seed // 3)
        scale = 10**30 if seed % 4 == 0 and claim.limit < 10**6 else 1
        costs = [cost * scale + (cost > 0 < scale - 1) for cost in claim.costs]
        return claim.election, {
            "costs": dict(zip(claim.election.candidates, costs)),
            "budget": claim.limit * scale,
        }
    (election, k), chance = small_election(seed // 3), random.Random(seed)
    if seed % 5 == 0:
        scale = MAX_TOTAL // 100
        election = replace(election, counts=tuple(n * scale + chance.randint(0, 1) for n in election.counts))
    if seed % 7 == 0 and k < len(election.candidates):
        election = election.excluding(election.candidates[-1:])
    return election, {"k": min(k, sum(election.eligible)), "quota": ("hare", "droop")[seed % 3]}


def holds_up(election, how, result):
    claim, document = result.claim, json.loads(json.dumps(to_document(result)))
    full = claim.cost(claim.seats) <= claim.limit if claim.budget else len(result.committee) == how["k"]
    verified = verify(election, document, exact=True, costs=how.get("costs", False))
    allowed = not any(claim.seats[c] for c in election.excluded)
    return full and allowed and verified.exact and not blocks_with_costs(claim)


def test_the_rule_ends_in_the_core(monkeypatch):
    whole, plan = [], offers.Plan
    monkeypatch.setattr(payments, "Plan", lambda *given: whole.append(given[-1]) or plan(*given))
    for seed in range(COUNT):
        election, how = question(seed)
        result = elect(election, method="payments", time_limit=60, **how)
        assert (result.method, result.proof) == ("payments", "payments") and holds_up(
            election, how, result
        ), seed
    assert any(whole)  # floats could not finish some of them


def test_the_rule_in_integers_alone(monkeypatch):
    monkeypatch.setattr(payments, "FINEST_GAP", 1)
    for seed in range(150):
        election, how = question(seed)
        assert holds_up(election, how, elect(election, method="payments", **how)), seed


def test_a_reserve_solves_its_equation():
    election, chance = from_ballots([{"a"}]), random.Random(0)
    for coins in (None, 10**6):
        plan = offers.Plan(election, payments.Approvals.of(election), coins)
        for _ in range(200):
            row = [chance.choice([0, 1, chance.randint(0, 9)]) * 10**5 for _ in range(chance.randint(1, 5))]
            slow = max(r for r in range(0, 10**6 + 1, 1000) if sum(min(y, r) for y in row) + r <= 10**6)
            given = payments.np.array([row], object) if coins else payments.np.array([row]) / 10**6
            assert -1e-6 <= plan._reserves(given)[0] * (1 if coins else 10**6) - slow < 1000


@pytest.mark.parametrize("options", ["-k 4", "-k 4 --quota droop", "--costs"])
def test_elect_goes_on_when_the_search_gives_up(nashcore, monkeypatch, options):
    for module in (weak, droop, budget):
        monkeypatch.setattr(module, "MAX_RESTARTS", 0)
    code, output, notes = nashcore(f"elect town.pb {options} --json --out r.json")
    assert (code, json.loads(output)["method"]) == (0, "payments") and "gave up" in notes
    assert nashcore(f"verify town.pb r.json --strict {options}")[0] == 0


@pytest.mark.parametrize(
    ("options", "change", "message"),
    [
        ("--costs", lambda pays: dict.fromkeys(pays, "3/5"), "exceeds its reserve"),
        (
            "--budget 400000",
            lambda pays: dict.fromkeys(pays, f"1/{len(pays) + 1}"),
            "receives more than its price",
        ),
        ("--costs", lambda pays: {}, "afford a seat"),
        (
            "--quota droop",
            lambda pays: {c: str(Fraction(p) * Fraction(7, 5)) for c, p in pays.items()},
            "its",
        ),
    ],
)
def test_verify_refuses_payments_that_break_a_rule(nashcore, options, change, message):
    result = json.loads(nashcore(f"elect riverton.pb {options} --method payments --json")[1])
    for ballot in result["ballots"]:
        ballot["pays"] = change(ballot["pays"])
    Path("r.json").write_text(json.dumps(result | {"checksum": checksum(result)}))
    code, _, said = nashcore("verify riverton.pb r.json")
    assert code == 1 and message in said


def test_a_tug_of_war_at_a_tiny_gap_ends():
    """Five winners tie for four seats, and would trade amounts of 10^-40 for ever."""
    ballots, weights = ["abcdf", "abcef", "abef", "acdef"], [10**38 + 1, *[10**38] * 3]
    election, how = from_ballots(map(set, ballots), weights=weights), {"k": 4, "quota": "droop"}
    assert holds_up(election, how, elect(election, method="payments", time_limit=30, **how))
