"""What is claimed: no group of voters blocks this committee.

A group S blocks by a nonempty committee T if each voter of S approves more seats of T than of the given
committee, and S can afford T: |S| ≥ |T|·n/k under the Hare quota, |S| > |T|·n/(k+1) under Droop's.
A candidate holds at most as many seats as its capacity. Voters count with their weights.

With a budget b, seats have costs, and S can afford T if it is not empty and |S| ≥ cost(T)·n/b. A voter still
counts the seats that she approves, whatever they cost, unless the claim is `by_cost`: then she adds up their
costs. The committee itself may cost more than b.

T never holds an excluded candidate. The committee may, and then its voters have that candidate all the same.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from nashcore_cli.elections.model import Budget, Election, Seats
from nashcore_cli.errors import FalseClaim, NoVerdict

MAX_ENUMERATION = 1_000_000  # deviations times (distinct ballots + candidates)


def utilities(election: Election, values: Seats) -> list[int]:
    """For each ballot, the sum of its candidates' values."""
    value = values.__getitem__
    return [sum(map(value, ballot)) for ballot in election.ballots]


@dataclass(frozen=True)
class Claim:
    election: Election
    k: int  # with a budget, it is only the number of members
    seats: Seats
    droop: bool = False
    budget: Budget | None = None
    by_cost: bool = False

    def __post_init__(self) -> None:
        if self.limit < 1 or not self.within_capacities(self.seats):
            raise FalseClaim("k or the budget is not positive, or the committee exceeds a capacity")
        if len(self.costs) != len(self.seats) or min(self.costs) < 0:
            raise FalseClaim("there is not one nonnegative cost for each candidate")
        if self.budget and self.droop:
            raise FalseClaim("the Droop quota is not defined for costs")
        if self.by_cost and not self.budget:
            raise FalseClaim("utility by cost needs a budget")
        if sum(self.seats) > self.k:
            raise FalseClaim(f"the committee has {sum(self.seats)} members, but k is {self.k}")

    def within_capacities(self, seats: Seats) -> bool:
        capacities = self.election.capacities
        return len(seats) == len(capacities) and all(0 <= x <= h for x, h in zip(seats, capacities))

    @cached_property
    def costs(self) -> tuple[int, ...]:
        """Without a budget, each seat costs 1."""
        return self.budget.costs if self.budget else (1,) * len(self.seats)

    @cached_property
    def values(self) -> tuple[int, ...]:
        """What a seat of each candidate is worth to a voter who approves it."""
        return self.costs if self.by_cost else (1,) * len(self.seats)

    @property
    def limit(self) -> int:
        """What all voters together can spend."""
        return self.budget.limit if self.budget else self.k

    def cost(self, seats: Seats) -> int:
        return sum(x * cost for x, cost in zip(seats, self.costs))

    @cached_property
    def quota(self) -> Fraction:
        """The price of a seat that costs 1, in the unit of `election.counts`."""
        return Fraction(self.election.total, self.limit + self.droop)

    def affords(self, money: int | Fraction, seats: int = 1) -> bool:
        """Say whether a group with this much weight can pay for seats whose total cost is `seats`. An empty
        group affords nothing, not even what is free.
        """
        if money <= 0:
            return False
        return money > seats * self.quota if self.droop else money >= seats * self.quota

    def is_full(self, candidate: int) -> bool:
        return self.seats[candidate] == self.election.capacities[candidate]

    def worth(self, seats: Seats) -> list[int]:
        """For each ballot, what these seats are worth to it."""
        return utilities(self.election, tuple(x * value for x, value in zip(seats, self.values)))

    @cached_property
    def utilities(self) -> list[int]:
        return self.worth(self.seats)

    def blockers(self, deviation: Seats) -> list[int]:
        """Return the ballots that prefer this deviation, provided that together they can afford it. Otherwise
        return an empty list.
        """
        if not self.within_capacities(deviation) or any(deviation[c] for c in self.election.excluded):
            return []
        pairs = enumerate(zip(self.worth(deviation), self.utilities))
        group = [ballot for ballot, (after, before) in pairs if after > before]
        money = sum(self.election.counts[ballot] for ballot in group)
        return group if self.affords(money, self.cost(deviation)) else []


def deviations(claim: Claim) -> Iterator[Seats]:
    """Yield every committee of 1 to k seats, smallest first. Raise NoVerdict if there are too many."""
    if claim.budget:
        raise NoVerdict("deviations are listed by their size, which a budget does not bound")
    capacities = claim.election.eligible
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
    """Return a smallest committee by which some group blocks. If there is none, the claim is proved."""
    return next(filter(claim.blockers, deviations(claim)), None)
