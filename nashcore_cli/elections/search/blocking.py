"""Searches for a committee by which some group blocks. Whatever they find is recounted exactly."""

import numpy as np

from nashcore_cli.elections.exact.claim import Claim, utilities
from nashcore_cli.elections.exact.tree import root_seats
from nashcore_cli.elections.model import Seats
from nashcore_cli.elections.search.seat_weights import NOISE, supports
from nashcore_cli.elections.search.sparse import Approvals, Deadline, Integers, prices
from nashcore_cli.errors import NoVerdict

GREEDY_STARTS = 20
TINY = 1e-100  # stands for a cost of 0 in a ratio
MAX_APPROVALS = 2_000_000  # in the CP-SAT model
MAX_MONEY = 1 << 24  # what all voters have in that model, before each ballot's part is rounded up


def greedy_deviation(claim: Claim, approvals: Approvals, deadline: Deadline) -> Seats | None:
    """Look quickly for a deviation that blocks. First try one candidate alone. Then add a strong loser to the
    committee, and drop the seats that the fewest voters would miss, one at a time.
    """
    seats, levels = np.minimum(claim.seats, approvals.capacities), np.array(claim.utilities)
    price, free = prices(claim), np.array(root_seats(claim)[0])
    costs = np.maximum(price / price.max(initial=TINY), TINY)  # all 1 without a budget

    def blocks(deviation: Integers) -> bool:
        share = approvals.shares @ (approvals.utilities(deviation) > levels)
        deadline.spend(2 * approvals.work)
        plausible = share >= price @ deviation * (1 - NOISE)
        return bool(plausible and claim.blockers(tuple(deviation.tolist())))

    alone = 1 * (np.arange(len(seats)) == (approvals.support(levels == 0) / costs).argmax())
    if blocks(alone):
        return tuple(alone.tolist())
    strength = np.where(seats < approvals.capacities, supports(approvals, seats, np.ones(len(seats))), 0)
    strength = np.where(price <= 1, strength / costs, 0)
    for added in np.argsort(-strength, kind="stable")[: min(GREEDY_STARTS, np.count_nonzero(strength))]:
        deviation = seats + (np.arange(len(seats)) == added)
        if claim.budget and blocks(deviation := np.maximum(deviation, free)):
            return tuple(deviation.tolist())
        while (deviation - free).sum() > 1 and deadline.left:
            missed = approvals.support(approvals.utilities(deviation) == levels + 1) / costs
            deviation[np.where(deviation > free, missed, np.inf).argmin()] -= 1
            if blocks(deviation):
                return tuple(deviation.tolist())
    return None


def _too_poor(claim: Claim, deviation: Seats, hopeful: list[int]) -> set[int]:
    """Return a group that cannot afford this deviation: all who gain by it, and as many further ballots as
    can join while it stays too poor.
    """
    counts, after = claim.election.counts, utilities(claim.election, deviation)
    group = {ballot for ballot in hopeful if after[ballot] > claim.utilities[ballot]}
    money = sum(counts[ballot] for ballot in group)
    for ballot in sorted(set(hopeful) - group, key=counts.__getitem__):
        money += counts[ballot]
        if claim.affords(money, claim.cost(deviation)):
            break
        group.add(ballot)
    return group


def solver_deviation(claim: Claim, deadline: Deadline) -> Seats | None:
    """A deviation, or None on CP-SAT's word that there is none. Raises NoVerdict if time runs out.

    Each ballot's money is rounded up and each price down, in a unit that keeps the numbers small, so no true
    blocker is lost. A false one fails the recount. Its group is then barred from so many seats, or with costs
    from those seats, and the search goes on.
    """
    from ortools.sat.python.cp_model import CpModel, LinearExpr

    from nashcore_cli.elections.search.cpsat import solve

    election, most_seats = claim.election, tuple(map(sum, zip(*root_seats(claim))))
    k = sum(most_seats) if claim.budget else claim.k
    if sum(map(len, election.ballots)) > MAX_APPROVALS:
        raise NoVerdict(f"the search for a blocking group takes at most {MAX_APPROVALS:,} approvals")
    if claim.by_cost:
        raise NoVerdict("CP-SAT is not asked about utility by cost")
    if not k:
        return None
    if claim.budget:  # what all voters have; the prices of all seats together stay under MAX_MONEY too
        everything = MAX_MONEY // (1 + claim.cost(most_seats) // claim.limit)
    else:  # at the total, nothing is rounded
        everything = min(election.total, MAX_MONEY // (k + 1)) * (k + claim.droop)
    model = CpModel()
    chosen = [model.new_int_var(0, most, "") for most in most_seats]
    size = model.new_int_var(1, k, "")
    model.add(LinearExpr.sum(chosen) == size)
    joins = {}
    for place, (level, most) in enumerate(zip(claim.utilities, utilities(election, most_seats))):
        if not deadline.left:
            raise NoVerdict("time ran out")
        if level < min(most, k):
            joins[place] = model.new_bool_var("")
            approved = LinearExpr.sum([chosen[c] for c in election.ballots[place]])
            model.add(approved >= (level + 1) * joins[place])
    money = [-(-election.counts[b] * everything // election.total) for b in joins]
    if claim.budget:
        rounded = [min(cost, claim.limit) * everything // claim.limit for cost in claim.costs]
        price = LinearExpr.weighted_sum(chosen, rounded)
        model.add(LinearExpr.sum(list(joins.values())) >= 1)
    else:
        price = everything // (k + claim.droop) * size + int(claim.droop)
    model.add(LinearExpr.weighted_sum(list(joins.values()), money) >= price)
    while (deviation := solve(model, chosen, deadline)) is not None:
        if claim.blockers(deviation):
            return deviation
        if not deadline.left:
            raise NoVerdict("time ran out")
        poor, fewer = _too_poor(claim, deviation, list(joins)), []
        for seats, x in zip(chosen, deviation) if claim.budget else [(size, sum(deviation))]:
            if x:
                fewer.append(model.new_bool_var(""))
                model.add(seats + k * fewer[-1] <= x - 1 + k)
        model.add(LinearExpr.sum([*fewer, *(join for b, join in joins.items() if b not in poor)]) >= 1)
    return None
