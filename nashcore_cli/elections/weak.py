"""A weak Nash-core pair by local search (the paper's Algorithm 2), confirmed exactly.

With supports measured as shares of the electorate, a winner's load is held at an *aim* between 1/(k+1) and
1/k. While a candidate with a free seat has a load of 1/k, it is added and the seat whose loss is least is
dropped. Convergence is not proved, so a search that returns to a committee starts again elsewhere.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count

import numpy as np

from nashcore_cli.elections.electing.ties import Order, tie_notes
from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.weights import check_weights
from nashcore_cli.elections.model import Election, Seats
from nashcore_cli.elections.result import Result
from nashcore_cli.elections.sparse import Approvals, Deadline, Floats, Integers
from nashcore_cli.errors import FalseClaim, NoVerdict

MAX_RESTARTS = 200
MAX_SWEEPS = 20_000
NOISE = 1e-11  # a load this close to the quota may be a tie


def supports(approvals: Approvals, seats: Integers, weights: Floats) -> Floats:
    """s_c = Σ 1/(φ_v + 1) over c's supporters."""
    return approvals.support(1 / (approvals.utilities(weights * seats) + 1))


def settle(
    approvals: Approvals,
    seats: Integers,
    weights: Floats,
    aim: float | Floats,
    slack: float,
    deadline: Deadline,
) -> tuple[Floats, Floats]:
    """Set each full winner's weight to min(1, aim/s_c) until none moves by more than `slack`."""
    full = seats == approvals.capacities
    weights = np.where(full, weights, 1.0)
    for sweep in count():
        support = supports(approvals, seats, weights)
        target = np.divide(aim, support, out=np.ones(len(seats)), where=full & (support > aim))
        if (np.abs(weights - target) <= slack * target).all() or sweep == MAX_SWEEPS or not deadline.left:
            break
        weights = target
    return weights, support


def certify(
    claim: Claim, approvals: Approvals, weights: Floats
) -> tuple[dict[str, Fraction], list[Fraction]] | None:
    """Short fractions near these weights that pass the exact check, and their loads."""
    seats, quota = np.array(claim.seats), 1 / (claim.k + claim.droop)
    roundings: list[list[Fraction]] = [
        [Fraction(max(1, round(weight * 10**digits)), 10**digits) for weight in weights.tolist()]
        for digits in (2, 3, 4, 6, 9, 12)
    ]
    if claim.droop:  # there a load may equal the quota
        roundings.append([Fraction(weight).limit_denominator(100) for weight in weights.tolist()])
    wanted = (quota + (weights * supports(approvals, seats, weights)).max()) / 2 * (1 + NOISE)
    for exact in roundings:
        rounded = np.array(exact, float)
        if (rounded * supports(approvals, seats, rounded)).max() <= min(wanted, quota * (1 + NOISE)):
            try:
                return dict(zip(claim.election.candidates, exact)), check_weights(claim, exact)
            except FalseClaim:
                continue
    return None


def highest_averages(scores: Floats, capacities: Integers, k: int, order: Order | None = None) -> Integers:
    """k seats by D'Hondt's rule. With capacities of one, these are the k highest scores."""
    seats, order = np.zeros(len(scores), np.int64), order or Order()
    for _ in range(k):
        seats[order.best(np.where(seats < capacities, scores / (seats + 1), -1))] += 1
    return seats


def swaps(
    approvals: Approvals, seats: Integers, aim: float, slack: float, deadline: Deadline, order: Order
) -> Iterator[tuple[Integers, Floats, float]]:
    """Swap seats until a committee repeats. Yields each, with its weights and the largest load of a loser."""
    weights, seen = np.ones(len(seats)), set()
    while deadline.left and seats.tobytes() not in seen:
        seen.add(seats.tobytes())
        weights, support = settle(approvals, seats, weights, aim, slack, deadline)
        waiting = np.where(seats < approvals.capacities, support, -1)
        yield seats, weights, waiting.max()
        if waiting.max() <= 0:
            return
        seats = seats.copy()
        seats[order.best(waiting)] += 1
        weights, _ = settle(approvals, seats, weights, aim, slack, deadline)
        levels = approvals.utilities(weights * seats)
        loss = weights * approvals.support(1 / np.where(levels > 0, levels, 1))
        seats[order.worst(np.where(seats > 0, loss, np.inf))] -= 1


def _search(election: Election, approvals: Approvals, k: int, deadline: Deadline, order: Order) -> Result:
    random, scores, position = np.random.default_rng(0), approvals.support(1.0), 0.5
    for _ in range(MAX_RESTARTS):
        start = highest_averages(scores, approvals.capacities, k, order)
        aim, slack = (k + position) / (k * (k + 1)), min(position, 1 - position) / (4 * (k + 1))
        for seats, weights, waiting in swaps(approvals, start, aim, slack, deadline, order):
            if waiting * k >= 1 - NOISE:
                continue
            claim = Claim(election, k, tuple(seats.tolist()))
            if found := certify(claim, approvals, weights):
                return Result(claim, "weak", "core", "weights", found[0], loads=found[1])
        if not deadline.left:
            raise NoVerdict(f"{election.source}: time ran out before a weak Nash-core pair was found")
        scores, position = random.random(len(scores)), random.uniform(0.1, 0.9)
    raise NoVerdict(f"{election.source}: no weak Nash-core pair was found from {MAX_RESTARTS} starts")


def elect_weak(election: Election, k: int, deadline: Deadline) -> Result:
    approvals, order = Approvals.of(election), Order()
    result = _search(election, approvals, k, deadline, order)

    def again(other: Order) -> Seats | None:
        try:
            return _search(election, approvals, k, deadline, other).claim.seats
        except NoVerdict:
            return None

    return replace(result, notes=tie_notes(result.claim, order, again))


def find_weights(
    claim: Claim, approvals: Approvals, deadline: Deadline
) -> tuple[dict[str, Fraction], list[Fraction]] | None:
    """Weights for a given committee. Larger ones lower the losers' loads, so the aim nears the quota."""
    seats, quota = np.array(claim.seats), 1 / (claim.k + claim.droop)
    for gap in (1e-2, 1e-4, 1e-7, 0.0)[: 3 + claim.droop]:
        start = np.ones(len(seats))
        weights, support = settle(approvals, seats, start, quota * (1 - gap), gap / 4 + 1e-14, deadline)
        if (weights * support).max() <= quota * (1 + NOISE) and (found := certify(claim, approvals, weights)):
            return found
    return None
