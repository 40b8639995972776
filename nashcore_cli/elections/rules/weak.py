"""A weak Nash-core pair by local search (the paper's Algorithm 2), confirmed exactly.

With supports measured as shares of the electorate, a winner's load is held at an *aim* between 1/(k+1) and
1/k. While a candidate with a free seat has a load of 1/k, it is added and the seat whose loss is least is
dropped. Convergence is not proved, so a search that returns to a committee starts again elsewhere.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.model import Election, Seats
from nashcore_cli.elections.results.result import Result
from nashcore_cli.elections.rules.ties import Order, tie_notes
from nashcore_cli.elections.search.seat_weights import NOISE, certify, settle
from nashcore_cli.elections.search.sparse import Approvals, Deadline, Floats, Integers
from nashcore_cli.errors import NoVerdict

MAX_RESTARTS = 200


def highest_averages(scores: Floats, capacities: Integers, k: int, order: Order | None = None) -> Integers:
    """Give out k seats by D'Hondt's rule. With capacities of one, they go to the k highest scores."""
    seats, order = np.zeros(len(scores), np.int64), order or Order()
    for _ in range(k):
        seats[order.best(np.where(seats < capacities, scores / (seats + 1), -1))] += 1
    return seats


def swaps(
    approvals: Approvals, seats: Integers, aim: float, slack: float, deadline: Deadline, order: Order
) -> Iterator[tuple[Integers, Floats, float]]:
    """Swap one seat at a time until a committee comes back. Yield each committee, with its weights and the
    largest load of a loser.
    """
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
