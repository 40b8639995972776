"""A local search for large blocking groups, under either utility. What it finds is recounted exactly."""

from collections.abc import Iterator

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.tree import root_seats
from nashcore_cli.elections.model import Seats
from nashcore_cli.elections.search.seat_weights import NOISE
from nashcore_cli.elections.search.sparse import Approvals, Deadline, Floats, Integers, prices

STARTS = 12  # single candidates from which a deviation is grown
SHARPNESS = (1, 3)  # the higher it is, the more a step counts for voters who need little more


class _Walk:
    def __init__(self, claim: Claim, approvals: Approvals, deadline: Deadline) -> None:
        self.approvals, self.deadline, self.prices = approvals, deadline, prices(claim)
        self.free, more = map(np.array, root_seats(claim))
        self.most = self.free + more
        self.values, self.levels = np.array(claim.values, float), np.array(claim.utilities, float)
        pairs = approvals.matrix.tocoo()
        self.rows, self.columns = pairs.row, pairs.col
        self.shares, self.worth = approvals.shares[self.rows], self.values[self.columns]

    def needs(self, deviation: Integers) -> Floats:
        """For each ballot, what it lacks to gain by the deviation."""
        self.deadline.spend(6 * self.approvals.work)
        return np.asarray(self.levels + 1 - self.approvals.utilities(deviation * self.values))

    def _summed(self, parts: Floats) -> Floats:
        """For each candidate, its supporters' parts over its price."""
        sums = np.bincount(self.columns, self.shares * parts, len(self.values))
        return np.asarray(sums / np.maximum(self.prices, 1e-100))

    def grown(self, deviation: Integers, sharpness: int) -> Iterator[tuple[Integers, Floats]]:
        """Add the seat that brings most voters nearest to a gain, for its price, while the budget lasts."""
        while self.deadline.left:
            yield deviation, (needs := self.needs(deviation))
            lacking = np.where(needs > 0, needs, np.inf)[self.rows]
            scores = self._summed(np.minimum(1, self.worth / lacking) ** sharpness)
            scores[(deviation >= self.most) | (self.prices > 1 - self.prices @ deviation + NOISE)] = 0
            if scores.max() <= 0:
                return
            deviation = deviation + (np.arange(len(scores)) == scores.argmax())

    def shrunk(self, deviation: Integers) -> Iterator[tuple[Integers, Floats]]:
        """Drop the seat that the fewest of those who gain would miss, for its price, until none is left."""
        while self.deadline.left:
            yield deviation, (needs := self.needs(deviation))
            if (deviation <= self.free).all():
                return
            spare = np.where(needs <= 0, -needs, np.inf)[self.rows]
            scores = np.where(deviation > self.free, self._summed(1.0 * (spare < self.worth)), np.inf)
            deviation = deviation - (np.arange(len(scores)) == scores.argmin())

    def walks(self, starts: list[Integers], committee: Integers) -> Iterator[tuple[Integers, Floats]]:
        """Grow each start and each strong loser, and shrink it again, alone and with the committee."""
        committee, places = np.maximum(np.minimum(committee, self.most), self.free), np.arange(len(self.most))
        strength = self._summed(np.minimum(1, self.worth / (self.levels + 1)[self.rows]))
        losers = [c for c in np.argsort(-strength, kind="stable") if committee[c] < self.most[c]][:STARTS]
        for loser in losers:  # cheap, and so first
            yield (alone := self.free + (places == loser)), self.needs(alone)
        for start in [*starts, self.free, *(self.free + (places == loser) for loser in losers)]:
            for sharpness in SHARPNESS:
                for start_again, needs in self.grown(start, sharpness):
                    yield start_again, needs
                if self.deadline.left:
                    yield from self.shrunk(start_again)
            yield from self.shrunk(np.maximum(committee, start))


def large_group(
    claim: Claim, approvals: Approvals, deadline: Deadline, known: Seats | None = None
) -> Seats | None:
    """Return the deviation with the largest blocking group that is found, which may be the `known` one. If
    none is known, stop at the first.
    """
    walk, best = _Walk(claim, approvals, deadline), (0.0, 0.0)
    starts = [np.array(known)] if known else []
    found: list[Seats] = [known] if known else []
    if known:
        best = float(approvals.shares @ (walk.needs(starts[0]) <= 0)), float(-walk.prices @ starts[0])
    for deviation, needs in walk.walks(starts, np.array(claim.seats)):
        share, price = float(approvals.shares @ (needs <= 0)), float(walk.prices @ deviation)
        if share > 0 and share >= price * (1 - NOISE) and (share, -price) > best:
            seats = tuple(deviation.tolist())
            if (known and share > price * (1 + NOISE)) or claim.blockers(seats):
                best = share, -price
                found.append(seats)
                if not known:
                    break
    return next(filter(claim.blockers, reversed(found)), None)
