"""A committee in the core under the Droop quota, by the search over weights.

The swaps are those of `weak.py`, but the winners' loads are held at n/(k+1), and no loser's may pass that.
"""

from collections.abc import Iterator

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.model import Election
from nashcore_cli.elections.results.result import Result
from nashcore_cli.elections.rules.proposals import Proposal, first_proved
from nashcore_cli.elections.rules.ties import Order
from nashcore_cli.elections.rules.weak import highest_averages, swaps
from nashcore_cli.elections.search.seat_weights import find_weights
from nashcore_cli.elections.search.sparse import Approvals, Deadline

MAX_RESTARTS = 20
SLACK = 1e-5  # of the weights, and so about that of the loads


def elect_droop(election: Election, k: int, deadline: Deadline) -> Result:
    approvals = Approvals.of(election)

    def proposals(order: Order) -> Iterator[Proposal]:
        random, scores = np.random.default_rng(0), approvals.support(1.0)
        for _ in range(MAX_RESTARTS):
            start, visited = highest_averages(scores, approvals.capacities, k, order), []
            for seats, _, waiting in swaps(approvals, start, 1 / (k + 1), SLACK, deadline, order):
                proposal = Proposal(Claim(election, k, tuple(seats.tolist()), droop=True), None)
                visited.append((waiting, proposal))
                if waiting * (k + 1) <= 1 + 100 * SLACK:
                    yield proposal
            if not deadline.left:
                return
            yield min(visited, key=lambda pair: pair[0])[1]
            scores = random.random(len(scores))

    def prove(proposal: Proposal) -> Result | None:
        found = find_weights(proposal.claim, approvals, deadline)
        return Result(proposal.claim, "weak", "core", "weights", found[0], loads=found[1]) if found else None

    return first_proved(
        election, proposals, prove, deadline, "no committee in the core under the Droop quota"
    )
