"""Look for the weights that prove a committee of k seats to be in the core.

`exact/weights.py` defines weights and loads, and decides whether those found here are a proof.
"""

from fractions import Fraction
from itertools import count

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.weights import check_weights
from nashcore_cli.elections.search.sparse import Approvals, Deadline, Floats, Integers
from nashcore_cli.errors import FalseClaim

MAX_SWEEPS = 20_000
NOISE = 1e-11  # a load this close to the quota may be a tie


def supports(approvals: Approvals, seats: Integers, weights: Floats) -> Floats:
    """Return each candidate's support s_c, which is Σ 1/(φ_v + 1) over the voters who approve it."""
    return approvals.support(1 / (approvals.utilities(weights * seats) + 1))


def settle(
    approvals: Approvals,
    seats: Integers,
    weights: Floats,
    aim: float | Floats,
    slack: float,
    deadline: Deadline,
) -> tuple[Floats, Floats]:
    """Set each full winner's weight to min(1, aim/s_c) until none moves by more than `slack`."""
    full = seats == approvals.capacities
    weights = np.where(full, weights, 1.0)
    for sweep in count():
        support = supports(approvals, seats, weights)
        deadline.spend(approvals.work)
        target = np.divide(aim, support, out=np.ones(len(seats)), where=full & (support > aim))
        if (np.abs(weights - target) <= slack * target).all() or sweep == MAX_SWEEPS or not deadline.left:
            break
        weights = target
    return weights, support


def certify(
    claim: Claim, approvals: Approvals, weights: Floats
) -> tuple[dict[str, Fraction], list[Fraction]] | None:
    """Round these weights to short fractions that pass the exact check. Return them with their loads, or None
    if no rounding passes.
    """
    seats, quota = np.array(claim.seats), 1 / (claim.k + claim.droop)
    roundings: list[list[Fraction]] = [
        [Fraction(max(1, round(weight * 10**digits)), 10**digits) for weight in weights.tolist()]
        for digits in (2, 3, 4, 6, 9, 12)
    ]
    if claim.droop:  # there a load may equal the quota
        roundings.append([Fraction(weight).limit_denominator(100) for weight in weights.tolist()])
    wanted = (quota + (weights * supports(approvals, seats, weights)).max()) / 2 * (1 + NOISE)
    for exact in roundings:
        rounded = np.array(exact, float)
        if (rounded * supports(approvals, seats, rounded)).max() <= min(wanted, quota * (1 + NOISE)):
            try:
                return dict(zip(claim.election.candidates, exact)), check_weights(claim, exact)
            except FalseClaim:
                continue
    return None


def find_weights(
    claim: Claim, approvals: Approvals, deadline: Deadline
) -> tuple[dict[str, Fraction], list[Fraction]] | None:
    """Look for weights that prove a given committee to be in the core. Larger weights lower the losers'
    loads, so each try holds the winners' loads closer to the quota.
    """
    seats, quota = np.array(claim.seats), 1 / (claim.k + claim.droop)
    for gap in (1e-2, 1e-4, 1e-7, 0.0)[: 3 + claim.droop]:
        start = np.ones(len(seats))
        weights, support = settle(approvals, seats, start, quota * (1 - gap), gap / 4 + 1e-14, deadline)
        if (weights * support).max() <= quota * (1 + NOISE) and (found := certify(claim, approvals, weights)):
            return found
    return None
