"""The price domain {α > 0 : Aᵀα = 1} of a matrix, which exists only if the matrix is admissible.

A domain is held as the extreme rays of the cone {(α, w) ≥ 0 : Aᵀα = w·1}, in integers, with w last. A ray
with w > 0 is the vertex α/w. The open domain consists of the positive combinations of all the rays.
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import compress, product
from math import gcd

from flint import fmpz_mat

from nashcore_cli.errors import FalseClaim

Vector = tuple[int, ...]
POWERS = tuple(1 << k for k in range(32))


@cache
def bits(mask: int, width: int) -> Vector:
    if not 0 <= mask < 1 << width:
        raise FalseClaim(f"the mask {mask} has a bit outside 0 … {width - 1}")
    return tuple(mask >> k & 1 for k in range(width))


def section(rays: Sequence[Vector], values: Sequence[int]) -> list[Vector]:
    """The extreme rays of the part of a cone where a linear form, with these values on `rays`, is zero.

    They are the old rays with value zero, and one on each edge whose ends have opposite signs. Two rays
    span an edge exactly when no third has its support within the union of theirs.
    """
    supports = [sum(compress(POWERS, ray)) for ray in rays]
    above = [k for k, value in enumerate(values) if value > 0]
    below = [k for k, value in enumerate(values) if value < 0]
    result = [ray for ray, value in zip(rays, values) if value == 0]
    for up, down in product(above, below):
        union = supports[up] | supports[down]
        if [support | union for support in supports].count(union) == 2:
            rise, fall = values[up], values[down]
            ray = [rise * b - fall * a for a, b in zip(rays[up], rays[down])]
            divisor = gcd(*ray)
            result.append(tuple([entry // divisor for entry in ray]))
    return result


@lru_cache(maxsize=1 << 12)
def price_rays(supports: Vector, rows: int) -> list[Vector]:
    """Add the equations α(column) = w one at a time, starting from the orthant.

    Each must take both signs on the cone so far. Then the new cone still has a strictly positive point,
    and the equation does not follow from the earlier ones.
    """
    if not supports:
        return [bits(1 << k, rows + 1) for k in range(rows + 1)]
    rays, column = price_rays(supports[:-1], rows), bits(supports[-1], rows)
    values = [sum(compress(ray, column)) - ray[-1] for ray in rays]
    if not min(values) < 0 < max(values):
        raise FalseClaim("the matrix lacks full rank or a positive dual")
    return section(rays, values)


@cache
def equation(place: int, support: int, rows: int) -> fmpz_mat:
    """Aᵀ for a square matrix that has this one column and is zero elsewhere."""
    return fmpz_mat([bits(support if k == place else 0, rows) for k in range(rows)])


@cache
def ones(rows: int) -> fmpz_mat:
    return fmpz_mat([[1]] * rows)


def square_price_rays(supports: Vector, rows: int) -> list[Vector]:
    """A square matrix has one ray. Solving Aᵀα = 1 finds it faster than `price_rays`."""
    first, *others = map(equation, range(rows), supports, [rows] * rows)
    try:
        prices, scale = sum(others, first).solve(ones(rows)).numer_denom()  # type: ignore[attr-defined]
    except ZeroDivisionError:
        raise FalseClaim("the matrix lacks full rank") from None
    ray = (*map(int, prices.entries()), int(scale))
    if min(ray) <= 0:
        raise FalseClaim("the matrix lacks a positive dual")
    return [ray]
