"""The case distinction of the eight-voter theorem, at one fractional point.

The point has a column for each partly chosen candidate, given as a mask of voters, and values strictly
between 0 and 1 that sum to a whole budget κ. Its floor h holds each voter's utility rounded down.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import floor, lcm

from flint import fmpq_mat

from nashcore_cli.check.prices import Vector
from nashcore_cli.elections.results.result import Branch
from nashcore_cli.errors import NoVerdict
from nashcore_cli.search.propose import Prover, Region

# Eliminating the equations multiplies a denominator by a 0/1 determinant of order at most 8, so by at most
# 56. The witness's denominator then stays under the checker's 2³¹.
RESOLUTION = 30_000_000


def _witness(equations: list[list[int]], point: Sequence[float]) -> tuple[Vector, int]:
    """A rational point close to this one that meets the equations (coefficients, then value) exactly."""
    reduced, rank = fmpq_mat(equations).rref()
    exact = [Fraction(round(value * RESOLUTION), RESOLUTION) for value in point]
    for entries in reduced.tolist()[:rank]:
        *row, value = (Fraction(int(entry.p), int(entry.q)) for entry in entries)
        if any(row):
            exact[row.index(Fraction(1))] += value - sum(a * x for a, x in zip(row, exact))
    denominator = lcm(*(value.denominator for value in exact))
    return tuple(int(value * denominator) for value in exact), denominator


def round_point(
    supports: Sequence[int], point: Sequence[float], prices: Sequence[float], tolerance: float = 1e-6
) -> tuple[Branch, tuple[int, ...]]:
    """Return the case of the theorem that applies, and the κ columns that it chooses. `prices` is the paper's
    α, with one entry for each voter.

    A utility within `tolerance` of a whole number counts as that number.
    """
    voters, columns, budget = range(len(prices)), range(len(supports)), round(sum(point))
    rows = [[support >> voter & 1 for support in supports] for voter in voters]
    utilities = [sum(a * x for a, x in zip(row, point)) for row in rows]
    levels = tuple(floor(utility + tolerance) for utility in utilities)
    surplus = [utility - level for utility, level in zip(utilities, levels)]
    usable: dict[int, tuple[int, ...]] = {}  # B(h), with a committee for each
    for chosen in combinations(columns, budget):
        short = [v for v in voters for _ in range(levels[v] - sum(rows[v][c] for c in chosen))]
        if not short:
            return "implementable", chosen
        if len(short) == 1:
            usable.setdefault(short[0], chosen)
    whole = [voter for voter in voters if surplus[voter] < tolerance]
    for voter in whole:
        if voter in usable:
            return "tight", usable[voter]
    equations = [[1] * len(supports) + [budget], *([*rows[voter], levels[voter]] for voter in whole)]
    record = Prover(Region(tuple(supports), budget, levels, *_witness(equations, point), True)).certificate()
    if record is None:
        raise NoVerdict("the point's region has no certificate")

    def margin(option: tuple[int, int]) -> float:
        """G_i at this point. An adaptive certificate shows that one of its voters has it positive."""
        voter = option[0]
        return budget / len(prices) * (1 - prices[voter]) - prices[voter] * surplus[voter]

    _, mask = max(zip(record.voters, record.committees), key=margin)
    return "fixed" if record.kind == "fixed" else "adaptive", tuple(c for c in columns if mask >> c & 1)
