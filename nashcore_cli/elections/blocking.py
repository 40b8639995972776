"""Searches for a committee by which some group blocks. Whatever they find is recounted exactly."""

import numpy as np

from nashcore_cli.elections.exact.claim import Claim, utilities
from nashcore_cli.elections.model import Seats
from nashcore_cli.elections.sparse import Approvals, Deadline, Integers, coarse_counts
from nashcore_cli.elections.weak import NOISE, supports
from nashcore_cli.errors import NoVerdict

GREEDY_STARTS = 20
MAX_APPROVALS = 2_000_000  # in the CP-SAT model


def greedy_deviation(claim: Claim, approvals: Approvals, deadline: Deadline) -> Seats | None:
    """Try one candidate alone. Then add a strong loser to the committee, and drop the least missed seats."""
    seats, levels = np.array(claim.seats), np.array(claim.utilities)

    def blocks(deviation: Integers) -> bool:
        share = approvals.shares @ (approvals.utilities(deviation) > levels)
        plausible = share * (claim.k + claim.droop) >= deviation.sum() * (1 - NOISE)
        return bool(plausible and claim.blockers(tuple(deviation.tolist())))

    alone = 1 * (np.arange(len(seats)) == approvals.support(levels == 0).argmax())
    if blocks(alone):
        return tuple(alone.tolist())
    strength = np.where(seats < approvals.capacities, supports(approvals, seats, np.ones(len(seats))), 0)
    for added in np.argsort(-strength, kind="stable")[: min(GREEDY_STARTS, np.count_nonzero(strength))]:
        deviation = seats + (np.arange(len(seats)) == added)
        while deviation.sum() > 1 and deadline.left:
            missed = approvals.support(approvals.utilities(deviation) == levels + 1)
            deviation[np.where(deviation > 0, missed, np.inf).argmin()] -= 1
            if blocks(deviation):
                return tuple(deviation.tolist())
    return None


def solver_deviation(claim: Claim, deadline: Deadline) -> Seats | None:
    """A deviation, or None on CP-SAT's word that there is none. Raises NoVerdict if time runs out."""
    from ortools.sat.python.cp_model import CpModel, LinearExpr

    from nashcore_cli.elections.cpsat import solve

    election, k = claim.election, claim.k
    if sum(map(len, election.ballots)) > MAX_APPROVALS:
        raise NoVerdict(f"the search for a blocking group takes at most {MAX_APPROVALS:,} approvals")
    counts, total = coarse_counts(election, election.total, (1 << 58) // (k + 1))  # sums stay below 2⁶²
    model = CpModel()
    chosen = [model.new_int_var(0, min(capacity, k), "") for capacity in election.capacities]
    size = model.new_int_var(1, k, "")
    model.add(LinearExpr.sum(chosen) == size)
    joins, money = [], []
    approved = utilities(election, election.capacities)
    for ballot, count, level, most in zip(election.ballots, counts, claim.utilities, approved):
        if not deadline.left:
            raise NoVerdict("time ran out")
        if level < min(most, k):
            joins.append(model.new_bool_var(""))
            money.append(count * (k + claim.droop))
            model.add(LinearExpr.sum([chosen[c] for c in ballot]) >= (level + 1) * joins[-1])
    model.add(LinearExpr.weighted_sum(joins, money) >= total * size + int(claim.droop))
    deviation = solve(model, chosen, deadline)
    if deviation is not None and not claim.blockers(deviation):
        raise NoVerdict("the solver's blocking group fails the exact recount")
    return deviation
