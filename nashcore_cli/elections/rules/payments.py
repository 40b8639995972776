"""The rule of payments, which always ends with an outcome in the core. `formal/general/` proves in Coq that
such moves end; the idea is from the preprints that docs/explanation/coq.md credits.

Each candidate has three levels just under its price: `low`, `middle` and `high`. A loser whose supporters'
reserves pass `high` is added. A winner whose useful offers fall under `low` is offered more, or is dropped if
they cannot reach `middle`. When neither applies, the payments and reserves are a certificate. If the winners
then cost too much, the levels move closer to the prices and the moves go on. They fit at the latest when
every `low` is above the cost times n/(b+1), for n voters and a budget or a number of seats b.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import count, repeat, takewhile
from math import ceil, inf, log10
from random import Random

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.payments import Payments, check_payments, seat_price
from nashcore_cli.elections.model import Budget, Election, Seats
from nashcore_cli.elections.results.remarks import unwanted_notes
from nashcore_cli.elections.results.result import Result
from nashcore_cli.elections.rules.filling import filled
from nashcore_cli.elections.rules.offers import Plan
from nashcore_cli.elections.rules.ties import Order, tie_notes
from nashcore_cli.elections.search.sparse import Approvals, Deadline, Integers
from nashcore_cli.errors import FalseClaim, NoVerdict

FIRST_GAP = Fraction(1, 5)  # how far `low` is under the price, as a share of it
FINEST_GAP = 1e-9  # that floats resolve
FLOAT_ROUNDS = 100_000
PATIENCE = 100  # rounds at one gap, before the plan is shaken
SHAKES = 30  # after so many, only the plain moves are made, which are known to end
_LOWERED = Fraction(1), Fraction(1, 2), Fraction(0)


def _shares(gap: Fraction) -> list[Fraction]:
    """Return `low`, `middle` and `high` as shares of the price."""
    return [1 - gap * part / 3 for part in (3, 2, 1)]


class _Rule:
    def __init__(self, empty: Claim, deadline: Deadline) -> None:
        self.empty, self.election, self.deadline = empty, empty.election, deadline
        self.approvals = Approvals.of(self.election)
        self.priced = np.array([0 < cost <= empty.limit for cost in empty.costs])  # the others need no moves
        self.free = np.where([cost == 0 for cost in empty.costs], self.approvals.capacities, 0)

    def coins(self) -> int:
        """Return so many coins for a voter that rounding is small beside the last gap that may be needed."""
        total, limit, slots = self.election.total, self.empty.limit, sum(self.election.capacities) + 1
        return 1 << (10**5 * slots**2 * (limit + 1) ** 2 * (total if self.empty.droop else 1)).bit_length()

    def _round(self, plan: Plan, levels: list[np.ndarray], order: Order) -> bool:
        """Review every winner, and then add losers while some can be. Say whether anything moved."""
        low, middle, high = levels
        moved = False
        for number, (c, _, _) in list(plan.winners.items()):
            moved |= plan.review(number, low[c], middle[c], high[c])
        while self.deadline.left:
            supports = plan.supports()
            wanted = self.priced & (plan.seats < self.approvals.capacities) & (supports > high)
            if not wanted.any():
                return moved
            ratios = np.zeros(len(wanted))
            ratios[wanted] = supports[wanted] / high[wanted]
            plan.add(c := order.best(ratios), high[c])
            moved = True
        raise NoVerdict(f"{self.election.source}: time ran out before the rule of payments ended")

    def _settle(self, plan: Plan, shares: Iterable[Sequence[Fraction]], order: Order, rounds: float) -> bool:
        """Move at these three shares of each candidate's price. Say whether the moves ended in so many
        rounds.
        """
        unit = seat_price(self.empty) * Fraction(plan.money)
        amounts = [[cost * unit * share for share in three] for cost, three in zip(self.empty.costs, shares)]
        levels = list(
            np.array(
                [list(map(int if plan.whole else float, three)) for three in amounts], plan.offers.dtype
            ).T
        )
        plan.limit(levels[-1])
        return any(
            not self._round(plan, levels, order) for _ in takewhile(lambda done: done < rounds, count())
        )

    def _shake(self, plan: Plan, gap: Fraction, attempt: int, order: Order) -> None:
        """Get out of a tug of war. Winners who cannot all be paid take money from one another in steps as
        small as the gap. With some prices raised, and the levels far apart, one of them soon gives way. The
        prices then come down again by stages.
        """
        chance, spread = Random(attempt), FIRST_GAP
        raised = [2 * chance.random() if attempt else 2 for _ in self.empty.costs]
        while spread > gap / 16:
            shares = (
                [share * (1 + spread * (Fraction(up) - less)) for share, less in zip(_shares(gap), _LOWERED)]
                for up in raised
            )
            self._settle(plan, shares, order, PATIENCE)
            spread /= 4

    def run(self, order: Order, coins: int | None) -> tuple[Plan, Fraction] | None:
        """Move until the winners fit. Return the plan and its gap, or None if floats cannot finish."""
        plan, gap, shakes = Plan(self.election, self.approvals, coins), FIRST_GAP, 0
        while coins or gap > FINEST_GAP:
            if not self._settle(
                plan,
                repeat(_shares(gap)),
                order,
                PATIENCE if shakes < SHAKES else inf if coins else FLOAT_ROUNDS,
            ):
                if shakes >= SHAKES:
                    return None
                self._shake(plan, gap, shakes, order)
                shakes += 1
            elif self.empty.cost(tuple(plan.seats.tolist())) <= self.empty.limit:
                return plan, gap
            else:
                gap /= 4
        return None

    def seats(self, plan: Plan, order: Order) -> Integers:
        empty, popular = self.empty, self.approvals.support(1.0)
        return filled(plan.seats + self.free, self.election, empty.costs, empty.limit, popular, order)

    def payments(self, plan: Plan, gap: Fraction, seats: Integers) -> Payments:
        """Share a candidate's payments among its seats, and round them down. That raises a reserve by less
        than the gap between `high` and the price.
        """
        most = int(self.approvals.utilities(seats).max()) + 1
        unit = 10 ** (ceil(log10(12 * most**2 * gap.denominator)))
        fraction = cache(lambda amount: Fraction(amount, unit))
        found: list[dict[int, Fraction]] = [{} for _ in self.election.ballots]
        for c, rows, paid in plan.by_candidate():
            share = (
                paid * unit // (plan.money * int(seats[c]))
                if plan.whole
                else paid * (unit * (1 - 1e-13) / seats[c])
            )
            for row, amount in zip(rows.tolist(), map(int, share.tolist())):
                if amount:
                    found[row][c] = fraction(amount)
        return found

    def result(self, order: Order, coins: int | None) -> Result | None:
        if not (ended := self.run(order, coins)):
            return None
        seats = self.seats(ended[0], order)
        claim = replace(
            self.empty, k=int(seats.sum()) if self.empty.budget else self.empty.k, seats=tuple(seats.tolist())
        )
        payments = self.payments(*ended, seats)
        try:
            return Result(
                claim,
                "payments",
                "core",
                "payments",
                payments=payments,
                loads=check_payments(claim, payments),
            )
        except FalseClaim:
            return None


def elect_payments(
    election: Election, k: int, deadline: Deadline, *, droop: bool = False, budget: Budget | None = None
) -> Result:
    """Return k seats, or an outcome within the budget, with payments that have passed the exact check."""
    rule = _Rule(Claim(election, k, (0,) * len(election.candidates), droop, budget), deadline)
    for coins in (None, rule.coins()):
        if result := rule.result(order := Order(), coins):
            break
    else:
        raise NoVerdict(f"{election.source}: the payments that were found failed the exact check")

    def again(other: Order) -> Seats | None:
        with suppress(NoVerdict):
            if ended := rule.run(other, coins):
                return tuple(rule.seats(ended[0], other).tolist())
        return None

    ties = tie_notes(result.claim, order, again)
    return replace(result, notes=(*ties, *(unwanted_notes(result.claim) if budget else ())))
