"""Payments that imply the core (Becker, Greger and Peters, arXiv 2609.11912).

Each voter has 1 to spend. She pays p_vc for each seat of an approved winner c and keeps a reserve r_v,
with 0 ≤ p_vc ≤ r_v. No seat receives more than the quota, and the reserves of a candidate's supporters
do not afford a further seat for it.

Suppose S gains by T. Each voter of S approves more new seats of T than seats that T drops, so one reserve
for each new seat and her payments for the kept seats add up to at least 1. Summed over S, |S| is at most
the new seats' reserves plus the kept seats' receipts. There is a new seat, so S cannot afford T.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.weights import common_denominator
from nashcore_cli.elections.model import quoted
from nashcore_cli.errors import FalseClaim

Payments = Sequence[Mapping[int, Fraction]]  # for each distinct ballot, what it pays for a winner's seat


def check_payments(claim: Claim, payments: Payments) -> list[Fraction]:
    """Returns, as shares of the quota, a full candidate's receipts a seat and any other's reserves."""
    election = claim.election
    if claim.budget:
        raise FalseClaim("payments are a proof for seats, and not for costs")
    if len(payments) != len(election.ballots):
        raise FalseClaim("there is not one set of payments for each distinct ballot")
    scale = common_denominator([amount for paid in payments for amount in paid.values()])
    receipts, reserves = [0] * len(claim.seats), [0] * len(claim.seats)
    for number, (ballot, count, paid) in enumerate(zip(election.ballots, election.counts, payments), 1):
        if not all(c in ballot and claim.seats[c] for c in paid):
            raise FalseClaim(f"ballot {number} pays for a candidate who is not an approved winner")
        amounts = {c: amount.numerator * (scale // amount.denominator) for c, amount in paid.items()}
        reserve = scale - sum(amount * claim.seats[c] for c, amount in amounts.items())
        if not all(0 <= amount <= reserve for amount in amounts.values()):
            raise FalseClaim(f"ballot {number} makes a payment that is negative or exceeds its reserve")
        for c in ballot:
            receipts[c] += count * amounts.get(c, 0)
            reserves[c] += count * reserve
    loads = []
    for c, candidate in enumerate(election.candidates):
        received, reserved = Fraction(receipts[c], scale), Fraction(reserves[c], scale)
        if received > claim.quota:
            raise FalseClaim(f"{quoted(candidate)} receives more than the quota")
        if not claim.is_full(c) and claim.affords(reserved):
            raise FalseClaim(f"the reserves of the supporters of {quoted(candidate)} afford a seat")
        loads.append((received if claim.is_full(c) else reserved) / claim.quota)
    return loads
