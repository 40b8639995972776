"""The comparison with plain counting of votes. An outcome can be in the core and still be a poor one.

The *outcome by votes* takes the projects in order of approvals, and funds each that still fits. It replaces
the search's outcome if more voters prefer it than the reverse, and if it is proved to be in the core. The
proof is bounded by its work and not by the clock, so a file always gives the same outcome.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.inputs.costs import money
from nashcore_cli.elections.notes import Kind
from nashcore_cli.elections.properties.core import decide
from nashcore_cli.elections.results.remarks import unspent_notes, unwanted_notes
from nashcore_cli.elections.results.result import Result
from nashcore_cli.elections.rules.filling import filled
from nashcore_cli.elections.rules.ties import Order, tie_notes
from nashcore_cli.elections.search.sparse import Deadline, Effort

WORK = 1.6e9
REASONS = {
    "blocked": "some group of voters would then be short-changed",
    "unknown": "that outcome could not be proved to be in the core",
    "": "no more voters prefer that outcome than this one",
}


def by_votes(claim: Claim, order: Order) -> Claim:
    """Return the claim about the outcome by votes."""
    election = claim.election
    ranks = {votes: rank for rank, votes in enumerate(sorted(set(election.approvals)), 1)}
    several = max(election.capacities) > 1  # otherwise only the order counts, and ranks keep that exactly
    scores = np.array([votes if several else ranks[votes] for votes in election.approvals], float)
    seats = filled(np.zeros(len(scores), np.int64), election, claim.costs, claim.limit, scores, order)
    return replace(claim, k=int(seats.sum()), seats=tuple(seats.tolist()))


def preferences(claim: Claim, other: Claim) -> tuple[Fraction, Fraction]:
    """Count the voters who gain if the other claim's outcome replaces this one's, and those who lose."""
    changes = list(zip(claim.election.counts, claim.utilities, other.utilities))
    gain = sum(count for count, before, after in changes if after > before)
    loss = sum(count for count, before, after in changes if after < before)
    return Fraction(gain, claim.election.scale), Fraction(loss, claim.election.scale)


def compared(result: Result, deadline: Deadline) -> Result:
    """Return the outcome by votes if it is the better one, and otherwise this result."""
    claim, order, verdict = result.claim, Order("earlier"), ""
    rival = by_votes(claim, order)
    gain, loss = preferences(claim, rival) if rival.seats != claim.seats else (0, 0)
    if gain > loss:
        proved = decide(rival, Effort(WORK, deadline), solver=False)
        if (verdict := proved.verdict) == "core":
            why = Kind.BY_VOTES(gain=f"{float(gain):,.15g}", loss=f"{float(loss):,.15g}")
            ties = tie_notes(rival, order, lambda other: by_votes(claim, other).seats)
            return replace(proved, method="weak", notes=(why, *ties, *unwanted_notes(rival)))
    notes = [Kind.COMPARISON_CUT()] if verdict == "unknown" and not deadline.left else []
    if claim.budget and unspent_notes(claim) and (spent := rival.cost(rival.seats)) > claim.cost(claim.seats):
        notes.append(
            Kind.VOTES_REJECTED(
                spent=money(claim.election, claim.budget.money(spent)), reason=REASONS[verdict]
            )
        )
    return replace(result, notes=(*result.notes, *notes))
