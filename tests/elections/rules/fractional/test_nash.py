"""The fractional Nash core: the paper's examples, the payment conditions, and the convex program."""

import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from election_twins import by_supports, small_election
from scipy.optimize import linprog, minimize

from nashcore_cli.elections import elect_fractional, from_ballots, to_document, verify
from nashcore_cli.elections.rules.fractional.reduction import reduce
from nashcore_cli.errors import NoVerdict


def dense(election):
    return np.array([[c in b for c in range(len(election.candidates))] for b in election.ballots], float)


def violators(election, k, ballots, candidates):
    """The groups, among these ballots, that break Assumption 1 on these candidates."""
    total = sum(election.counts[b] for b in ballots)
    return [
        group
        for size in range(1, len(ballots) + 1)
        for group in combinations(ballots, size)
        if total
        * sum(election.capacities[c] for c in candidates if any(c in election.ballots[b] for b in group))
        <= k * sum(election.counts[b] for b in group)
    ]


def gain(election, k, selection, group):
    """The most that every member of a group can gain at once by a fractional committee that it affords."""
    rows = dense(election)[list(group)]
    seats = k * sum(election.counts[b] for b in group) / election.total
    matrix = np.block([[-rows, np.ones((len(rows), 1))], [np.ones(rows.shape[1]), 0]])
    bounds = [*((0, capacity) for capacity in election.capacities), (None, None)]
    return -linprog([0] * rows.shape[1] + [-1], matrix, [*(-rows @ selection), seats], bounds=bounds).fun


def test_example_nsw():
    election = from_ballots([{1, 3}, {1, 4}, {2, 5}])
    result = elect_fractional(election, 3)
    weights, selection = result.arrays
    assert weights == pytest.approx([1 / 2, 1, 1, 1, 1])
    assert selection[[0, 2, 3]] == pytest.approx([1, 1 / 2, 1 / 2])
    assert selection[1] + selection[4] == pytest.approx(1)  # any split is a solution; the paper's is 1 and 0
    paper = to_document(result, payments=False) | {"committee": ["1", "2"]}
    paper["selection"] = dict(zip("12345", [1, 1, 1 / 2, 1 / 2, 0]))
    del paper["checksum"]
    assert verify(election, paper).residual < 1e-12
    # The plain Nash optimum is blocked: the first two voters afford (1, 0, 1/2, 1/2, 0).
    assert gain(election, 3, np.array([1, 1, 1 / 3, 1 / 3, 1 / 3]), (0, 1)) == pytest.approx(1 / 6)


def test_example_multicore():
    result = elect_fractional([{1, 2}, {1, 3}], 2)
    assert result.weights == pytest.approx({"1": 1 / 2, "2": 1, "3": 1})
    assert result.selection == pytest.approx({"1": 1, "2": 1 / 2, "3": 1 / 2})
    assert result.payments.toarray() == pytest.approx(np.array([[1 / 2, 1 / 2, 0], [1 / 2, 0, 1 / 2]]))
    assert result.prices.toarray() == pytest.approx(np.array([[1 / 2, 1, 0], [1 / 2, 0, 1]]))


def test_three_eighths_everywhere():
    result = elect_fractional(by_supports("124 156 134 237 238 456 578 678", 8), 3)
    assert result.arrays[1] == pytest.approx([3 / 8] * 8)


def test_the_reduction_ends_exactly_when_assumption_1_holds():
    reduced = 0
    for seed in range(300):
        election, k = small_election(seed)
        left = reduce(election, k)
        everything = range(len(election.ballots)), range(len(election.candidates))
        assert bool(left.steps) == bool(violators(election, k, *everything))
        assert not violators(election, left.k, left.ballots.nonzero()[0], (~left.granted).nonzero()[0])
        reduced += bool(left.steps)
    assert 50 < reduced < 250


def test_the_selection_is_in_the_fractional_core_also_after_a_reduction():
    reduced = 0
    for seed in range(40):
        election, k = small_election(seed)
        result, ballots = elect_fractional(election, k), range(len(election.ballots))
        reduced += bool(result.reduction) and bool(result.residual.total)
        for group in (group for size in (1, 2, len(ballots)) for group in combinations(ballots, size)):
            assert gain(election, k, result.arrays[1], group) < 1e-7
    assert reduced > 5


