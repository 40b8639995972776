"""`weak`, `rounding` and `check` against brute force."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from election_twins import best_surplus, by_supports, in_core, loads, random_seats, small_election, surplus

from nashcore_cli.elections import check_committee, elect, from_ballots, to_document, verify
from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.properties import core as membership
from nashcore_cli.elections.rules.rounding.cases import round_point
from nashcore_cli.elections.rules.rounding.eight_voters import shrink
from nashcore_cli.elections.search.blocking import greedy_deviation, solver_deviation
from nashcore_cli.elections.search.payment_lp import find_payments
from nashcore_cli.elections.search.sparse import Approvals, Deadline
from nashcore_cli.errors import BadInput, NoVerdict


def test_the_random_elections_hold_every_corner_case():
    seen = Counter()
    for seed in range(200):
        election, k = small_election(seed, plain=True)
        corners = {
            "empty ballot": () in election.ballots,
            "equal ballots": max(election.counts) > 1,
            "unapproved": len(set().union(*election.ballots)) < len(election.candidates),
            "k = 1": k == 1,
            "k = m": k == sum(election.capacities),
            "tie": best_surplus(election, k, random_seats(election, k, seed)) == 0,
        }
        seen.update(corner for corner, holds in corners.items() if holds)
    assert len(seen) == 6 and min(seen.values()) >= 3


def test_weak_gives_a_weak_nash_core_pair():
    for seed in range(400):
        election, k = small_election(seed)
        result = elect(election, k)
        seats, weights = election.seats(result.committee), list(result.weights.values())
        assert sum(seats) == k and in_core(election, k, seats)
        assert all(w == 1 or (0 < w < 1 and x == h) for w, x, h in zip(weights, seats, election.capacities))
        assert 0 < result.margin <= 1 - max(loads(election, k, seats, weights))


def test_weak_leaves_the_committee_that_pav_chooses_when_that_is_blocked():
    ballots = [{"a", "b", "c", f"own{v}"} for v in range(3)]
    ballots += [{f"{v}-{c}" for c in range(3)} for v in range(3)]
    pav = ["a", "b", "c", *set().union(*ballots[3:])]
    assert check_committee(ballots, pav).verdict == "blocked"
    result = elect(ballots, 12)
    assert result.weights["a"] < 1 and sum(member.startswith("own") for member in result.committee) >= 1


def test_weak_apportions_seats_with_capacities():
    votes = [4_100_000, 2_700_000, 1_400_000, 1_200_000, 599_999, 1]
    election = from_ballots([{c} for c in range(6)], weights=votes, capacities=500)
    seats = election.seats(elect(election, 499).committee)
    assert sum(seats) == 499 and all(x >= 499 * count // sum(votes) for x, count in zip(seats, votes))


def test_weak_ends_without_a_guess_when_time_is_up():
    with pytest.raises(NoVerdict, match="time ran out"):
        elect([{1}, {2}], 1, time_limit=0)


def test_rounding_gives_a_core_committee():
    branches = Counter()
    for seed in range(200):
        election, k = small_election(seed, plain=True)
        result = elect(election, k, method="rounding")
        assert len(result.committee) == k and in_core(election, k, election.seats(result.committee))
        assert verify(election, to_document(result)).exact
        branches[result.branch] += 1
    assert branches["implementable"] > 20 and branches["reduction"] > 20


@pytest.mark.parametrize(
    ("supports", "voters", "k", "branch"),
    [
        ("12 23 34 14", 4, 2, "implementable"),
        ("123 145 246 356", 6, 2, "tight"),
        ("123 145 246 356 123 145", 7, 2, "tight"),  # after a reduction, and with columns to shrink
        ("123 124 134 567 568 578 234 678", 8, 3, "fixed"),
        ("45678 23678 13578 23456 12458 13468 12567 12347", 8, 5, "fixed"),
        ("124 156 134 237 238 456 578 678", 8, 3, "adaptive"),
        ("1346 1256 1247 1357 2345 2367 4567", 7, 2, "adaptive"),
    ],
)
def test_rounding_takes_each_branch(supports, voters, k, branch):
    election = by_supports(supports, voters)
    result = elect(election, k, method="rounding")
    assert result.branch == branch and in_core(election, k, election.seats(result.committee))


def test_the_adaptive_choice_follows_the_point():
    columns = "1346 1256 1247 1357 2345 2367 4567"
    supports = [sum(1 << int(voter) - 1 for voter in column) for column in columns.split()]
    chance, short = random.Random(0), set()
    for _ in range(8):
        point = np.array([1 + chance.uniform(-0.15, 0.15) for _ in supports])
        point *= 2 / point.sum()
        branch, chosen = round_point(supports, point.tolist(), [1 / 4] * 7)
        (voter,) = (v for v in range(7) if not any(supports[c] >> v & 1 for c in chosen))
        excess = sum(x for x, support in zip(point, supports) if support >> voter & 1) - 1
        assert branch == "adaptive" and 2 / 7 * (3 / 4) - excess / 4 > 0
        short.add(voter)
    assert len(short) > 1


def test_shrinking_keeps_utilities_and_size():
    chance = np.random.default_rng(0)
    matrix = np.array([[v in column for column in combinations(range(6), 3)] for v in range(6)], float)
    for _ in range(20):
        selection = chance.uniform(0, 2, 20)
        seats, parts = shrink(matrix, selection, 1e-9)
        assert np.allclose(matrix @ (seats + parts), matrix @ selection)
        assert np.linalg.matrix_rank(matrix[:, parts > 0]) == np.count_nonzero(parts)
        assert (seats + parts).min() >= 0 and (seats + parts).max() <= 2


def test_rounding_refuses_a_ninth_voter():
    with pytest.raises(BadInput, match="at most 8 voters"):
        elect([{voter} for voter in range(9)], 2, method="rounding")


@pytest.mark.parametrize("droop", [False, True])
def test_check_agrees_with_brute_force(droop):
    seen = Counter()
    for seed in range(450):
        election, k = small_election(seed)
        seats = random_seats(election, k - (seed % 7 == 0), seed)
        result = check_committee(election, election.members(seats), k, quota="droop" if droop else "hare")
        assert result.exact and result.verdict == (
            "core" if in_core(election, k, seats, droop) else "blocked"
        )
        if result.verdict == "blocked":
            found = surplus(election, k, seats, election.seats(result.deviation), droop)
            assert found > 0 or (found == 0 and not droop)
            assert (
                result.blocking_voters / election.voters - Fraction(len(result.deviation), k + droop) == found
            )
        else:
            assert verify(election, to_document(result)).exact
        seen[result.proof] += 1
    assert seen.keys() == {"weights", "payments", "enumeration", "deviation"}


@pytest.mark.parametrize("droop", [False, True])
def test_each_search_agrees_with_brute_force(droop):
    seen = Counter()
    for seed in range(150):
        election, k = small_election(seed)
        claim, approvals = Claim(election, k, random_seats(election, k, seed), droop), Approvals.of(election)
        truth = in_core(election, k, claim.seats, droop)
        paid, greedy = (
            search(claim, approvals, Deadline(60)) for search in (find_payments, greedy_deviation)
        )
        assert (solver_deviation(claim, Deadline(60)) is None) == truth
        assert (greedy if truth else paid) is None
        seen.update(paid=paid is not None, greedy=greedy is not None)
    assert min(seen.values()) > 10


@pytest.mark.parametrize(
    ("minority", "hare", "droop"),
    [(2, "core", "core"), (Fraction(201, 100), "core", "blocked"), (3, "blocked", "blocked")],
)
def test_a_group_exactly_at_the_quota_blocks_under_hare_but_not_under_droop(minority, hare, droop):
    election = from_ballots([{"a", "b"}, {"c"}], weights=[6 - minority, minority])
    assert check_committee(election, "ab").verdict == hare
    assert check_committee(election, "ab", quota="droop").verdict == droop


def test_weights_beyond_64_bits_are_still_counted_exactly():
    for shift, verdict in ((0, "blocked"), (1, "core")):
        election = from_ballots([{"a", "b"}, {"c"}], weights=[10**30 + shift, 10**30])
        assert check_committee(election, "ab").verdict == verdict
    election = from_ballots([{"a", "b"}, {"c"}], weights=[10**30 + 1, 10**30 + 1])
    assert solver_deviation(Claim(election, 2, (1, 1, 0)), Deadline(60)) == (0, 0, 1)


def test_a_verdict_on_the_solvers_word_says_so_and_does_not_verify(monkeypatch):
    monkeypatch.setattr(membership, "find_weights", lambda *_: None)
    monkeypatch.setattr("nashcore_cli.elections.search.payment_lp.find_payments", lambda *_: None)
    monkeypatch.setattr(membership, "TREE_SHARE", 0)
    election = from_ballots([{c} for c in range(40)])
    result = check_committee(election, range(20))
    assert (result.verdict, result.proof, result.exact) == ("core", "solver", False)
    with pytest.raises(NoVerdict, match="no certificate"):
        verify(election, to_document(result))


def test_check_says_that_time_ran_out():
    result = check_committee([range(20, 60), range(20)], range(21, 51), time_limit=0)
    assert result.verdict == "blocked"  # one candidate alone is always tried
    result = check_committee([range(20, 60), range(20)], range(19, 49), time_limit=0)
    assert (result.verdict, result.exact, result.notes) == ("unknown", False, ("time ran out",))
