"""What is claimed: no group of voters blocks this committee.

A group S blocks by a nonempty committee T if each voter of S approves more seats of T than of the given
committee, and S can afford T: |S| ≥ |T|·n/k under the Hare quota, |S| > |T|·n/(k+1) under Droop's.
A candidate holds at most as many seats as its capacity. Voters count with their weights.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from nashcore_cli.elections.model import Election, Seats
from nashcore_cli.errors import FalseClaim, NoVerdict

MAX_ENUMERATION = 1_000_000  # deviations times (distinct ballots + candidates)


def utilities(election: Election, values: Seats) -> list[int]:
    """For each ballot, the sum of its candidates' values."""
    value = values.__getitem__
    return [sum(map(value, ballot)) for ballot in election.ballots]


@dataclass(frozen=True)
class Claim:
    election: Election
    k: int
    seats: Seats
    droop: bool = False

    def __post_init__(self) -> None:
        if self.k < 1 or not self.within_capacities(self.seats):
            raise FalseClaim("k is not positive, or the committee exceeds a capacity")
        if sum(self.seats) > self.k:
            raise FalseClaim(f"the committee has {sum(self.seats)} members, but k is {self.k}")

    def within_capacities(self, seats: Seats) -> bool:
        capacities = self.election.capacities
        return len(seats) == len(capacities) and all(0 <= x <= h for x, h in zip(seats, capacities))

    @cached_property
    def quota(self) -> Fraction:
        """The price of a seat, in the unit of `election.counts`."""
        return Fraction(self.election.total, self.k + self.droop)

    def affords(self, money: int | Fraction, seats: int = 1) -> bool:
        return money > seats * self.quota if self.droop else money >= seats * self.quota

    def is_full(self, candidate: int) -> bool:
        return self.seats[candidate] == self.election.capacities[candidate]

    @cached_property
    def utilities(self) -> list[int]:
        return utilities(self.election, self.seats)

    def blockers(self, deviation: Seats) -> list[int]:
        """The ballots that prefer this deviation, if together they can afford it; else none."""
        if not self.within_capacities(deviation):
            return []
        pairs = enumerate(zip(utilities(self.election, deviation), self.utilities))
        group = [ballot for ballot, (after, before) in pairs if after > before]
        return group if self.affords(sum(self.election.counts[b] for b in group), sum(deviation)) else []


def deviations(claim: Claim) -> Iterator[Seats]:
    """Every committee of 1 to k seats, smallest first. Raises NoVerdict at once if there are too many."""
    capacities = claim.election.capacities
    allowed = MAX_ENUMERATION // (len(claim.election.ballots) + len(capacities))
    found: list[Seats] = [()]
    for capacity in capacities:
        longer: list[Seats] = []
        for start in found:
            longer += [(*start, x) for x in range(min(capacity, claim.k - sum(start)) + 1)]
            if len(longer) > allowed:
                raise NoVerdict("the election is too large to try every deviation")
        found = longer
    return iter(sorted(found[1:], key=sum))


def first_deviation(claim: Claim) -> Seats | None:
    """A smallest committee by which some group blocks. None proves the claim."""
    return next(filter(claim.blockers, deviations(claim)), None)