def test_payments_and_lindahl_prices_meet_their_definitions():
    for seed in range(150):
        election, k = small_election(seed)
        result = elect_fractional(election, k)
        left, (weights, selection) = result.residual, result.arrays
        assert verify(election, to_document(result)).residual <= 1e-8
        if left.total:
            voters, rest = np.array(election.counts) * left.ballots / election.scale, ~left.granted
            payments, prices = result.payments.toarray(), result.prices.toarray()
            quota, unfilled = voters.sum() / left.k, selection < election.capacities
            assert payments.sum(axis=1) == pytest.approx(1.0 * left.ballots)
            assert (voters @ payments)[rest] == pytest.approx(quota * selection[rest], abs=1e-8)
            assert (prices @ selection)[left.ballots] == pytest.approx(1 / quota)
            assert (voters @ prices).max() <= 1 + 1e-8 and (weights[unfilled] == 1).all()


def kroer_peters(election, k):
    """Maximise -Σ b·log(b/x) with SLSQP. Returns the optimum and the voters' utilities."""
    payers, paid = dense(election).nonzero()
    counts = np.array(election.counts)[payers]
    funding = (paid == np.arange(len(election.candidates))[:, None]) * counts * k / election.total
    spending = 1.0 * (payers == np.arange(len(election.ballots))[:, None])
    found = minimize(
        lambda b: counts @ (b * np.log(b / (funding @ b)[paid])),
        1 / spending.sum(axis=1)[payers],
        jac=lambda b: counts * np.log(b / (funding @ b)[paid]),
        method="SLSQP",
        bounds=[(1e-12, 1)] * len(paid),
        constraints=[
            {"type": "eq", "fun": lambda b: spending @ b - 1, "jac": lambda b: spending},
            {"type": "ineq", "fun": lambda b: election.capacities - funding @ b, "jac": lambda b: -funding},
        ],
        options={"ftol": 1e-13, "maxiter": 1000},
    )
    return -found.fun, dense(election) @ funding @ found.x


def test_the_result_solves_the_kroer_peters_program():
    compared = discounted = 0
    for seed in range(30):
        chance = random.Random(seed)
        ballots = [
            {0, *chance.sample(range(1, 6), 2)} if v < 3 else chance.sample(range(6), 2) for v in range(6)
        ]
        election = from_ballots(ballots)
        result = elect_fractional(election, 3)
        if not result.reduction:
            payments, selection = result.payments.tocoo(), result.arrays[1]
            terms = payments.data * np.log(payments.data / selection[payments.col])
            optimum, utilities = kroer_peters(election, 3)
            ours = -np.array(election.counts)[payments.row] @ terms
            assert optimum - 1e-7 <= ours <= optimum + 1e-4  # SLSQP stops a little short
            assert dense(election) @ selection == pytest.approx(utilities, abs=2e-3)
            compared, discounted = compared + 1, discounted + (min(result.weights.values()) < 0.99)
    assert compared >= 20 and discounted >= 5


def test_weights_that_differ_by_many_orders_of_magnitude():
    votes = [1_400_000, 1_300_000, 900_000, 40_000, 2_000, 300, 1]
    result = elect_fractional(from_ballots([{c} for c in range(7)], weights=votes), 2)
    assert result.arrays[1] == pytest.approx([2 * count / sum(votes) for count in votes], rel=1e-9)
    for seed in range(40):
        chance = random.Random(seed)
        ballots = [chance.sample(range(15), chance.randint(1, 4)) for _ in range(25)]
        election = from_ballots(ballots, weights=[int(10 ** chance.uniform(0, 7)) for _ in ballots])
        assert max(elect_fractional(election, chance.randint(1, 8)).residuals) <= 1e-8


def test_an_empty_ballot_is_set_aside_and_the_user_is_told():
    result = elect_fractional(from_ballots([[], ["a"], ["c", "d"]], weights=[0.5, 1, 1]), 2)
    assert [(step.voters, step.candidates) for step in result.reduction] == [
        (Fraction(1, 2), ()),
        (1, ("a",)),
    ]
    assert "Assumption 1 fails" in result.notes[0]


def test_no_result_without_the_residuals():
    with pytest.raises(NoVerdict, match="time ran out"):
        elect_fractional([{1, 2}, {1, 3}], 2, time_limit=0)
