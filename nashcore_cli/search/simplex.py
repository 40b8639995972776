"""The exact linear program that decides whether a system of strict inequalities has a point.

It maximises a common slack ε. With f = ε·1 + g and g ≥ 0, the budget gives ε = (κ - Σg)/d, so g = 0 is
dual feasible and the dual simplex method starts at once. The tableau is fraction-free: all entries share
one denominator, and each division is exact.

No overflow: every entry is a minor, of order at most 11, of a matrix with nine 0/±1 columns and two with
entries up to 10. Hadamard's bound makes that less than 11^5.5·100 < 2²⁶, and products less than 2⁵³.
"""

import math

import numpy as np

from nashcore_cli.jit import Array, Scratch, inner
from nashcore_cli.search import MAX_ROWS
from nashcore_cli.search.lanes import eliminate, lowest_bit, popcount

HEIGHT = 3 * MAX_ROWS + 1  # which `eliminate` handles as one vector
GREEDY_PIVOTS = 40  # after these, Bland's rule guarantees an end
TABLEAU = np.dtype(
    [
        # Row r is (entries[d, r] + Σ_j entries[j, r]·nonbasic_j) / denominator. Row 0 is ε; others are ≥ 0.
        ("entries", np.int32, (MAX_ROWS + 1, HEIGHT)),
        ("basic", np.int64, HEIGHT),  # variables below d are the g_j; the others are slacks
        ("nonbasic", np.int64, MAX_ROWS),
        ("height", np.int64),
        ("denominator", np.int64),
        ("point", np.int64, MAX_ROWS + 1),  # the optimal f in lowest terms, its denominator at position d
    ]
)


@inner
def add_row(lp: Scratch, columns: int, budget: int, inequality: tuple[int, int, int, int]) -> None:
    """Add sign·f(pattern) + strict·ε ≤ limit."""
    pattern, sign, strict, limit = inequality
    slack_weight = sign * popcount(pattern) + strict
    for column in range(columns):
        lp.entries[column, lp.height] = slack_weight - columns * sign * (pattern >> column & 1)
    lp.entries[columns, lp.height] = columns * limit - slack_weight * budget
    lp.basic[lp.height] = columns + lp.height
    lp.height += 1


@inner
def pivot(lp: Scratch, columns: int, row: int, column: int) -> None:
    """Exchange two variables. An exact division is a shift, and a product with a modular inverse."""
    entries, old, new = lp.entries, lp.denominator, lp.entries[column, row]
    shift = lowest_bit(old)
    odd = old >> shift
    inverse = (3 * odd ^ 2) & 31
    for step in range(3):  # Newton's method doubles the five right bits; the others would overflow
        inverse = inverse * ((2 - odd * inverse) & 0xFFFFFFFF) & (1 << min(10 << step, 32)) - 1
    for other in range(columns + 1):
        if other != column:
            factor = entries[other, row]
            eliminate(entries[other], entries[column], (np.int64(new), np.int64(factor), shift, inverse))
            entries[other, row] = -factor
    entries[column, row] = old
    lp.denominator = new
    lp.basic[row], lp.nonbasic[column] = lp.nonbasic[column], lp.basic[row]


@inner
def leaving_row(lp: Scratch, columns: int, greedy: bool) -> int:
    """The most violated row, or by Bland's rule the one of the least variable; 0 if there is none."""
    values, best = lp.entries[columns], 0
    for row in range(1, lp.height):
        if values[row] < 0 and (
            best == 0 or (values[row] < values[best] if greedy else lp.basic[row] < lp.basic[best])
        ):
            best = row
    return best


@inner
def entering_column(lp: Scratch, columns: int, row: int) -> int:
    """The dual ratio test, with ties going to the least variable; -1 if the row cannot be repaired."""
    entries, best = lp.entries, -1
    for column in range(columns):
        if entries[column, row] <= 0:
            continue
        if best >= 0:
            gain = entries[column, 0] * entries[best, row] - entries[best, 0] * entries[column, row]
            if gain < 0 or (gain == 0 and lp.nonbasic[column] > lp.nonbasic[best]):
                continue
        best = column
    return best


@inner
def read_point(lp: Scratch, columns: int) -> None:
    for column in range(columns):
        lp.point[column] = lp.entries[columns, 0]
    for row in range(1, lp.height):
        if lp.basic[row] < columns:
            lp.point[lp.basic[row]] += lp.entries[columns, row]
    divisor = lp.point[columns] = lp.denominator
    for column in range(columns):
        divisor = math.gcd(divisor, lp.point[column])
    for column in range(columns + 1):
        lp.point[column] //= divisor


@inner
def find_point(
    lp: Scratch, patterns: Array, columns: int, budget: int, floor: Array, above: int, capped: bool
) -> bool:
    """Is there an f in the open cube with Σf = κ and Af ≥ h? If so, leave it in `lp.point`.

    The voters in the mask `above` must exceed their floor. With `capped`, also Af < h + 1.
    """
    lp.height, lp.denominator = 1, columns
    lp.entries[columns, 0] = budget
    for column in range(columns):
        lp.entries[column, 0] = -1
        lp.nonbasic[column] = column
        add_row(lp, columns, budget, (1 << column, 1, 1, 1))
    for voter in range(MAX_ROWS):
        add_row(lp, columns, budget, (patterns[voter], -1, above >> voter & 1, -floor[voter]))
        if capped and patterns[voter]:
            add_row(lp, columns, budget, (patterns[voter], 1, 1, floor[voter] + 1))
    pivots = 0
    while lp.entries[columns, 0] > 0:  # ε only falls, so at 0 the answer is no
        row = leaving_row(lp, columns, pivots < GREEDY_PIVOTS)
        if row == 0:
            read_point(lp, columns)
            return True
        column = entering_column(lp, columns, row)
        if column < 0:
            break
        pivot(lp, columns, row, column)
        pivots += 1
    return False
