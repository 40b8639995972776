"""An exact core check for a few distinct ballots, coalition by coalition.

Equal ballots gain together, so coalitions are sets of distinct ballots. One that affords t seats must
give each member one approved seat more than she has. That is impossible if one member alone needs more
than t seats or more than she approves. It is also impossible if, at any prices α ≥ 0, the needs are worth
more than the t seats that are worth most to the coalition. The proof of the eight-voter theorem shows
that the Nash prices rule out every coalition in one of these ways.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from nashcore_cli.elections.exact.claim import Claim, utilities
from nashcore_cli.elections.exact.weights import common_denominator
from nashcore_cli.errors import FalseClaim

MAX_BALLOTS = 8


def best_value(claim: Claim, prices: dict[int, int], seats: int) -> int:
    """The most that this many seats are worth to the ballots in `prices`."""
    values = [0] * len(claim.seats)
    for ballot, price in prices.items():
        for c in claim.election.ballots[ballot]:
            values[c] += price
    total = 0
    for value, capacity in sorted(zip(values, claim.election.eligible), reverse=True):
        taken = min(seats, capacity)
        total, seats = total + taken * value, seats - taken
    return total


def check_prices(claim: Claim, prices: Sequence[Fraction]) -> None:
    """Raise FalseClaim unless the prices, one for each distinct ballot, rule out every coalition."""
    election = claim.election
    if claim.budget:
        raise FalseClaim("prices are a proof for seats, and not for costs")
    if not len(prices) == len(election.ballots) <= MAX_BALLOTS or min(prices) < 0:
        raise FalseClaim(f"there is not one nonnegative price for each of at most {MAX_BALLOTS} ballots")
    scale = common_denominator(prices)
    needs = [utility + 1 for utility in claim.utilities]
    approved = utilities(election, election.eligible)
    for size in range(1, len(prices) + 1):
        for group in combinations(range(len(prices)), size):
            seats = sum(election.counts[b] for b in group) // claim.quota  # no fewer than it affords
            if any(needs[b] > min(seats, approved[b]) for b in group):
                continue
            own = {b: int(prices[b] * scale) for b in group}
            if sum(own[b] * needs[b] for b in group) <= best_value(claim, own, seats):
                numbers = ", ".join(str(b + 1) for b in group)
                raise FalseClaim(f"the prices do not rule out the coalition of ballots {numbers}")
