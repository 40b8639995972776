"""`check` against brute force where CP-SAT decides, with weights of any size."""

import random
from collections import Counter
from itertools import combinations

import pytest
from election_twins import by_supports

from nashcore_cli.elections import check_committee, from_ballots, round_floors
from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.search.blocking import solver_deviation
from nashcore_cli.elections.search.sparse import Deadline
from nashcore_cli.errors import NoVerdict

SEEDS = 250
APPROVED, CANDIDATES = 9, 60  # the others make it too large to try every deviation


def gainers(ballots, committee, deviation):
    return [v for v, ballot in enumerate(ballots) if len(ballot & deviation) > len(ballot & committee)]


def is_blocked(ballots, weights, committee, droop):
    seats = len(committee) + droop
    return any(
        seats * sum(weights[v] for v in gainers(ballots, committee, set(deviation)))
        >= size * sum(weights) + droop
        for size in range(1, len(committee) + 1)
        for deviation in combinations(range(APPROVED), size)
    )


def near_the_quota(seed):
    """Some group is within one unit of weight of affording two or three seats, or a little further."""
    chance, k = random.Random(seed), 4
    droop, top = seed % 3 == 0, 10 ** chance.choice([0, 3, 9, 12, 13, 14, 15, 16, 30])
    while True:
        ballots = [
            set(chance.sample(range(APPROVED), chance.randint(2, 6))) for _ in range(chance.randint(5, 8))
        ]
        committee, deviation = (set(chance.sample(range(APPROVED), n)) for n in (k, chance.randint(2, 3)))
        group = gainers(ballots, committee, deviation)
        weights = [
            chance.choice([1, chance.randint(1, 9 * top), chance.randint(top, 9 * top)]) for _ in ballots
        ]
        if not 0 < len(group) < len(ballots) or not all(ballot & committee for ballot in ballots):
            continue
        inside = sum(weights[v] for v in group)
        needed = (sum(weights) - inside) * len(deviation) // (k + droop - len(deviation))
        weights[group[0]] += needed - inside + chance.choice([-1, 0, 1, top // 7])
        if min(weights) > 0:
            return ballots, weights, committee, droop


def test_check_agrees_with_brute_force_for_weights_of_any_size():
    seen = Counter()
    for seed in range(SEEDS):
        ballots, weights, committee, droop = near_the_quota(seed)
        election = from_ballots(ballots, weights=weights, candidates=range(CANDIDATES))
        blocked = is_blocked(ballots, weights, committee, droop)
        result = check_committee(election, committee, quota="droop" if droop else "hare")
        assert result.verdict == ("blocked" if blocked else "core"), seed
        claim = Claim(election, len(committee), election.seats(committee), droop)
        assert (solver_deviation(claim, Deadline(60)) is not None) == blocked, seed
        seen[result.verdict] += 1
    assert min(seen["blocked"], seen["core"]) > 5


def test_a_model_with_large_numbers_never_reaches_the_solver():
    from ortools.sat.python.cp_model import CpModel

    from nashcore_cli.elections.search.cpsat import solve

    model = CpModel()
    seats = model.new_int_var(0, 4, "")
    model.add(seats * 2**29 >= 5)
    with pytest.raises(NoVerdict, match="reliable"):
        solve(model, [seats], Deadline(60))


def test_exact_floor_rounding_does_not_take_the_solvers_word():
    election, halves = by_supports("123 145 246 356", 6), dict.fromkeys(range(4), "1/2")
    assert round_floors(election, halves) is None
    with pytest.raises(NoVerdict, match="CP-SAT's word"):
        round_floors(election, halves, exact=True)
