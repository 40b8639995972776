"""The seven-row lemma, `lem:bv-ca-seven`, on one unresolved region.

For all prices α and every f with a surplus on all of B(h), some i in B(h) must have
α_i δ_i < (κ/n)(1 - α_i), and α_i δ_i < α_j (1 - δ_j) for each j ≠ i. The index may depend on α and f.

So a counterexample has, for each i in B(h), one of n *failures*. At fixed α each failure is linear in f, and
a search over the choices with exact linear programs finds a counterexample or shows that there is none. Over
an open segment of prices, a failure is affine in α. If it is at least 0 somewhere inside, it is more than 0
at an end or at least 0 at both. The same search over these alternatives can only find too many points; where
it finds one, the segment is halved.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import lcm
from operator import mul

from flint import fmpq_mat

from nashcore_cli.audit.exact import Form, System
from nashcore_cli.audit.records import record_name
from nashcore_cli.errors import FalseClaim, NoVerdict

Prices = tuple[Fraction, ...]
Alternative = tuple[list[Form], list[Form]]  # forms that are at least 0, and forms that are more
MAX_HALVINGS = 12


class Region:
    """Forms are in (x, t), where f = x/t."""

    def __init__(self, record: Sequence[int], rows: int) -> None:
        supports, self.budget, floor = record[: -rows - 2], record[-rows - 2], record[-rows - 1 : -1]
        self.rows, self.columns = rows, len(supports)
        self.matrix = [[support >> row & 1 for support in supports] for row in range(rows)]
        self.surplus = [[*line, -level] for line, level in zip(self.matrix, floor)]  # δ_i
        self.room = [[*(-a for a in line), level + 1] for line, level in zip(self.matrix, floor)]  # 1 - δ_i
        shortfalls = [
            [max(0, level - sum(line[j] for j in committee)) for line, level in zip(self.matrix, floor)]
            for committee in combinations(range(self.columns), self.budget)
        ]
        self.usable = sorted({shortfall.index(1) for shortfall in shortfalls if sum(shortfall) == 1})

    def all_surplus(self) -> System | None:
        """The points of the open region for which alternative (a) fails."""
        total = [*[1] * self.columns, -self.budget]
        cube = [[*(-int(j == k) for j in range(self.columns)), 1] for k in range(self.columns)]
        return System.positive(self.columns + 1).requiring(
            [total, [-a for a in total], *self.surplus],
            [*cube, *self.room, *(self.surplus[i] for i in self.usable)],
        )

    def price_vertices(self) -> list[Prices]:
        vertices = set()
        for basis in combinations(range(self.rows), self.columns):
            square = fmpq_mat([self.matrix[row] for row in basis]).transpose()
            if square.det() != 0:
                solution = square.solve(fmpq_mat([[1]] * self.columns)).entries()
                prices = {row: Fraction(int(x.p), int(x.q)) for row, x in zip(basis, solution)}
                vertices.add(tuple(prices.get(row, Fraction(0)) for row in range(self.rows)))
        return sorted(vertex for vertex in vertices if min(vertex) >= 0)

    def failures(self, voter: int, prices: Prices) -> list[Form]:
        """The left side less the right side of each of the voter's n inequalities, in whole numbers."""
        unit = lcm(*(price.denominator for price in prices))
        whole = [int(price * unit) for price in prices]
        loss = [whole[voter] * a for a in self.surplus[voter]]
        alone = [self.rows * a for a in loss]
        alone[-1] -= self.budget * (unit - whole[voter])
        others = (j for j in range(self.rows) if j != voter)
        return [alone, *([a - whole[j] * b for a, b in zip(loss, self.room[j])] for j in others)]


def _alternatives(region: Region, voter: int, ends: Sequence[Prices]) -> Iterator[Alternative]:
    for forms in zip(*(region.failures(voter, prices) for prices in ends)):
        yield list(forms), []
        if len(ends) > 1:
            yield from (([], [form]) for form in forms)


def _holds(alternative: Alternative, point: Form) -> bool:
    weak, strict = ([sum(map(mul, form, point)) for form in forms] for forms in alternative)
    return all(value >= 0 for value in weak) and all(value > 0 for value in strict)


def _all_fail(system: System, failures: Sequence[Sequence[Alternative]]) -> Form | None:
    """A solution with a failure for each voter. It branches on a voter who has none at the current point."""
    for alternatives in failures:
        if not any(_holds(alternative, system.point) for alternative in alternatives):
            for alternative in alternatives:
                if (narrower := system.requiring(*alternative)) and (point := _all_fail(narrower, failures)):
                    return point
            return None
    return system.point


def _check_prices(region: Region, system: System, ends: Sequence[Prices], halvings: int, name: str) -> None:
    """At one price vector, or strictly between two."""
    point = _all_fail(system, [list(_alternatives(region, voter, ends)) for voter in region.usable])
    if point is None:
        return
    if len(ends) == 1:
        shares = " ".join(str(Fraction(x, point[-1])) for x in point[:-1])
        raise FalseClaim(f"{name} fails at the prices {' '.join(map(str, ends[0]))} and the point {shares}")
    if not halvings:
        raise NoVerdict(f"{name} is undecided after {MAX_HALVINGS} halvings of the price segment")
    middle = tuple((a + b) / 2 for a, b in zip(*ends))
    for part in ([middle], [ends[0], middle], [middle, ends[1]]):
        _check_prices(region, system, part, halvings - 1, name)


def check_rounding(record: Sequence[int], rows: int) -> None:
    """Alternative (a) or (b) holds at all prices and all points of this region of an admissible matrix."""
    region, name = Region(record, rows), f"the rounding lemma on the region {record_name(record, rows)}"
    if system := region.all_surplus():
        if region.columns < rows - 1 or not all(map(any, region.matrix)):
            raise NoVerdict(f"{name} is undecided: its prices are not a point or a segment")
        _check_prices(region, system, region.price_vertices(), MAX_HALVINGS, name)
