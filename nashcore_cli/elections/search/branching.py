"""Branch and bound over the deviations. It ends with a group that blocks, or a tree that rules all out."""

from dataclasses import replace
from math import gcd

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.tree import Step, check_tree, most_steps, root_seats
from nashcore_cli.elections.model import Seats
from nashcore_cli.elections.search.node_bounds import SLACK, Case, best_bound, is_closed
from nashcore_cli.elections.search.sparse import Approvals, Deadline, prices
from nashcore_cli.errors import FalseClaim, NoVerdict

MAX_CELLS = 20_000_000  # distinct ballots times candidates
NODE_WORK, CELL_WORK, SEAT_WORK = 400_000, 40, 300  # of a node, with its exact check
MAX_LISTED = 10_000_000  # weights in all leaves, so that the saved result stays a readable size


def _root(claim: Claim, approvals: Approvals) -> Case:
    free, seats = map(np.array, root_seats(claim))
    needs = (approvals.utilities(np.array(claim.seats) - free) + 1).astype(np.int64)
    approves = approvals.matrix.T.astype(bool).toarray(order="C")
    candidates = np.arange(len(seats)), seats, prices(claim), np.ones(len(seats))
    case = Case((), 0.0, False, *candidates, approves, needs, approvals.shares)
    if claim.by_cost:  # in whole numbers, which floats hold exactly up to 2⁵³
        unit = gcd(*claim.costs) or 1
        needs = np.array([level // unit + 1 for level in claim.utilities], float)
        values = np.array([cost // unit for cost in claim.costs], float)
        case = replace(case, needs=needs, values=values, coin=1 / min(unit, 1 << 60))
    return case.settled()


def _child(case: Case, row: int, taken: bool) -> Case:
    seats = case.seats.copy()
    seats[row] = seats[row] - 1 if taken else 0
    if taken:
        chosen = (*case.chosen, int(case.candidates[row]))
        needs = case.needs - case.approves[row] * (1 if case.values is None else case.values[row])
        case = replace(case, chosen=chosen, surplus=case.surplus - case.prices[row], needs=needs)
    return replace(case, seats=seats).settled()


def grow_tree(
    claim: Claim, approvals: Approvals, deadline: Deadline, checking: Deadline | None = None
) -> tuple[Seats | None, list[Step]]:
    """Return a deviation that blocks, or else None and a tree that rules out all of them. Either has passed
    the exact check. Raise NoVerdict if time or space runs out. The exact check may go on until
    `checking`, which by default is the same deadline.
    """
    most, free = most_steps(claim), root_seats(claim)[0]
    if len(claim.election.ballots) * len(claim.seats) > MAX_CELLS:
        raise NoVerdict("the election is too large for the tree search")
    steps: list[Step] = []
    waiting, listed = [_root(claim, approvals)], 0
    while waiting:
        if not deadline.left:
            raise NoVerdict("time ran out")
        if len(steps) >= most or listed > MAX_LISTED:
            raise NoVerdict("the tree grew past its limit")
        case = waiting.pop()
        deadline.spend(
            NODE_WORK + CELL_WORK * case.approves.size + SEAT_WORK * int(np.count_nonzero(case.approves))
        )
        if case.joined and case.surplus > -SLACK:
            deviation = tuple(x + case.chosen.count(c) for c, x in enumerate(free))
            if claim.blockers(deviation):
                return deviation, []
        if not len(case.needs) or case.surplus + case.shares.sum() < -SLACK:
            steps.append(())
        elif is_closed(case, bound := best_bound(case)):
            steps.append(tuple(bound.weights.astype(int).tolist()))
            listed += len(bound.weights)
        else:
            row, case = int(bound.loads.argmax()), replace(case, weights=bound.weights)
            steps.append(int(case.candidates[row]))
            waiting += [_child(case, row, False), _child(case, row, True)]
    try:
        check_tree(claim, steps, lambda: not (checking or deadline).left)
    except FalseClaim as error:
        raise NoVerdict(f"the tree that was found failed the exact check: {error}") from None
    return None, steps
