"""Payments that imply the core (Becker, Greger and Peters, arXiv 2609.11912).

Each voter has 1 to spend. She pays p_vc for each seat of an approved winner c and keeps a reserve r_v,
with 0 ≤ p_vc ≤ r_v. A seat's price is its cost times the quota. No seat receives more than its price, and
the reserves of a candidate's supporters stay under the price of a further seat for it.

Suppose S gains by T. Each voter of S approves more new seats of T than seats that T drops, so one reserve
for each new seat and her payments for the kept seats add up to at least 1. Summed over S, |S| is at most
the new seats' reserves plus the kept seats' receipts. There is a new seat, so S cannot afford T.

Under the Droop quota, receipts and reserves need only stay under the price n/(k+1) + 1/(k(k+1)), where the
counts are whole numbers with the sum n. A T that some group affords has at most k seats. So then
|S| < (|T|·n + 1)/(k+1), and a whole number |S| below that is at most |T|·n/(k+1).
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.weights import common_denominator
from nashcore_cli.elections.model import quoted
from nashcore_cli.errors import FalseClaim

Payments = Sequence[Mapping[int, Fraction]]  # for each distinct ballot, what it pays for a winner's seat


def seat_price(claim: Claim) -> Fraction:
    """Return the price of a seat that costs 1, in the unit of `election.counts`."""
    return claim.quota + Fraction(claim.droop, claim.limit * (claim.limit + 1))


def check_payments(claim: Claim, payments: Payments) -> list[Fraction]:
    """Raise FalseClaim unless the payments keep every rule. Return each candidate's load as a share of its
    price: the receipts of a seat if it has no further one, and otherwise its supporters' reserves.
    """
    election = claim.election
    if claim.by_cost:
        raise FalseClaim("payments are no proof for utility by cost")
    if len(payments) != len(election.ballots):
        raise FalseClaim("there is not one set of payments for each distinct ballot")
    scale = common_denominator([amount for paid in payments for amount in paid.values()])
    receipts, reserves = [0] * len(claim.seats), [0] * len(claim.seats)
    for number, (ballot, count, paid) in enumerate(zip(election.ballots, election.counts, payments), 1):
        reserve, amounts = scale, []
        for c, fraction in paid.items():
            if not (c in ballot and claim.seats[c]):
                raise FalseClaim(f"ballot {number} pays for a candidate who is not an approved winner")
            amounts.append(amount := fraction.numerator * (scale // fraction.denominator))
            reserve -= amount * claim.seats[c]
            receipts[c] += count * amount
        if amounts and not 0 <= min(amounts) <= max(amounts) <= reserve:
            raise FalseClaim(f"ballot {number} makes a payment that is negative or exceeds its reserve")
        for c in ballot:
            reserves[c] += count * reserve
    loads = []
    for c, candidate in enumerate(election.candidates):
        price = claim.costs[c] * seat_price(claim)
        received, reserved = Fraction(receipts[c], scale), Fraction(reserves[c], scale)
        if received > price or (claim.droop and received == price):
            raise FalseClaim(f"{quoted(candidate)} receives more than its price")
        wanted = claim.seats[c] < election.eligible[c]
        if wanted and reserved and reserved >= price:
            raise FalseClaim(f"the reserves of the supporters of {quoted(candidate)} afford a seat")
        loads.append(Fraction(reserved if wanted else received, price or 1))
    return loads
