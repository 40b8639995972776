"""The certificates that need no solver: tight at a price vertex, or fixed by the slack and box bounds.

All arithmetic is in integers. A fixed certificate is issued under the paper's convention, which is
stricter than the checker: a margin of exactly 0 counts only from the box bound for P, and at one end of
the price segment when d = n - 1. Whatever is not settled here goes to `propose`.
"""

from functools import cache

import numpy as np

from nashcore_cli.check.margins import threshold
from nashcore_cli.jit import Array, Scratch, inner, kernel, scratch
from nashcore_cli.search import MAX_ROWS
from nashcore_cli.search.cones import CONE, new_cones, price_cone, section, transpose
from nashcore_cli.search.floors import Regions
from nashcore_cli.search.lanes import popcount

# Thresholds have terms below 2¹⁰, so with rays below this a step of `section` stays below 2⁶⁰.
LARGEST_RAY = 1 << 24
WORK = np.dtype(
    [
        ("patterns", np.int64, MAX_ROWS),
        ("gains", np.int64, MAX_ROWS),  # Az - h for the committee at hand
        ("coalitions", np.int64, 1 << MAX_ROWS),
        ("thresholds", np.int64, (MAX_ROWS, MAX_ROWS + 1, MAX_ROWS, 2)),  # by budget, size and gain + 1
        ("rows", np.int64),
        ("budget", np.int64),
        ("zeros_allowed", np.int64),
    ]
)
FOUND = np.dtype(
    [("committee", np.int64), ("voter", np.int64), ("prices", np.int64, MAX_ROWS)]
)  # committee 0 means none; prices only for a tight region


@inner
def deficit_voter(work: Scratch, floor: Array, committee: int) -> int:
    """The one voter whom the committee leaves short, by one; otherwise -1. Fills in the gains."""
    deficit, short = 0, -1
    for voter in range(work.rows):
        gain = popcount(work.patterns[voter] & committee) - np.int64(floor[voter])
        work.gains[voter] = gain
        deficit -= min(gain, 0)
        short = voter if gain < 0 else short
    return short if deficit == 1 else -1


@inner
def slack(work: Scratch, ray: Array) -> int:
    total = 0
    for voter in range(work.rows):
        total += ray[voter] * work.gains[voter]
    return total


@inner
def margin_holds(work: Scratch, cone: Scratch, members: int) -> bool:
    """Is G positive, for a single member, or P, for more?"""
    zeros = positives = 0
    for index in range(cone.count):
        ray = cone.rays[index]
        if ray[work.rows] == 0:
            continue
        box = gained = 0
        for voter in range(work.rows):
            price = ray[voter] * (members >> voter & 1)
            box += price
            gained += price * work.gains[voter]
        if popcount(members) == 1:
            margin = work.budget * (ray[work.rows] - box) - work.rows * min(slack(work, ray), box)
        else:
            margin = 1 if gained == 0 and box > 0 else gained + box - min(slack(work, ray), box)
        if margin < 0:
            return False
        zeros += margin == 0
        positives += margin > 0
    return positives > 0 and zeros <= work.zeros_allowed


@inner
def holds_when_saturated(work: Scratch, cone: Scratch, spare: Array, members: int) -> bool:
    """Cut the domain by each member's threshold, with a slack coordinate each, and test P on the rest."""
    width, side = work.rows + 1, 0
    for voter in range(work.rows):
        if not members >> voter & 1:
            continue
        numerator, denominator = work.thresholds[work.budget, popcount(members), work.gains[voter] + 1]
        lifted, highest = spare[2], 0
        for ray in range(cone.count):
            for k in range(width):
                lifted.rays[ray, k] = cone.rays[ray, k]
                if cone.rays[ray, k] >= LARGEST_RAY:
                    return False
            lifted.rays[ray, width], lifted.nonzero[ray] = 0, cone.nonzero[ray]
            lifted.values[ray] = denominator * cone.rays[ray, voter] - numerator * cone.rays[ray, work.rows]
            highest = max(highest, lifted.values[ray])
        if highest == 0:
            return True  # no price passes the threshold
        for k in range(width + 1):
            lifted.rays[cone.count, k] = k == width
        lifted.nonzero[cone.count], lifted.values[cone.count], lifted.count = 1 << width, -1, cone.count + 1
        width, side = width + 1, 1 - side
        cone = spare[side]
        section(lifted, cone, width)
    return margin_holds(work, cone, members)


@inner
def coalitions_hold(work: Scratch, cone: Scratch, spare: Array, voter: int) -> bool:
    """A coalition that passes on the whole domain is not extended: each further member adds to P."""
    work.coalitions[0], done, count = 0, 0, 1
    while done < count:
        others = work.coalitions[done]
        done += 1
        for added in range(work.rows):
            members = others | 1 << added | 1 << voter
            if added == voter or others >> added or margin_holds(work, cone, members):
                continue
            if not holds_when_saturated(work, cone, spare, members):
                return False
            work.coalitions[count] = others | 1 << added
            count += 1
    return True


@inner
def tight_at_vertex(work: Scratch, cone: Scratch, voter: int, prices: Array) -> bool:
    """A vertex with no slack has α·δ = 0, so δ vanishes wherever it has a positive price."""
    for index in range(cone.count):
        ray = cone.rays[index]
        if ray[voter] > 0 and slack(work, ray) == 0:
            for k in range(work.rows):
                prices[k] = ray[k]
            return True
    return False


@kernel
def _certify(regions: tuple[Array, Array, Array, Array], memory: tuple[Array, ...], found: Array) -> None:
    matrices, budgets, floors, unresolved = regions
    work, spare, cones, chain = memory[0][0], memory[1], memory[2], memory[3][0]
    for index in range(len(matrices)):
        supports, work.budget = matrices[index], budgets[index]
        transpose(supports, work.patterns)
        cone = price_cone(cones, chain, supports, work.rows)
        cheapest = LARGEST_RAY
        for committee in range(1 << len(supports)):
            voter = (
                deficit_voter(work, floors[index], committee) if popcount(committee) == work.budget else -1
            )
            if voter < 0 or cone.rays[0, voter] >= cheapest:
                continue
            if unresolved[index]:
                settled = margin_holds(work, cone, 1 << voter) and coalitions_hold(work, cone, spare, voter)
            else:
                settled = tight_at_vertex(work, cone, voter, found[index].prices)
            if settled:
                found[index].committee, found[index].voter = committee, voter
                cheapest = cone.rays[0, voter]


@cache
def _thresholds(rows: int) -> Array:
    table = np.zeros(WORK["thresholds"].shape, np.int64)
    for budget in range(2, rows - 1):
        for size in range(2, rows + 1):
            for gain in range(-1, budget + 1):
                limit = threshold(rows, budget, size, -gain)
                table[budget, size, gain + 1] = int(limit.p), int(limit.q)
    return table


def easy_certificates(regions: Regions) -> Array:
    """For each region, a committee that settles it. Of several, the first whose voter has the least price:
    that leaves the checker the fewest coalitions to look at."""
    rows = regions.floor.shape[1]
    work = scratch(WORK)
    work["rows"], work["thresholds"] = rows, _thresholds(rows)
    work["zeros_allowed"] = regions.supports.shape[1] == rows - 1
    found = np.zeros(len(regions.budget), FOUND)
    supports, budget, floor, unresolved = (
        np.require(field, requirements=["C", "W"]) for field in regions[:4]
    )
    _certify((supports, budget, floor, unresolved), (work, np.zeros(3, CONE), *new_cones()), found)
    return found
