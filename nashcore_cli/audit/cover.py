"""The cover filter: is there an f in the closed cube with Σf = κ and Af ≥ h?

If there is, every y ≥ 0 has y·h ≤ (Aᵀy)·f ≤ top_κ(Aᵀy). A floor is rejected only by `refuted`, for a y that
breaks this, with both sides computed in integers from A, h and y. With y ≤ 255, both are below 2¹⁵.
For the open cube, which is asked for by `strict`, the inequality is strict unless Aᵀy is constant.

The vectors y are the duals of min {Σf : Af ≥ h, 0 ≤ f ≤ 1}. The last 32 are kept, and tried first. They are
kept from one matrix to the next, since the bound holds for every y once its right side is computed from the
matrix at hand. The program depends on h through its right side alone, so each solve starts where the last one
ended. Its entries are minors of a 0/1 matrix, at most 144, and 144² fits the lanes.
"""

import numpy as np

from nashcore_cli.audit.packed import entry
from nashcore_cli.audit.simplex import pivot, violated_lane
from nashcore_cli.audit.targets import LEVELS, sum_largest
from nashcore_cli.audit.vectors import SHORTS, load, lowest_bit, ordered, some, store
from nashcore_cli.jit import Array, Scratch, inner
from nashcore_cli.store import MAX_ROWS

# The lanes of the program: Af ≥ h, then f ≥ 0, then -f ≥ -1, and the objective.
LOWER, UPPER, COST = MAX_ROWS, 2 * MAX_ROWS, 3 * MAX_ROWS
IS_CONSTRAINT = (np.arange(SHORTS) < COST).astype(np.int16)
MAX_WEIGHT = 255

COVER = np.dtype(
    [
        ("table", np.int16, (MAX_ROWS, SHORTS)),
        ("sides", np.int16, SHORTS),
        ("values", np.int16, SHORTS),  # of the forms, at the vertex
        ("duals", np.int16, (MAX_ROWS, SHORTS)),  # by row, with a lane for each y
        ("tops", np.int16, (LEVELS, SHORTS)),  # by κ: top_κ(Aᵀy)
        ("tight", np.int64, MAX_ROWS),
        ("denominator", np.int64),
        ("strict", np.int64),
        ("found", np.int64),  # how many duals
    ]
)


@inner
def _set_tops(cover: Scratch, supports: Array) -> None:
    """Compute the right side of every cut from its y and this matrix."""
    for column in range(len(supports)):
        weight, rest = load(cover.tops[0]), supports[column]  # tops[0] is zero
        while rest:
            weight = weight + load(cover.duals[lowest_bit(rest)])
            rest &= rest - 1
        store(cover.tops[column + 1], weight)
    sum_largest(cover.tops, len(supports))
    if cover.strict:  # Aᵀy is constant if d times its largest entry is its sum; each side is below 2¹⁵
        spread = load(cover.tops[1]) * len(supports) - load(cover.tops[len(supports)])
        uneven = ordered(spread, (spread & 0) + 1)[1]
        for size in range(2, len(supports) - 1):
            store(cover.tops[size], load(cover.tops[size]) - uneven)


@inner
def start_cover(cover: Scratch, supports: Array, rows: int, strict: bool = False) -> None:
    """Begin a matrix at f = 0. The vectors y of earlier matrices stay, and become cuts of this one."""
    zero = load(cover.sides) & 0
    store(cover.sides, zero)
    for column in range(len(supports)):
        edge = cover.table[column]
        store(edge, zero)
        for row in range(rows):
            edge[row] = supports[column] >> row & 1
        edge[LOWER + column], edge[UPPER + column], edge[COST] = 1, -1, 1
        cover.sides[UPPER + column] = -1
        cover.tight[column] = LOWER + column
    cover.denominator, cover.strict = 1, strict
    _set_tops(cover, supports)


@inner
def cut_slacks(cover: Scratch, rows: int, budget: int, floor: int) -> Array:
    """For each y, by how much the floor stays within its cut."""
    slacks: Array = load(cover.tops[budget])
    for row in range(rows):
        slacks = slacks - load(cover.duals[row]) * entry(floor, row)
    return slacks


@inner
def refuted(cover: Scratch, rows: int, budget: int, floor: int) -> bool:
    return bool(some(cut_slacks(cover, rows, budget, floor) < 0))


@inner
def _cheapest_edge(cover: Scratch, columns: int, lane: int) -> int:
    """The ratio test, with ties going to the first lane. Some edge serves, since f = 1 covers the box."""
    chosen, cost, rate, rank = 0, 1, 0, 0
    for edge in range(columns):
        its_cost, its_rate = cover.table[edge, COST], cover.table[edge, lane]
        saving = (cost * its_rate - its_cost * rate) * SHORTS + rank - cover.tight[edge]
        if (its_rate > 0) & (saving > 0):
            chosen, cost, rate, rank = edge, its_cost, its_rate, cover.tight[edge]
    return chosen


@inner
def _costs_more(cover: Scratch, rows: int, columns: int, budget: int, floor: int) -> bool:
    """Pivot until the dual's value passes the budget, or the vertex covers the floor."""
    for row in range(rows):
        cover.sides[row] = entry(floor, row)
    pivots = 0
    while True:
        values = load(cover.table[0]) * cover.sides[cover.tight[0]]
        for edge in range(1, columns):
            values = values + load(cover.table[edge]) * cover.sides[cover.tight[edge]]
        store(cover.values, values)
        if cover.values[COST] > budget * cover.denominator:
            return True
        lane = violated_lane((values - load(cover.sides) * cover.denominator) * load(IS_CONSTRAINT), pivots)
        if lane < 0:
            return bool(cover.strict and cover.values[COST] == budget * cover.denominator)
        edge = _cheapest_edge(cover, columns, lane)
        cover.denominator = pivot(cover.table, columns, edge, lane, cover.denominator)
        cover.tight[edge] = lane
        pivots += 1


@inner
def _keep_dual(cover: Scratch, supports: Array, rows: int) -> None:
    """Take y from the table. Whatever that holds, y lies in 0 … MAX_WEIGHT, and its tops come from A."""
    slot = cover.found % SHORTS
    cover.found += 1
    for row in range(rows):
        cover.duals[row, slot] = 0
    for edge in range(len(supports)):
        if cover.tight[edge] < rows:
            cover.duals[cover.tight[edge], slot] = min(max(cover.table[edge, COST], 0), MAX_WEIGHT)
    _set_tops(cover, supports)


@inner
def coverable(cover: Scratch, supports: Array, rows: int, budget: int, floor: int) -> bool:
    """For a floor in the box of the matrix that `start_cover` last saw."""
    if refuted(cover, rows, budget, floor):
        return False
    if not _costs_more(cover, rows, len(supports), budget, floor):
        return True
    _keep_dual(cover, supports, rows)
    return not refuted(cover, rows, budget, floor)
