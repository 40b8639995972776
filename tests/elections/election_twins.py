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


def restricted_claim(seed):
    """A claim with costs and some excluded candidates. For an odd seed it counts utility by cost."""
    claim, chance = costed_claim(seed), random.Random(f"excluded {seed}")
    excluded = [c for c in claim.election.candidates if chance.random() < 0.2]
    return replace(claim, election=claim.election.excluding(excluded), by_cost=seed % 2 == 1)


def blocks_with_costs(claim):
    """Try every deviation. Without a budget each seat costs 1, and the claim may be under the Droop quota."""
    election, costs = claim.election, claim.budget.costs if claim.budget else [1] * len(claim.seats)
    values, limit = (
        costs if claim.by_cost else [1] * len(costs),
        claim.budget.limit if claim.budget else claim.k,
    )
    most = [0 if c in election.excluded else capacity for c, capacity in enumerate(election.capacities)]
    for option in product(*(range(x + 1) for x in most)):
        pairs = zip(election.ballots, election.counts)
        group = sum(
            n for ballot, n in pairs if sum((option[c] - claim.seats[c]) * values[c] for c in ballot) > 0
        )
        price = sum(x * cost for x, cost in zip(option, costs)) * sum(election.counts)
        if group and group * (limit + claim.droop) >= price + claim.droop:
            return True
    return False
