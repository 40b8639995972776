"""The second floor scan, by splitting boxes of floors.

A row of degree g has its floor within max(0, κ - d + g) … min(g, κ) - 1, or at the lower end if that is more.
Take a box [low, high]. If no point of the open cube covers `low`, none covers a floor above it. If a
committee with utilities u implements `low`, it implements all of [low, u]. Otherwise an exact LP decides
`low`, and u = low. What is left of the box falls into boxes by the first row in which a floor exceeds u.
"""

import numpy as np

from nashcore_cli.audit.cover import COVER, coverable, cut_slacks, refuted, start_cover
from nashcore_cli.audit.groups import SIZES
from nashcore_cli.audit.packed import BITS, ENTRY, above, entry
from nashcore_cli.audit.regions import EMPTY, REGION, classify, start_regions
from nashcore_cli.audit.scan import AFTER_COVER, AFTER_SUBSETS, CLASSIFIED, MAX_FOUND, WALK, Scan, collect
from nashcore_cli.audit.targets import TREE, set_budget, set_rows, shape_tables
from nashcore_cli.audit.vectors import first, least, load, lowest_bit, some
from nashcore_cli.jit import Array, Scratch, inner, kernel, scratch
from nashcore_cli.store import MAX_ROWS

BOXES = np.dtype(
    [("stack", np.int64, (MAX_ROWS**3, 2))]
)  # at each of at most 72 steps up, a box for each row


@inner
def _lesser(left: int, right: int) -> int:
    """Entry by entry."""
    over = above(left, right)
    return left ^ (left ^ right) & over - (over >> BITS - 1)


@inner
def _reach(tree: Scratch, shape: Scratch, budget: int, low: int, high: int) -> int:
    """Up to where in the box one committee implements all floors, or -1 if none implements `low`.

    Each committee has a lane, which adds up what it lacks for the two corners: at most 9 · 7 < 64. Of those
    that lack nothing for `low`, the one that lacks least for `high` is taken. That affects only the time.
    """
    for_low = for_high = zero = load(shape.lacks[0, 0, 0]) & 0
    for row in range(tree.rows):
        lacks = shape.lacks[budget, np.uint64(tree.patterns[row])]
        for_low, for_high = for_low + load(lacks[entry(low, row)]), for_high + load(lacks[entry(high, row)])
    rank = for_high + (zero - for_low & 64)
    best = least(rank)
    if best >= 64:
        return -1
    return _lesser(tree.utilities[shape.committees[budget, first(rank == best)]], high)


@inner
def _settle(parts: Scratch, shape: Scratch, supports: Array, index: int, budget: int) -> None:
    walk, tree, cover, region, boxes = parts
    low = high = 0
    for row in range(tree.rows):
        degree = SIZES[tree.patterns[row]]
        least = max(0, budget - len(supports) + degree)
        low, high = low + (least << BITS * row), high + (max(least, min(degree, budget) - 1) << BITS * row)
    boxes.stack[0, 0], boxes.stack[0, 1], height = low, high, 1
    while height:
        height -= 1
        low, high = boxes.stack[height, 0], boxes.stack[height, 1]
        reach = _reach(tree, shape, budget, low, high)
        if reach < 0:
            if refuted(cover, tree.rows, budget, low):
                continue
            walk.counts[AFTER_SUBSETS] += 1
            if not coverable(cover, supports, tree.rows, budget, low):
                continue
            walk.counts[AFTER_COVER] += 1
            walk.counts[CLASSIFIED] += 1
            set_budget(tree, shape, budget)
            reach, verdict = low, classify(region, tree, len(supports), budget, low)
            if verdict != EMPTY:
                record = walk.found[walk.size % MAX_FOUND]
                record[0], record[1], record[2], record[3] = index, budget, low, verdict
                walk.size += 1
        rows, slacks = above(high, reach), cut_slacks(cover, tree.rows, budget, low)
        while rows:
            shift = lowest_bit(rows) - (BITS - 1)
            field, rows = ENTRY << shift, rows & rows - 1
            boxes.stack[height, 0], boxes.stack[height, 1] = (
                (low & ~field | reach & field) + (1 << shift),
                high,
            )
            rise = (reach - low >> shift & ENTRY) + 1
            height += not some(slacks - load(cover.duals[shift // BITS]) * rise < 0)
            high = high & ~field | reach & field


@kernel
def _scan(matrices: Array, rows: int, shape: Array, spaces: Scratch) -> int:
    """Returns how many matrices it finished before its output was full."""
    parts = spaces[0][0], spaces[1][0], spaces[2][0], spaces[3][0], spaces[4][0]
    walk, tree, cover, region, _ = parts
    walk.size = 0
    for index in range(len(matrices)):
        supports = matrices[index]
        set_rows(tree, supports, rows)
        start_cover(cover, supports, rows, True)
        start_regions(region, supports, rows)
        for budget in range(2, len(supports) - 1):
            _settle(parts, shape[0], supports, index, budget)
        if walk.size > MAX_FOUND // 2:
            return index + 1 if walk.size <= MAX_FOUND else 0
    return len(matrices)


def split_boxes(matrices: Array, rows: int) -> Scan:
    """All regions of these matrices."""
    spaces = scratch(WALK), scratch(TREE), scratch(COVER), scratch(REGION), scratch(BOXES)
    shape = shape_tables(matrices.shape[1])
    return collect(lambda rest: _scan(rest, rows, shape, spaces), matrices, rows, spaces[0][0], False)
