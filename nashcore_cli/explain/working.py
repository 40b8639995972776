"""The margins of a certificate, written out. Every number comes from the functions of `check.margins`."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from nashcore_cli.check import margins
from nashcore_cli.check.certificate import Record, stored_multipliers
from nashcore_cli.check.margins import Multiplier, Number
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector
from nashcore_cli.errors import NoVerdict
from nashcore_cli.explain.question import Committee, Point, Question
from nashcore_cli.explain.simplex import fraction


class Corner(NamedTuple):
    """A margin, allowance - c·δ, at one vertex of a price domain."""

    prices: Point
    allowance: Fraction
    bound: Fraction  # the best upper bound on c·δ
    source: str  # slack, box, or a stored multiplier: μ1, μ2 …
    strict: bool

    @property
    def margin(self) -> Fraction:
        return self.allowance - self.bound


class Coalition(NamedTuple):
    members: Vector
    thresholds: Point | None  # λ for each member; None if P is positive without them
    corners: list[Corner]  # none if no prices pass the thresholds


class Working(NamedTuple):
    singleton: list[Corner]  # of G, summed over the voters
    coalitions: list[list[Coalition]]  # of P, for each voter

    def least_singleton(self) -> Fraction:
        return min(corner.margin for corner in self.singleton)

    def least_coalition(self) -> Fraction | None:
        found = (corner.margin for listed in self.coalitions for one in listed for corner in one.corners)
        return min(found, default=None)


def prices_of(ray: Vector, rows: int) -> Point:
    return tuple(Fraction(entry, ray[-1]) for entry in ray[:rows])


def _corners(
    rays: list[Vector],
    allowance: Callable[[Vector], Number],
    members: Vector,
    gains: Vector,
    stored: list[Multiplier],
) -> list[Corner]:
    if rays and not margins.positive(rays, allowance, members, gains, stored):
        raise NoVerdict("a margin of this certificate cannot be written out as positive")
    sources = ["slack", "box", *(f"μ{number}" for number in range(1, len(stored) + 1))]
    corners = []
    for ray in (ray for ray in rays if ray[-1]):
        options = zip(margins.bounds(ray, members, gains, stored), sources, strict=True)
        (value, strict), source = min(options, key=lambda option: (option[0][0], not option[0][1]))
        allowed, bound = fraction(allowance(ray)) / ray[-1], fraction(value) / ray[-1]
        corners.append(Corner(prices_of(ray, len(gains)), allowed, bound, source, strict))
    return corners


def _coalitions(
    matrix: Matrix, budget: int, committee: Committee, stored: list[Multiplier]
) -> Iterator[Coalition]:
    """Every coalition with the short voter, except the supersets of one with P > 0 at all prices."""
    gains, (voter,) = committee.gains, committee.short
    others = [j for j in range(matrix.rows) if j != voter]
    settled: list[set[int]] = []
    for size in range(1, matrix.rows):
        for group in combinations(others, size):
            if any(smaller.issubset(group) for smaller in settled):
                continue
            members = tuple(sorted((voter, *group)))
            allowance = margins.coalition_allowance(members, gains)
            domain, limits = matrix.rays, None
            if margins.positive(domain, allowance, members, gains, stored):
                settled.append(set(group))
            else:
                domain = margins.saturated_domain(domain, budget, members, gains)
                limits = tuple(
                    fraction(margins.threshold(matrix.rows, budget, size + 1, -gains[j])) for j in members
                )
            yield Coalition(members, limits, _corners(domain, allowance, members, gains, stored))
        others = [j for j in others if {j} not in settled]


def work_out(matrix: Matrix, record: Record) -> Working:
    """The margins of a fixed or adaptive certificate that the checker has accepted."""
    question, stored = Question(*record[:3]), stored_multipliers(matrix, record)
    committees = [question.committee(columns) for columns in record.committees]
    allowance = margins.singleton_allowance(matrix.rows, record.kappa, record.voters)
    return Working(
        _corners(matrix.rays, allowance, record.voters, committees[0].gains, stored),
        [list(_coalitions(matrix, record.kappa, committee, stored)) for committee in committees],
    )


class Tightness(NamedTuple):
    """δ_i ≤ excess + top - level ≤ 0, by the bound with c = e_i."""

    multiplier: Point  # μ
    excess: Fraction  # Σ max(0, c_j - μ_j)
    top: Fraction  # top_κ(Aᵀμ)
    level: Fraction  # μ·h
    bound: Fraction


def multipliers_of(record: Record) -> list[Point]:
    rows = len(record.floor)
    return [
        tuple(Fraction(entry, denominator) for entry in record.multipliers[k * rows : (k + 1) * rows])
        for k, denominator in enumerate(record.multiplier_denominators)
    ]


def tightness(matrix: Matrix, record: Record) -> Tightness:
    """The best stored multiplier of a tight certificate that the checker has accepted."""
    unit = [int(j == record.voters[0]) for j in range(matrix.rows)]
    bounds = [fraction(margins.bound(unit, mu, 1)[0]) for mu in stored_multipliers(matrix, record)]
    bound, mu = min(zip(bounds, multipliers_of(record)))
    excess = Fraction(sum(max(Fraction(0), c - m) for c, m in zip(unit, mu)))
    top = Fraction(sum(sorted(Question(*record[:3]).loads(mu))[-record.kappa :]))
    return Tightness(mu, excess, top, Fraction(sum(m * h for m, h in zip(mu, record.floor))), bound)
