"""The weak Nash core.

Let 0 < w_c ≤ 1, with w_c = 1 unless all of c's copies are chosen, and let φ_v be the total weight of the
seats that voter v approves. The *load* of c is Σ w_c/(φ_v + 1) over its supporters. If no load affords a
seat, the committee is in the core: a voter who gains by T has φ_v(T) ≥ φ_v + 1, so the loads of T's
seats add up to at least the size of the group.

With a budget, each load is held against the price of its own candidate. A full winner may then have the
weight 0, as a free one must, and a load that equals its price: T also holds a seat that is not chosen and
that the group approves, and the load of that one stays under its price.

An excluded candidate is in no T, so it has no load.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from flint import fmpq

from nashcore_cli.elections.exact.claim import Claim, utilities
from nashcore_cli.elections.model import quoted
from nashcore_cli.errors import BadInput, FalseClaim

PRECISION = 1 << 64
MAX_DENOMINATOR = 10**200


def common_denominator(values: Sequence[Fraction]) -> int:
    result = 1
    for denominator in {value.denominator for value in values}:
        result = lcm(result, denominator)
        if result > MAX_DENOMINATOR:
            raise BadInput("the certificate's common denominator exceeds the limit of 10^200")
    return result


def exact_support(claim: Claim, candidate: int, levels: list[int], scale: int) -> Fraction:
    """Return Σ 1/(φ_v + 1) over the candidate's supporters. The terms are added in pairs, which keeps the
    fractions small until the last steps.
    """
    by_level: Counter[int] = Counter()
    for ballot, count, level in zip(claim.election.ballots, claim.election.counts, levels):
        if candidate in ballot:
            by_level[level] += count
    terms = [fmpq(count * scale, level + scale) for level, count in by_level.items()] or [fmpq(0)]
    while len(terms) > 1:
        terms = [sum(terms[start : start + 2], fmpq(0)) for start in range(0, len(terms), 2)]
    return Fraction(int(terms[0].p), int(terms[0].q))


def overloaded(claim: Claim, candidate: int, load: Fraction) -> bool:
    if claim.budget and claim.is_full(candidate):
        return load > claim.costs[candidate] * claim.quota
    return claim.affords(load, claim.costs[candidate])


def check_weights(claim: Claim, weights: Sequence[Fraction]) -> list[Fraction]:
    """Raise FalseClaim if some load affords a seat. Otherwise return an upper bound on each load, as a share
    of its candidate's price.
    """
    election = claim.election
    if claim.by_cost:
        raise FalseClaim("weights are no proof for utility by cost")
    if len(weights) != len(election.candidates):
        raise FalseClaim("there is not one weight for each candidate")
    for c, weight in enumerate(weights):
        if not (0 < weight <= 1 or (weight == 0 and claim.budget)):
            raise FalseClaim(f"the weight of {quoted(election.candidates[c])} is outside (0, 1]")
        if weight < 1 and not claim.is_full(c):
            raise FalseClaim(f"{quoted(election.candidates[c])} has an unchosen seat and a weight below 1")
    scale = common_denominator(weights)
    levels = utilities(election, tuple(int(w * scale) * x for w, x in zip(weights, claim.seats)))
    sums, unit = [0] * len(weights), scale * PRECISION
    for ballot, count, level in zip(election.ballots, election.counts, levels):
        term = count * unit // (level + scale) + 1  # too large, by at most 1
        for c in ballot:
            sums[c] += term
    loads = []
    for c, weight in enumerate(weights):
        load = Fraction(0) if c in election.excluded else weight * Fraction(sums[c], PRECISION)
        if overloaded(claim, c, load) and not overloaded(claim, c, load - Fraction(len(levels), PRECISION)):
            load = weight * exact_support(claim, c, levels, scale)  # a near tie
        if overloaded(claim, c, load):
            raise FalseClaim(f"the load of {quoted(election.candidates[c])} reaches the quota")
        loads.append(Fraction(load / claim.quota, claim.costs[c] or 1))  # a free candidate has no load
    return loads
