"""Conditions 5 and 6: a surplus vanishes, or the margins G and P are positive, on the whole region.

Both rest on one bound. For any vectors c and μ, and every f in the open region, with δ = Af - h,

    c·δ  =  (c - μ)·δ + (Aᵀμ)·f - μ·h  ≤  Σ max(0, c_j - μ_j) + top_κ(Aᵀμ) - μ·h,

because 0 ≤ δ < 1, and 0 < f < 1 with Σf = κ. For the same reasons it is strict if some c_j > μ_j, or if
Aᵀμ is not constant. Each margin is an *allowance* minus c·δ, where c is α on a set of voters.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import compress
from operator import mul
from typing import NamedTuple

from flint import fmpq

from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector, bits, section
from nashcore_cli.errors import FalseClaim

Number = int | fmpq
Bound = tuple[Number, bool]  # an upper bound on c·δ, and whether it is strict


class Multiplier(NamedTuple):
    numerators: Vector  # of μ
    denominator: int
    offset: int  # the numerator of top_κ(Aᵀμ) - μ·h
    uneven: bool  # Aᵀμ is not constant


def multiplier(
    matrix: Matrix, budget: int, floor: Vector, numerators: Vector, denominator: int
) -> Multiplier:
    if denominator <= 0:
        raise FalseClaim(f"a multiplier has the denominator {denominator}")
    loads = sorted([sum(compress(numerators, bits(support, matrix.rows))) for support in matrix.supports])
    offset = sum(loads[-budget:]) - sum(map(mul, numerators, floor))
    return Multiplier(numerators, denominator, offset, loads[0] != loads[-1])


def bound(weights: list[int], mu: Multiplier, scale: int) -> Bound:
    """The bound above for c = weights/scale, times `scale`."""
    excess = sum([max(0, c * mu.denominator - m * scale) for c, m in zip(weights, mu.numerators)])
    return fmpq(excess + scale * mu.offset, mu.denominator), excess > 0 or mu.uneven


def check_tight(rows: int, voter: int, multipliers: list[Multiplier]) -> None:
    """δ_i = 0 on the whole region: with c = e_i, some stored μ gives a bound of at most 0."""
    unit = [int(j == voter) for j in range(rows)]
    if not any(bound(unit, mu, 1)[0] <= 0 for mu in multipliers):
        raise FalseClaim(f"no multiplier shows that voter {voter + 1} is tight")


def bounds(vertex: Vector, members: Vector, gains: Vector, stored: list[Multiplier]) -> Iterator[Bound]:
    """Bounds on Σ α_j·δ_j over `members`, times w. `gains` is Az - h for any committee of size κ."""
    yield sum(map(mul, vertex, gains)), False  # the slack bound, μ = α: κ - α·h = α·(Az - h)
    box = sum([vertex[j] for j in members])
    yield box, box > 0  # the box bound, μ = 0
    for mu in stored:
        yield bound([vertex[j] * (j in members) for j in range(len(gains))], mu, vertex[-1])


def sign(allowance: Number, upper_bounds: Iterator[Bound]) -> int:
    """1 if some bound shows allowance - c·δ > 0; else 0 if one shows ≥ 0; else -1."""
    best = -1
    for value, strict in upper_bounds:
        if value < allowance or (strict and value == allowance):
            return 1
        if value == allowance:
            best = 0
    return best


def positive(
    rays: list[Vector],
    allowance: Callable[[Vector], Number],
    members: Vector,
    gains: Vector,
    stored: list[Multiplier],
) -> bool:
    """A margin, affine in α, is positive on an open domain if it is ≥ 0 at all vertices and > 0 at one.

    A ray with w = 0 raises only the prices of zero rows, where δ and the gain are 0: it lowers no margin.
    """
    best = 0
    for ray in rays:
        found = sign(allowance(ray), bounds(ray, members, gains, stored)) if ray[-1] else 0
        if found < 0:
            return False
        best = max(best, found)
    return best == 1


@cache
def threshold(rows: int, budget: int, size: int, deficit: int) -> fmpq:
    """The paper's λ(κ, s, a), for n rows: a member of a blocking coalition has a price above it."""
    shares = [(seats, seats * size // rows + deficit) for seats in range(budget, budget + rows)]
    return min([fmpq(1, size)] + [fmpq(seats, rows * share) for seats, share in shares if share > 0])


def saturated_domain(rays: list[Vector], budget: int, members: Vector, gains: Vector) -> list[Vector]:
    """The rays of the prices with α_j > λ for all members; none if there are no such prices.

    Each threshold adds a coordinate s ≥ 0 just before w, and the equation q·α_j - p·w = s, for λ = p/q.
    """
    limits = [threshold(len(gains), budget, len(members), -gains[j]) for j in members]
    cuts = [(j, int(limit.p), int(limit.q)) for j, limit in zip(members, limits)]
    if not all(any(q * ray[j] > p * ray[-1] for ray in rays) for j, p, q in cuts):
        return []  # the usual case, seen without cutting
    for j, p, q in cuts:
        values = [q * ray[j] - p * ray[-1] for ray in rays]
        if max(values) <= 0:
            return []
        slack_ray = (0,) * (len(rays[0]) - 1) + (1, 0)
        rays = section([(*ray[:-1], 0, ray[-1]) for ray in rays] + [slack_ray], [*values, -1])
    return rays


def singleton_allowance(rows: int, budget: int, voters: Vector) -> Callable[[Vector], Number]:
    """Σ G_i = Σ (κ/n)·(1 - α_i) - Σ α_i·δ_i. This is its first sum, times w."""
    return lambda vertex: fmpq(budget * sum(vertex[-1] - vertex[i] for i in voters), rows)


def coalition_allowance(members: Vector, gains: Vector) -> Callable[[Vector], Number]:
    """P = Σ α_j·((Az)_j - h_j + 1) - Σ α_j·δ_j. This is its first sum, times w."""
    return lambda vertex: sum([vertex[j] * (gains[j] + 1) for j in members])


def doubtful_coalitions(
    rays: list[Vector], voter: int, gains: Vector, stored: list[Multiplier]
) -> Iterator[Vector]:
    """The coalitions S ∋ i, |S| ≥ 2, except those whose P is shown positive on the whole price domain.

    Every other voter adds a positive term to P, so a coalition that passes takes its supersets with it.
    Most voters pass at once, because their own term exceeds the slack bound at every vertex.
    """
    slacks = [(ray, sum(map(mul, ray, gains))) for ray in rays if ray[-1]]
    cheap = {j for ray, slack in slacks for j, gain in enumerate(gains) if ray[j] * (gain + 1) <= slack}
    pending: list[tuple[Vector, list[int]]] = [((voter,), sorted(cheap - {voter}))]
    while pending:
        smaller, others = pending.pop()
        for place, added in enumerate(others):
            members = (*smaller, added)
            if not positive(rays, coalition_allowance(members, gains), members, gains, stored):
                yield members
                pending.append((members, others[place + 1 :]))


def check_margins(
    rays: list[Vector], budget: int, voters: Vector, gains: list[Vector], stored: list[Multiplier]
) -> None:
    """Σ G_i > 0 over the voters, and for each one's committee P > 0 wherever a coalition is saturated."""
    if not positive(rays, singleton_allowance(len(gains[0]), budget, voters), voters, gains[0], stored):
        raise FalseClaim("the margin G is not shown to be positive")
    for voter, gain in zip(voters, gains):
        for members in doubtful_coalitions(rays, voter, gain, stored):
            domain = saturated_domain(rays, budget, members, gain)
            if domain and not positive(domain, coalition_allowance(members, gain), members, gain, stored):
                names = "".join(str(j + 1) for j in sorted(members))
                raise FalseClaim(f"the margin P of coalition {names} is not shown to be positive")
