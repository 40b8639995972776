"""Python inputs, the PAV score, the discrete Nash core and floor rounding."""

import doctest
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from math import floor, log
from types import SimpleNamespace

import numpy as np
import pytest
from election_twins import by_supports, loads, random_seats, small_election
from scipy.special import digamma

from nashcore_cli import elections
from nashcore_cli.elections import (
    elect,
    elect_fractional,
    from_ballots,
    in_discrete_nash_core,
    pav_score,
    round_floors,
)
from nashcore_cli.errors import BadInput


def test_the_opening_example_runs_and_every_public_name_loads():
    assert doctest.testmod(elections) == (0, 4)
    assert [getattr(elections, name).__name__ for name in elections.__all__] == elections.__all__


def test_an_abcvoting_profile():
    class Profile(list):
        cand_names = ("Ann", "Bo", "Cy")

    result = elect(Profile(SimpleNamespace(approved={c}, weight=w) for c, w in ((0, 1.3), (2, 4))), 1)
    assert result.committee == ("2",) and result.election.voters == Fraction(53, 10)
    assert result.election.names == ("Ann", "Bo", "Cy")


def test_the_digest_ignores_the_order_of_voters_and_nothing_else():
    digest = from_ballots([{1}, {2}, {2}]).digest
    assert from_ballots([{2}, {1}], weights=[2.0, 1]).digest == digest
    assert from_ballots([{2}, {1}], weights=[1, 0.5]).digest != digest
    assert from_ballots([{1}, {2}, {2}, []]).digest != digest
    assert from_ballots([{1}, {2}, {2}], capacities=2).digest != digest


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: elect([], 1), "no candidates"),
        (lambda: elect(["ab"], 1), "ballot 1"),
        (lambda: elect([{1}]), "no committee size"),
        (lambda: elect([{1}], 2), "from 1 to 1"),
        (lambda: elect([{1}], 1.0), "impossible"),
        (lambda: elect([{1}], 1, method="pav"), "method"),
        (lambda: elect([{1}], 1, time_limit=float("nan")), "time limit"),
        (lambda: from_ballots([{1}], weights=[-1]), "negative"),
        (lambda: from_ballots([{1}], weights=[float("inf")]), "not a nonnegative"),
        (lambda: from_ballots([{1}], weights=[1, 2]), "2 for 1"),
        (lambda: from_ballots([{1}], weights=[10**41]), "limit"),
        (lambda: from_ballots([{1}], candidates=[2]), "not a candidate"),
        (lambda: from_ballots([{1}], capacities=10**9), "capacity"),
        (lambda: pav_score([{1}], [1], {1: 2}), "outside"),
        (lambda: in_discrete_nash_core([range(40)], range(20)), "too large"),
        (lambda: round_floors([{1, 2}], {1: 1, 2: 0.5}, 1), "more than k"),
        (lambda: round_floors([{1, 2}], {1: 2}), "capacity"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(BadInput, match=message):
        call()


def test_the_pav_score():
    assert pav_score([{1, 2, 3}, {1}, {4}], [1, 2, 3]) == pytest.approx(1 + 1 / 2 + 1 / 3 + 1)
    half = from_ballots([{1}], weights=[1.5])
    assert pav_score(half, [1], {1: "1/2"}) == pytest.approx(1.5 * (2 - 2 * log(2)))


def float_score(election, weights, seats):
    levels = np.array([float(sum(weights[c] * seats[c] for c in ballot)) for ballot in election.ballots])
    return election.counts @ digamma(levels + 1)


def test_the_discrete_nash_core_agrees_with_floats_and_lies_in_the_weak_one():
    seen = Counter()
    for seed in range(250):
        (election, k), chance = small_election(seed), random.Random(seed)
        k = min(k, 3)
        seats = random_seats(election, k, seed)
        weights = [
            Fraction(chance.randint(2, 4) if x == h else 4, 4) for x, h in zip(seats, election.capacities)
        ]
        rivals = map(Counter, combinations_with_replacement(range(len(seats)), k))
        best = max(float_score(election, weights, rival) for rival in rivals)
        found = in_discrete_nash_core(election, election.members(seats), dict(enumerate(weights)))
        assert found == (float_score(election, weights, seats) > best - 1e-9)
        assert not found or max(loads(election, k, seats, weights)) < 1
        seen[found] += 1
    assert min(seen[True], seen[False]) > 20


def test_the_discrete_nash_core_sees_ties_and_discounted_losers():
    assert in_discrete_nash_core(from_ballots([{1}, {2}], weights=[2, 1]), [1, 2])  # 2 + 1 = 2·H(2)
    assert not in_discrete_nash_core(from_ballots([{1}, {2}], weights=[2 * 10**39 + 1, 10**39]), [1, 2])
    assert not in_discrete_nash_core([{1}, {2}], [1], {2: 0.5})


@pytest.mark.parametrize(
    ("triples", "has_cover"),
    [("012 345 013 245 024 135", True), ("013 124 235 034 145 025", False)],
)
def test_the_exact_cover_reduction(triples, has_cover):
    triples = triples.split()
    assert Counter("".join(triples)) == dict.fromkeys("012345", 3)
    assert any(len(set(a + b)) == 6 for a, b in combinations(triples, 2)) == has_cover
    election = from_ballots([{t for t in triples if e in t} for e in "012345"] + [{t} for t in triples])
    nash = elect_fractional(election, 2)
    assert nash.selection == pytest.approx(dict.fromkeys(triples, 1 / 3)) and set(nash.weights.values()) == {
        1
    }
    for selection in (dict.fromkeys(triples, Fraction(1, 3)), nash.selection):
        cover = round_floors(election, selection)
        assert sorted("".join(cover)) == list("012345") if has_cover else cover is None


def test_floor_rounding_agrees_with_brute_force():
    seen = Counter()
    for seed in range(60):
        chance = random.Random(seed)
        extra = "".join(chance.sample("123456", 2))
        election = by_supports(f"123 145 246 356 {extra}", 6)
        amounts = (
            [Fraction(1, 2)] * 4 + [0] if seed % 2 else [Fraction(chance.randint(0, 2), 5) for _ in range(5)]
        )

        def keeps(committee, election=election, amounts=amounts):
            return all(
                len(set(b) & set(committee)) >= floor(sum(amounts[c] for c in b)) for b in election.ballots
            )

        found = round_floors(election, dict(enumerate(amounts)), 2)
        assert (found is not None) == any(map(keeps, combinations(range(5), 2)))
        assert found is None or (len(found) == 2 and keeps(list(map(int, found))))
        seen[found is None] += 1
    assert len(seen) == 2
