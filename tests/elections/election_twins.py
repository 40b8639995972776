"""Slow, obvious twins of the election routines, and small random elections to compare them on."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

from nashcore_cli.elections import from_ballots
from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.model import Budget
from nashcore_cli.errors import FalseClaim

EXAMPLES = Path(__file__).parent.parent.parent / "examples"


def holds(check, *arguments):
    try:
        check(*arguments)
    except FalseClaim:
        return False
    return True


def small_election(seed, plain=False):
    """An election and a k. Unless `plain`, some have weights or capacities."""
    chance = random.Random(seed)
    voters, candidates = chance.randint(1, 8), chance.randint(1, 6)
    density = chance.choice([0.2, 0.4, 0.7])
    ballots = [{c for c in range(candidates) if chance.random() < density} for _ in range(voters)]
    weights = [Fraction(chance.randint(1, 6), 2) for _ in ballots] if seed % 3 == 0 and not plain else None
    capacities = {str(chance.randrange(candidates)): 3} if seed % 4 == 0 else 1
    election = from_ballots(ballots, weights=weights, candidates=range(candidates), capacities=capacities)
    return election, chance.randint(1, sum(election.capacities))


def random_seats(election, k, seed):
    copies = election.members(election.capacities)
    return election.seats(random.Random(seed).sample(copies, k))


def by_supports(text, voters):
    """An election from each candidate's voters, like "123 145"."""
    return from_ballots([{c for c, s in enumerate(text.split()) if str(v + 1) in s} for v in range(voters)])


def surplus(election, k, seats, deviation, droop=False):
    """The share of the voters who gain, less the share that the deviation costs."""
    gain = sum(
        count
        for ballot, count in zip(election.ballots, election.counts)
        if sum(deviation[c] - seats[c] for c in ballot) > 0
    )
    return Fraction(gain, sum(election.counts)) - Fraction(sum(deviation), k + droop)


def best_surplus(election, k, seats, droop=False):
    options = product(*(range(capacity + 1) for capacity in election.capacities))
    return max(surplus(election, k, seats, option, droop) for option in options if any(option))


def in_core(election, k, seats, droop=False):
    best = best_surplus(election, k, seats, droop)
    return best <= 0 if droop else best < 0


def loads(election, k, seats, weights, droop=False):
    """Σ w_c/(φ_v + 1) over each candidate's supporters, as a share of the quota."""
    quota = Fraction(sum(election.counts), k + droop)
    return [
        sum(
            Fraction(count * weight) / (1 + sum(weights[d] * seats[d] for d in ballot))
            for ballot, count in zip(election.ballots, election.counts)
            if c in ballot
        )
        / quota
        for c, weight in enumerate(weights)
    ]


def costed_claim(seed):
    """Any outcome of a small election, with free and dear projects, ties at the price, and heavy weights."""
    election, chance = small_election(seed)[0], random.Random(-seed)
    limit = chance.choice([election.total, chance.randint(1, 9)])
    costs = tuple(
        chance.choice([0, 1, chance.randint(1, limit), chance.randint(1, limit + 2)])
        for _ in election.candidates
    )
    if seed % 5 == 0:
        election = replace(election, counts=tuple(x * 10**30 + chance.randint(0, 1) for x in election.counts))
    seats = tuple(chance.randint(0, capacity) for capacity in election.capacities)
    return Claim(election, sum(seats), seats, budget=Budget(costs, limit))


def blocks_with_costs(claim):
    election = claim.election
    for option in product(*(range(capacity + 1) for capacity in election.capacities)):
        pairs = zip(election.ballots, election.counts)
        group = sum(count for ballot, count in pairs if sum(option[c] - claim.seats[c] for c in ballot) > 0)
        cost = sum(x * cost for x, cost in zip(option, claim.budget.costs))
        if group and group * claim.budget.limit >= cost * sum(election.counts):
            return True
    return False
