"""Price domains, as the extreme rays of the cone {(α, w) ≥ 0 : Aᵀα = w·1}.

A ray holds the prices α at positions 0 … rows-1 and the scale w at position `rows`. Rays with w > 0 are
the vertices α/w of the closed price domain; the others belong to zero rows. Each column is one step of
the double-description method, and the cones of a matrix's prefixes are kept for the next matrix.

Sizes: the supports of extreme rays form an antichain, so ten coordinates allow at most 252 rays. Cut by
nine thresholds, a domain of at most five dimensions and 18 facets has at most 210 vertices, by the upper
bound theorem. Uncut rays are minors of a 0/±1 matrix of order at most nine, so below 3⁹ by Hadamard.
"""

import math

import numpy as np

from nashcore_cli.jit import Array, Scratch, inner
from nashcore_cli.search import MAX_ROWS

MAX_RAYS = 256
CONE = np.dtype(
    [
        ("rays", np.int64, (MAX_RAYS, 2 * MAX_ROWS + 2)),  # with room for a slack a voter
        ("nonzero", np.int64, MAX_RAYS),  # each ray's support, as a mask
        ("values", np.int64, MAX_RAYS),  # a linear form on each ray
        ("count", np.int64),
    ]
)
CHAIN = np.dtype([("columns", np.int64, MAX_ROWS), ("depth", np.int64)])


@inner
def adjacent(cone: Scratch, first: int, second: int) -> bool:
    """Two rays span a face when no third has its support within theirs."""
    outside = ~(cone.nonzero[first] | cone.nonzero[second])
    inside = 0
    for ray in range(cone.count):
        inside += (cone.nonzero[ray] & outside) == 0
    return inside == 2


@inner
def section(cone: Scratch, result: Scratch, width: int) -> None:
    """Intersect `cone` with the hyperplane on which its `values` vanish."""
    count = 0
    for first in range(cone.count):
        above = cone.values[first]
        if above == 0:
            for k in range(width):
                result.rays[count, k] = cone.rays[first, k]
            result.nonzero[count] = cone.nonzero[first]
            count += 1
        if above <= 0:
            continue
        for second in range(cone.count):
            below = cone.values[second]
            if below >= 0 or not adjacent(cone, first, second):
                continue
            divisor = 0
            for k in range(width):
                result.rays[count, k] = above * cone.rays[second, k] - below * cone.rays[first, k]
                if divisor != 1:
                    divisor = math.gcd(divisor, result.rays[count, k])
            if divisor > 1:
                for k in range(width):
                    result.rays[count, k] //= divisor
            result.nonzero[count] = cone.nonzero[first] | cone.nonzero[second]
            count += 1
    result.count = count


@inner
def price_cone(cones: Array, chain: Scratch, supports: Array, rows: int) -> Scratch:
    """The cone of a matrix. `cones[k]` keeps that of its first k columns, which `chain` records."""
    if cones[0].count == 0:
        cones[0].count = rows + 1
        for k in range(rows + 1):
            cones[0].rays[k, k] = 1
            cones[0].nonzero[k] = 1 << k
    shared = 0
    while shared < min(chain.depth, len(supports)) and chain.columns[shared] == supports[shared]:
        shared += 1
    for column in range(shared, len(supports)):
        cone = cones[column]
        for ray in range(cone.count):
            value = -cone.rays[ray, rows]
            for voter in range(rows):
                value += cone.rays[ray, voter] * (supports[column] >> voter & 1)
            cone.values[ray] = value
        section(cone, cones[column + 1], rows + 1)
        chain.columns[column] = supports[column]
    chain.depth = len(supports)
    return cones[len(supports)]


def new_cones() -> tuple[Array, Array]:
    """Scratch for `price_cone`: the cones of the prefixes, and the chain."""
    return np.zeros(MAX_ROWS + 1, CONE), np.zeros(1, CHAIN)


@inner
def transpose(supports: Array, patterns: Array) -> None:
    """Write each voter's mask of columns. Rows beyond the matrix's come out as zero rows."""
    for voter in range(MAX_ROWS):
        pattern = 0
        for column in range(len(supports)):
            pattern |= (supports[column] >> voter & 1) << column
        patterns[voter] = pattern
