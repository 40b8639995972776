"""Spend what an outcome leaves of the budget, or of the seats. That can only help it to be in the core."""

from collections.abc import Sequence

import numpy as np

from nashcore_cli.elections.model import Election
from nashcore_cli.elections.rules.ties import Order
from nashcore_cli.elections.search.sparse import Floats, Integers


def filled(
    seats: Integers, election: Election, costs: Sequence[int], limit: int, scores: Floats, order: Order
) -> Integers:
    """Add seats, the highest score first, until no further one fits. A candidate's further seats count for
    less.
    """
    seats, exact, most = seats.copy(), np.array(costs, object), np.array(election.eligible)
    left = limit - sum(x * cost for x, cost in zip(seats.tolist(), costs))
    while (fits := (seats < most) & (exact <= left)).any():
        added = order.best(np.where(fits, scores / (seats + 1), -np.inf))
        seats[added] += 1
        left -= exact[added]
    return seats
