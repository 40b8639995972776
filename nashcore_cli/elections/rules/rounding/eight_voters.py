"""The eight-voter theorem as an algorithm: reduce, solve fractionally, shrink the support, round.

The fractional point is numerical, so the committee counts only once the exact check of every coalition
has passed.
"""

from fractions import Fraction

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.prices import check_prices
from nashcore_cli.elections.model import Election
from nashcore_cli.elections.results.result import Branch, Result
from nashcore_cli.elections.rules.fractional.nash import FractionalResult, elect_fractional
from nashcore_cli.elections.rules.rounding.cases import round_point
from nashcore_cli.elections.search.sparse import Deadline, Floats, Integers
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict

MAX_VOTERS = 8
TOLERANCES = (1e-6, 1e-9, 1e-4)  # a second is needed only if a value lies next to the first


def shrink(matrix: Floats, selection: Floats, tolerance: float) -> tuple[Integers, Floats]:
    """Move to a point with the same utilities whose partly chosen candidates have linearly independent
    columns. Return its whole seats and its fractional parts.

    A move along the kernel keeps the total too, since the prices sum to 1 on every such column.
    """
    seats = np.floor(selection + tolerance).astype(np.int64)
    parts = selection - seats
    while True:
        seats, parts = (
            seats + (parts > 1 - tolerance),
            parts * ((parts > tolerance) & (parts <= 1 - tolerance)),
        )
        columns = parts.nonzero()[0][: len(matrix) + 1]
        if not len(columns) or np.linalg.matrix_rank(matrix[:, columns]) == len(columns):
            return seats, parts
        direction = np.linalg.svd(matrix[:, columns])[2][-1]
        distance = np.where(direction > 0, 1 - parts[columns], parts[columns])
        parts[columns] += direction / (np.abs(direction) / distance).max()


def _round(point: FractionalResult, tolerance: float) -> tuple[Branch, Integers]:
    left, selection = point.residual, point.arrays[1]
    if not left.total:
        seats = selection.astype(np.int64)
        for c, capacity in enumerate(left.approvals.capacities):  # nobody minds who takes the other seats
            seats[c] = min(capacity, seats[c] + point.k - seats.sum())
        return "reduction", seats
    voters = np.repeat(np.arange(len(left.ballots)), np.array(point.election.counts) * left.ballots)
    matrix = left.approvals.matrix.toarray()[voters]
    seats, parts = shrink(matrix, selection, tolerance)
    columns = parts.nonzero()[0]
    supports = [int(matrix[:, c] @ 2.0 ** np.arange(len(voters))) for c in columns]
    prices = point.rates[voters] * left.k / len(voters)
    branch, chosen = round_point(supports, parts[columns].tolist(), prices.tolist(), tolerance)
    seats[columns[list(chosen)]] += 1
    return branch, seats


def elect_rounding(election: Election, k: int, deadline: Deadline) -> Result:
    if election.total > MAX_VOTERS:
        raise BadInput(
            f"{election.source}: rounding takes at most {MAX_VOTERS} voters of equal weight, and this"
            f" election amounts to {election.total:,}; use the method weak"
        )
    point = elect_fractional(election, k, time_limit=deadline.left)
    values = point.rates * np.array(election.counts) * point.seats_per_voter / election.scale
    prices = [Fraction(round(value * 10**12), 10**12) for value in values.tolist()]
    for tolerance in TOLERANCES:
        try:
            branch, seats = _round(point, tolerance)
            claim = Claim(election, k, tuple(seats.tolist()))
            check_prices(claim, prices)
        except FalseClaim:
            continue
        if sum(claim.seats) == k:
            return Result(
                claim, "rounding", "core", "prices", prices=prices, branch=branch, notes=point.notes
            )
    raise NoVerdict(f"{election.source}: no rounding of the numerical point passed the exact check")
