"""Certificates for the few regions that need a stored multiplier or several voters.

This is plain Python on the checker's own exact functions, and the checker has the last word on each.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import combinations
from operator import mul, sub
from typing import TYPE_CHECKING, NamedTuple

from nashcore_cli.check import margins
from nashcore_cli.check.certificate import Record, check_record
from nashcore_cli.check.margins import Multiplier, Number
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector
from nashcore_cli.check.region import check_witness
from nashcore_cli.errors import FalseClaim

if TYPE_CHECKING:
    from nashcore_cli.search.glop import MultiplierProposer

Stored = dict[tuple[Vector, int], Multiplier]  # by numerators and denominator


class Region(NamedTuple):
    """A row of a shard of regions."""

    supports: Vector
    kappa: int
    floor: Vector
    witness: Vector
    witness_denominator: int
    unresolved: bool


class Rules(NamedTuple):
    convention: bool  # allow a margin of exactly 0 only where the paper's count of fixed certificates does
    solver: bool  # allow stored multipliers


class Rounding(NamedTuple):
    """A committee that leaves one voter short by one."""

    voter: int
    committee: int
    gains: Vector


class Prover:
    """Searches for the certificate of one region."""

    def __init__(self, region: Region) -> None:
        self.region, self.rows, self.budget = region, len(region.floor), region.kappa
        self.matrix = Matrix(region.supports, self.rows)
        self.surplus = check_witness(self.matrix, self.budget, *region[2:5])

    @cached_property
    def _proposer(self) -> "MultiplierProposer":
        from nashcore_cli.search.glop import MultiplierProposer

        return MultiplierProposer(self.matrix, self.budget, self.region.floor)

    def roundings(self) -> Iterator[Rounding]:
        for committee in range(1 << self.matrix.columns):
            if committee.bit_count() == self.budget:
                utilities = [(pattern & committee).bit_count() for pattern in self.matrix.patterns]
                gains = tuple(map(sub, utilities, self.region.floor))
                if min(gains) == -1 and gains.count(-1) == 1:
                    yield Rounding(gains.index(-1), committee, gains)

    def best_multiplier(self, weights: list[int], scale: int) -> Stored:
        proposal = self._proposer.propose(weights, scale)
        if proposal is None:
            return {}
        return {proposal: margins.multiplier(self.matrix, self.budget, self.region.floor, *proposal)}

    def _holds(
        self,
        rays: list[Vector],
        margin: tuple[Callable[[Vector], Number], Vector, Vector],
        rules: Rules,
        stored: Stored,
    ) -> bool:
        """Is the margin (allowance, members, gains) positive? Adds the multipliers it needs to `stored`."""
        allowance, members, gains = margin

        def sign(vertex: Vector, multipliers: Stored) -> int:
            bounds = margins.bounds(vertex, members, gains, list(multipliers.values()))
            if (
                rules.convention
            ):  # the second is the box bound, and under the convention only P has coalitions
                bounds = (
                    (value, strict and k == 1 and len(members) > 1)
                    for k, (value, strict) in enumerate(bounds)
                )
            return margins.sign(allowance(vertex), bounds)

        signs = []
        for vertex in (ray for ray in rays if ray[-1]):
            found = sign(vertex, stored)
            at_witness = sum(vertex[j] * self.surplus[j] for j in members)
            if (
                found < 1
                and rules.solver
                and at_witness <= allowance(vertex) * self.region.witness_denominator
            ):
                best = self.best_multiplier(
                    [vertex[j] * (j in members) for j in range(self.rows)], vertex[-1]
                )
                if sign(vertex, best) > found:
                    found = sign(vertex, best)
                    stored.update(best)
            if found < 0:
                return False
            signs.append(found)
        zeros_allowed = int(self.matrix.columns == self.rows - 1) if rules.convention else len(signs)
        return 1 in signs and signs.count(0) <= zeros_allowed

    def singletons_hold(self, chosen: tuple[Rounding, ...], rules: Rules, stored: Stored) -> bool:
        voters = tuple(rounding.voter for rounding in chosen)
        allowance = margins.singleton_allowance(self.rows, self.budget, voters)
        return self._holds(self.matrix.rays, (allowance, voters, chosen[0].gains), rules, stored)

    def coalitions_hold(self, rounding: Rounding, rules: Rules, stored: Stored) -> bool:
        rays, gains = self.matrix.rays, rounding.gains
        if rules.convention and len(rays) > 1:  # a 0 that the checker passes over may break the convention
            slacks = [(ray, sum(map(mul, ray, gains))) for ray in rays if ray[-1]]
            cheap = {j for ray, slack in slacks for j in range(self.rows) if ray[j] * (gains[j] + 1) <= slack}
            others = sorted(cheap - {rounding.voter})
            coalitions = self._doubtful_by_convention((rounding.voter,), others, gains)
        else:
            coalitions = margins.doubtful_coalitions(rays, rounding.voter, gains, [])
        for members in coalitions:
            domain = margins.saturated_domain(rays, self.budget, members, gains)
            margin = (margins.coalition_allowance(members, gains), members, gains)
            if domain and not self._holds(domain, margin, rules, stored):
                return False
        return True

    def _doubtful_by_convention(self, smaller: Vector, others: list[int], gains: Vector) -> Iterator[Vector]:
        for place, added in enumerate(others):
            members = (*smaller, added)
            margin = (margins.coalition_allowance(members, gains), members, gains)
            if not self._holds(self.matrix.rays, margin, Rules(convention=True, solver=False), {}):
                yield members
                yield from self._doubtful_by_convention(members, others[place + 1 :], gains)

    def _accepted(self, kind: str, chosen: tuple[Rounding, ...], stored: Stored) -> Record | None:
        voters, committees, _ = zip(*chosen)
        numerators = tuple(entry for entries, _ in stored for entry in entries)
        denominators = tuple(denominator for _, denominator in stored)
        record = Record(*self.region[:5], kind, voters, committees, numerators, denominators)
        try:
            check_record(self.matrix, record)
        except FalseClaim:
            return None
        return record

    def tight(self) -> Record | None:
        for rounding in self.roundings():
            stored = self.best_multiplier([int(j == rounding.voter) for j in range(self.rows)], 1)
            if record := self._accepted("tight", (rounding,), stored):
                return record
        return None

    def fixed(self, rules: Rules) -> Record | None:
        hopeless = set()  # G depends on the voter alone
        for rounding in self.roundings():
            stored: Stored = {}
            if rounding.voter in hopeless or not self.singletons_hold((rounding,), rules, stored):
                hopeless.add(rounding.voter)
            elif self.coalitions_hold(rounding, rules, stored) and (
                record := self._accepted("fixed", (rounding,), stored)
            ):
                return record
        return None

    def adaptive(self, solver: bool) -> Record | None:
        """The fewest voters, two at least, whose committees pass P and whose G sum to a positive."""
        rules = Rules(convention=False, solver=solver)
        needs: dict[Rounding, Stored] = {}
        for rounding in sorted(self.roundings()):
            stored: Stored = {}
            if all(other.voter != rounding.voter for other in needs) and self.coalitions_hold(
                rounding, rules, stored
            ):
                needs[rounding] = stored
        for size in range(2, len(needs) + 1):
            for chosen in combinations(needs, size):
                stored = {key: mu for rounding in chosen for key, mu in needs[rounding].items()}
                if self.singletons_hold(chosen, rules, stored) and (
                    record := self._accepted("adaptive", chosen, stored)
                ):
                    return record
        return None

    def certificate(self) -> Record | None:
        """Fixed by the paper's convention, else adaptive, else fixed by the checker's wider rule."""
        if not self.region.unresolved:
            return self.tight()
        return (
            self.fixed(Rules(convention=True, solver=True))
            or self.adaptive(solver=False)
            or self.adaptive(solver=True)
            or self.fixed(Rules(convention=False, solver=True))
        )
