"""An outcome within the budget, by local search over weak Nash-core weights.

The free projects are funded, and each winner's load is held just under its price. While the outcome is over
the budget, the winner whose loss is least for its price is dropped. Otherwise the loser with the most support
for its price is added, if that support pays for it. What is left at the end is spent by approvals, which only
lowers the other loads. Convergence is not proved, so a search that returns to an outcome starts again.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.model import Budget, Election, Seats
from nashcore_cli.elections.results.remarks import unwanted_notes
from nashcore_cli.elections.results.result import Result
from nashcore_cli.elections.rules.filling import filled
from nashcore_cli.elections.rules.proposals import Proposal, first_proved
from nashcore_cli.elections.rules.ties import Order
from nashcore_cli.elections.rules.weak import MAX_RESTARTS
from nashcore_cli.elections.search.cost_weights import certify, find_weights
from nashcore_cli.elections.search.seat_weights import NOISE, settle
from nashcore_cli.elections.search.sparse import Approvals, Deadline, Floats, Integers, prices

GAPS = (1e-2, 1e-4, 1e-7)  # how far under its price a winner's load is held, in turn
PATIENCE = 12  # restarts that end at no new outcome
ROUGH = 0.02  # how well the weights settle while a loser is far above its price


class _Search:
    def __init__(self, election: Election, budget: Budget, deadline: Deadline) -> None:
        self.election, self.budget, self.deadline = election, budget, deadline
        self.approvals = Approvals.of(election)
        self.free = np.where([cost == 0 for cost in budget.costs], self.approvals.capacities, 0)
        self.prices = prices(self.claim(self.free))
        self.divisors = np.where(self.prices > 0, self.prices, 1)

    def claim(self, seats: Integers) -> Claim:
        return Claim(self.election, int(seats.sum()), tuple(seats.tolist()), budget=self.budget)

    def left(self, seats: Integers) -> int:
        return self.budget.limit - sum(x * cost for x, cost in zip(seats.tolist(), self.budget.costs))

    def filled(self, seats: Integers, scores: Floats, order: Order) -> Integers:
        return filled(seats, self.election, self.budget.costs, self.budget.limit, scores, order)

    def descend(self, seats: Integers, gap: float, order: Order) -> Iterator[tuple[Integers, Floats | None]]:
        """Add and drop projects until the outcome is stable or comes back. Yield that last outcome, with its
        weights if it is stable.
        """
        approvals, aim = self.approvals, self.prices * (1 - gap)
        weights, slack = np.ones(len(seats)), ROUGH
        seen: set[bytes] = set()
        while self.deadline.left:
            weights, support = settle(approvals, seats, weights, aim, slack, self.deadline)
            if self.left(seats) < 0:
                levels = approvals.utilities(weights * seats)
                loss = weights * approvals.support(1 / np.where(levels > 0, levels, 1)) / self.divisors
                seats = seats - (
                    np.arange(len(seats)) == order.worst(np.where(seats > self.free, loss, np.inf))
                )
                continue
            waiting = np.where(seats < approvals.capacities, support / self.divisors, -np.inf)
            repeated = seats.tobytes() in seen
            if slack == ROUGH and (repeated or waiting.max() < 1 + 5 * ROUGH):
                slack, seen = gap / 4, set()
                continue
            if repeated or waiting.max() < 1 - NOISE:
                yield seats, None if repeated else weights
                return
            seen.add(seats.tobytes())
            seats = seats + (np.arange(len(seats)) == order.best(waiting))

    def proposals(self, order: Order) -> Iterator[Proposal]:
        random, start, popular = np.random.default_rng(0), self.free, self.approvals.support(1.0)
        first_seen: dict[Seats, int] = {}
        for attempt in range(MAX_RESTARTS):
            for seats, weights in self.descend(start, GAPS[attempt % len(GAPS)], order):
                claim = self.claim(self.filled(seats, popular, order))
                first_seen.setdefault(claim.seats, attempt)
                yield Proposal(claim, weights)
            if not self.deadline.left or attempt >= max(first_seen.values(), default=0) + PATIENCE:
                return
            if attempt + 1 >= len(GAPS):
                start = self.filled(self.free, random.random(len(start)), Order())

    def prove(self, proposal: Proposal) -> Result | None:
        claim, weights = proposal
        found = None if weights is None else certify(claim, self.approvals, weights)
        found = found or find_weights(claim, self.approvals, self.deadline)
        return Result(claim, "weak", "core", "weights", found[0], loads=found[1]) if found else None


def elect_within(election: Election, budget: Budget, deadline: Deadline) -> Result:
    """Return a core outcome that keeps within the budget and leaves no room for a further project. Raise
    NoVerdict if none is found.
    """
    search = _Search(election, budget, deadline)
    result = first_proved(
        election, search.proposals, search.prove, deadline, "no core outcome within the budget"
    )
    return replace(result, notes=result.notes + unwanted_notes(result.claim))
