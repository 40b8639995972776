"""What `elect` and `check_committee` return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.payments import Payments
from nashcore_cli.elections.model import Election, Seats

Verdict = Literal["core", "blocked", "unknown"]
Proof = Literal["weights", "payments", "prices", "enumeration", "solver", "deviation"]
Branch = Literal["reduction", "implementable", "tight", "fixed", "adaptive"]


@dataclass(frozen=True)
class Result:
    """A committee, a verdict on it, and the evidence. `proof` says which of the later fields is that."""

    claim: Claim = field(repr=False)
    method: Literal["weak", "rounding", "check"]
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
    def exact(self) -> bool:
        """The verdict was established in exact arithmetic, and does not rest on a solver's word."""
        return self.proof not in (None, "solver")

    @property
    def margin(self) -> Fraction | None:
        """A lower bound on how far the largest load stays under the quota, as a share of the quota."""
        return 1 - max(self.loads) if self.loads else None

    @property
    def deviation(self) -> tuple[str, ...]:
        """What the blocking group would choose."""
        return self.election.members(self.blocking_seats)

    @property
    def blocking_voters(self) -> Fraction:
        return Fraction(sum(self.election.counts[ballot] for ballot in self.blockers), self.election.scale)
