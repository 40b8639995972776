"""Whether a floor's open region is empty, tight or unresolved.

With f = x/t the region is a homogeneous system: x > 0, t - x > 0, Σx = κt, Ax - ht ≥ 0 and (h + 1)t - Ax > 0.
It is unresolved if it stays solvable with Ax - ht > 0 in every usable row.
"""

import numpy as np

from nashcore_cli.audit.groups import SIZES
from nashcore_cli.audit.packed import BITS, entry
from nashcore_cli.audit.simplex import MAX_VARIABLES, SYSTEM, copy, impose_equation, solvable, start
from nashcore_cli.audit.targets import implementable
from nashcore_cli.jit import Array, Scratch, inner
from nashcore_cli.store import MAX_ROWS

EMPTY, TIGHT, UNRESOLVED = range(3)
# The lanes, after those of the variables.
CUBE, FLOOR, CEILING, BUDGET = (MAX_VARIABLES + k * MAX_ROWS for k in range(4))

REGION = np.dtype([("template", SYSTEM), ("system", SYSTEM)])  # the template lacks h and κ


@inner
def start_regions(region: Scratch, supports: Array, rows: int) -> None:
    columns = len(supports)
    start(region.template, columns + 1)
    table = region.template.table
    for column in range(columns):
        edge = table[column + 1]
        edge[CUBE + column], table[columns + 1, CUBE + column], table[0, CUBE + column] = -1, 1, -1
        edge[BUDGET] = 1
        for row in range(rows):
            edge[FLOOR + row] = supports[column] >> row & 1
            edge[CEILING + row] = -edge[FLOOR + row]


@inner
def _has_point(region: Scratch, tree: Scratch, columns: int, budget: int, floor: int, strict: int) -> bool:
    """Whether the region has a point with a surplus in each row of the mask `strict`."""
    copy(region.template, region.system)
    slacks, scale = region.system.table[0], region.system.table[columns + 1]  # at x = 1 and t = 1; t's edge
    for row in range(tree.rows):
        level, degree = entry(floor, row), SIZES[tree.patterns[row]]
        scale[FLOOR + row], slacks[FLOOR + row] = -level, degree - level - (strict >> row & 1)
        scale[CEILING + row], slacks[CEILING + row] = level + 1, level - degree
    scale[BUDGET], slacks[BUDGET] = -budget, columns - budget
    return impose_equation(region.system, BUDGET) and solvable(region.system)


@inner
def classify(region: Scratch, tree: Scratch, columns: int, budget: int, floor: int) -> int:
    """For a nonimplementable floor of the case that `tree` holds."""
    for row in range(tree.rows):
        if entry(floor, row) < budget - columns + SIZES[tree.patterns[row]]:
            return EMPTY  # the columns outside this row hold at most 1 each, so (Af)_i ≥ h_i + 1
    if not _has_point(region, tree, columns, budget, floor, 0):
        return EMPTY
    usable = 0
    for row in range(tree.rows):
        if entry(floor, row) > 0 and implementable(tree, floor - (1 << BITS * row)):
            usable |= 1 << row
    return UNRESOLVED if _has_point(region, tree, columns, budget, floor, usable) else TIGHT
