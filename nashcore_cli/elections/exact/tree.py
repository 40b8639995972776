"""A tree of cases that rules out every deviation T.

A node has put some seats in T and some out. A voter has *joined* if the former already give her more than
the committee does. Otherwise she needs r more of the undecided seats, and is *hopeful* if she approves that
many. At the root the free seats are in, since they harm nobody. Excluded seats, and those beyond the whole
budget, are out.

The tree is a list in preorder. A candidate is a branch: first one more seat of it is in T, and then no more
is. A tuple is a leaf, which closes its node in one of two ways.

An empty one says that the joined and the hopeful together cannot afford the seats that are in.

Any other gives each undecided candidate a weight w > 0. A hopeful voter caps these at the r-th smallest of
her own, and divides them by the sum of her r smallest. Any r of her seats then have *parts* that add up to
at least 1. A seat's load is the sum of its supporters' parts, so below this node

    group − price of T  ≤  joined − price of the seats that are in + Σ max(0, load − price),

summed over the undecided seats. The leaf says that this bound is at most 0. Parts are rounded strictly up,
so a group with a hopeful voter falls short of the price. The joined voters alone are counted apart.

With utility by cost, r is an amount of money, and a seat counts as min(cost, r) seats of its weight would.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from nashcore_cli.elections.exact.claim import Claim, utilities
from nashcore_cli.elections.exact.weights import PRECISION
from nashcore_cli.elections.model import Seats
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict

MAX_STEPS = 200_000
MAX_WORK = 2_000_000_000  # steps times (approved seats on the distinct ballots + candidates)
MAX_SEATS = 20_000_000  # approved seats on the distinct ballots
MAX_WEIGHT = 1 << 16

Step = int | tuple[int, ...]
Hopeful = tuple[tuple[int, ...], int, int]  # a ballot's undecided seats, in order; its need; its count


class Node(NamedTuple):
    undecided: dict[int, int]  # each candidate's seats, in the order of the candidates
    spent: int
    joined: int
    hopeful: list[Hopeful]


def root_seats(claim: Claim) -> tuple[Seats, Seats]:
    """The seats that are in at the root, and those that are undecided."""
    pairs = list(zip(claim.election.eligible, claim.costs))
    free = tuple(0 if cost else capacity for capacity, cost in pairs)
    return free, tuple(min(capacity, claim.limit // cost) if cost else 0 for capacity, cost in pairs)


def most_steps(claim: Claim) -> int:
    seats = sum(utilities(claim.election, root_seats(claim)[1]))
    return 0 if seats > MAX_SEATS else min(MAX_STEPS, MAX_WORK // (seats + len(claim.seats)))


def check_size(claim: Claim, steps: int) -> None:
    if steps > (most := most_steps(claim)):
        raise BadInput(f"the tree has {steps:,} steps; the limit for this election is {most:,}")


def _node(claim: Claim, undecided: dict[int, int], spent: int, joined: int, voters: list[Hopeful]) -> Node:
    joined += sum(count for _, need, count in voters if need <= 0)
    cost = claim.costs.__getitem__
    hopeful = [v for v in voters if 0 < v[1] <= (sum(map(cost, v[0])) if claim.by_cost else len(v[0]))]
    return Node(undecided, spent, joined, hopeful)


def root(claim: Claim) -> Node:
    election, (free, seats) = claim.election, root_seats(claim)
    needs = [before + 1 - after for before, after in zip(claim.utilities, claim.worth(free))]
    ballots = [tuple(c for c in ballot for _ in range(seats[c])) for ballot in election.ballots]
    return _node(
        claim, {c: x for c, x in enumerate(seats) if x}, 0, 0, list(zip(ballots, needs, election.counts))
    )


def child(claim: Claim, node: Node, candidate: int, taken: int) -> Node:
    """Return the node in which one more seat of the candidate is in T (`taken` is 1), or no further one is
    (`taken` is 0).
    """
    decided, voters = taken or node.undecided[candidate], []
    for voter in node.hopeful:
        seats, need, count = voter
        if candidate in seats:
            first = seats.index(candidate)
            voter = seats[:first] + seats[first + decided :], need - taken * claim.values[candidate], count
        voters.append(voter)
    undecided = node.undecided | {candidate: node.undecided[candidate] - decided}
    spent = node.spent + taken * claim.costs[candidate]
    return _node(claim, {c: x for c, x in undecided.items() if x}, spent, node.joined, voters)


def _lightest(weights: list[int], sizes: list[int], need: int) -> tuple[int, int]:
    """Each weight occurs as often as its size. Return the `need`-th smallest, and the sum up to that one."""
    total = 0
    for weight, size in sorted(zip(weights, sizes)):
        if size >= need:
            break
        total, need = total + weight * size, need - size
    return weight, total + weight * need


def closes(claim: Claim, node: Node, leaf: tuple[int, ...]) -> bool:
    """Say whether the leaf shows that no deviation below this node blocks."""
    if not leaf:
        return not claim.affords(node.joined + sum(count for _, _, count in node.hopeful), node.spent)
    if len(leaf) != len(node.undecided) or not all(0 < weight <= MAX_WEIGHT for weight in leaf):
        return False
    voter, price = claim.quota.denominator * PRECISION, claim.quota.numerator * PRECISION  # in one unit
    weights, loads = dict(zip(node.undecided, leaf)), dict.fromkeys(node.undecided, 0)
    for seats, need, count in node.hopeful:
        own = [weights[c] for c in seats]
        sizes = [min(claim.costs[c], need) for c in seats] if claim.by_cost else [1] * len(seats)
        cap, least = _lightest(own, sizes, need)
        part = count * voter // least + 1
        for c, weight, size in zip(seats, own, sizes):
            loads[c] += part * size * (weight if weight < cap else cap)
    excess = sum(max(0, loads[c] - x * claim.costs[c] * price) for c, x in node.undecided.items())
    return node.joined * voter + excess <= node.spent * price and not claim.affords(node.joined, node.spent)


def check_tree(claim: Claim, steps: Sequence[Step], late: Callable[[], bool] = bool) -> None:
    """Raise FalseClaim unless every case of the tree ends in a leaf that closes it. Raise NoVerdict as soon
    as `late()` holds.
    """
    check_size(claim, max(1, len(steps)))
    waiting = [root(claim)]
    for number, step in enumerate(steps, 1):
        if late():
            raise NoVerdict("time ran out during the exact check of the tree")
        if not waiting:
            raise FalseClaim(f"the tree goes on at step {number}, after its last leaf")
        node = waiting.pop()
        if isinstance(step, tuple):
            if not closes(claim, node, step):
                raise FalseClaim(f"the leaf at step {number} of the tree does not rule out its case")
        elif step in node.undecided:
            waiting += [child(claim, node, step, 0), child(claim, node, step, 1)]
        else:
            raise FalseClaim(f"step {number} of the tree branches on a candidate who is already decided")
    if waiting:
        raise FalseClaim("the tree ends before every case has a leaf")
