"""Weak Nash-core weights for an outcome with costs. Each candidate has a price of its own."""

from fractions import Fraction
from math import floor, log10

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.weights import check_weights
from nashcore_cli.elections.search.seat_weights import NOISE, settle, supports
from nashcore_cli.elections.search.sparse import Approvals, Deadline, Floats, prices
from nashcore_cli.errors import FalseClaim

Weighted = tuple[dict[str, Fraction], list[Fraction]]  # weights, and loads


def _shortened(weight: float, digits: int) -> Fraction:
    """Round to so many significant digits. Decimal places would not do, because a cheap project has a tiny
    weight.
    """
    if weight < 1e-150:
        return Fraction(0)
    unit = 10 ** (digits - 1 - floor(log10(weight)))
    return Fraction(round(weight * unit), unit)


def certify(claim: Claim, approvals: Approvals, weights: Floats) -> Weighted | None:
    """Round these weights to short fractions that pass the exact check. Return them with their loads, or None
    if no rounding passes.
    """
    seats, allowed = np.array(claim.seats), prices(claim) * (1 + NOISE)
    for digits in (2, 3, 4, 5, 6, 8, 10, 13):
        exact = [_shortened(weight, digits) for weight in weights.tolist()]
        rounded = np.array(exact, float)
        if (rounded * supports(approvals, seats, rounded) <= allowed).all():
            try:
                return dict(zip(claim.election.candidates, exact)), check_weights(claim, exact)
            except FalseClaim:
                continue
    return None


def find_weights(claim: Claim, approvals: Approvals, deadline: Deadline) -> Weighted | None:
    """Look for weights that prove a given outcome to be in the core. Larger weights lower the losers' loads,
    so each try holds the winners' loads closer to their prices.
    """
    seats, price = np.array(claim.seats), prices(claim)
    weights, losers = np.ones(len(seats)), seats < approvals.capacities
    for gap in (1e-2, 1e-4, 1e-7):
        weights, support = settle(approvals, seats, weights, price * (1 - gap), gap / 4, deadline)
        if (support <= price * (1 + NOISE))[losers].all() and (found := certify(claim, approvals, weights)):
            return found
    return None
