"""What `elect` and `check_committee` return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.payments import Payments
from nashcore_cli.elections.exact.saved import UTILITIES
from nashcore_cli.elections.exact.tree import Step
from nashcore_cli.elections.model import Election, Seats

Verdict = Literal["core", "blocked", "unknown"]
Proof = Literal["weights", "payments", "prices", "enumeration", "tree", "solver", "deviation"]
Branch = Literal["reduction", "implementable", "tight", "fixed", "adaptive"]


def margin(claim: Claim, loads: Sequence[Fraction]) -> Fraction | None:
    """Return how far the largest load stays under its price, as a share of that price. With costs a winner's
    load may equal its price, so then only the losers count.
    """
    counted = [
        load
        for c, load in enumerate(loads)
        if not (claim.budget and claim.is_full(c)) and c not in claim.election.excluded
    ]
    return 1 - max(counted) if counted else None


@dataclass(frozen=True)
class Result:
    """A committee, the verdict on it, and the evidence.

    - `committee` has the members' ids, once for each seat, and `k` is the number of seats.
    - `verdict` is "core", "blocked" or "unknown", and `exact` says whether it is proved exactly.
    - `proof` names the kind of evidence, and so the field that holds it: `weights`, `payments`, `prices`,
      `tree` or `deviation`. With weights, `margin` is 1 minus the largest load over the quota.
    - If the committee is blocked, `deviation` has the ids that the group would choose. `blocking_voters` is
      the group's size, and `blocking_share` its share of all voters.
    - With costs there are also `budget`, `spent`, `utility` and `deviation_cost`.
    - `notes` has what a user should know beside the verdict.
    """

    claim: Claim = field(repr=False)
    method: Literal["weak", "rounding", "payments", "check"]
    verdict: Verdict
    proof: Proof | None
    weights: dict[str, Fraction] = field(default_factory=dict)
    payments: Payments = field(default=(), repr=False)
    prices: Sequence[Fraction] = ()  # for each distinct ballot
    loads: Sequence[Fraction] = field(default=(), repr=False)  # upper bounds, as shares of the quota
    blocking_seats: Seats = field(default=(), repr=False)
    blockers: Sequence[int] = field(default=(), repr=False)  # places in `election.ballots`
    branch: Branch | None = None
    notes: tuple[str, ...] = ()
    tree: Sequence[Step] = field(default=(), repr=False)

    @property
    def election(self) -> Election:
        return self.claim.election

    @property
    def k(self) -> int:
        return self.claim.k

    @property
    def committee(self) -> tuple[str, ...]:
        return self.election.members(self.claim.seats)

    @property
    def utility(self) -> str | None:
        """What a voter gains by, in words. It is None if the claim is about k seats."""
        return UTILITIES[self.claim.by_cost] if self.claim.budget else None

    @property
    def budget(self) -> Fraction | None:
        """The budget in money. It is None if the claim is about k seats, as are `spent`, `deviation_cost` and
        `blocking_share`.
        """
        return self._money(self.claim.limit)

    @property
    def spent(self) -> Fraction | None:
        return self._money(self.claim.cost(self.claim.seats))

    @property
    def deviation_cost(self) -> Fraction | None:
        return self._money(self.claim.cost(self.blocking_seats))

    @property
    def blocking_share(self) -> Fraction | None:
        """The blocking group's part of the budget."""
        return self._money(self.claim.limit * self.blocking_voters / self.election.voters)

    def _money(self, cost: int | Fraction) -> Fraction | None:
        return self.claim.budget.money(cost) if self.claim.budget else None

    @property
    def exact(self) -> bool:
        """The verdict was established in exact arithmetic, and does not rest on a solver's word."""
        return self.proof not in (None, "solver")

    @property
    def margin(self) -> Fraction | None:
        """A lower bound on how far the largest load stays under the quota, as a share of the quota."""
        return margin(self.claim, self.loads)

    @property
    def deviation(self) -> tuple[str, ...]:
        """What the blocking group would choose."""
        return self.election.members(self.blocking_seats)

    @property
    def blocking_voters(self) -> Fraction:
        return Fraction(sum(self.election.counts[ballot] for ballot in self.blockers), self.election.scale)
