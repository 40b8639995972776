"""The box of possible floors for one matrix and budget, as a table with one bit a floor.

In the open cube, a row of degree g has its floor in max(0, κ-d+g) … min(g, κ)-1, or at the lower end if that
range is empty. That is at most four *levels*. Rows are ordered by their number of levels. The first three
select a bit of a 64-bit word, two bits of the position each; the other six select the word, in mixed radix.
The first of those six always has the radix 4, so it selects a word within a *quad* of four, which is handled
as one vector. The implementable floors are the down-closure of the committees' utilities, which takes one
pass over the quads; the minimal floors outside it take another.
"""

from functools import cache
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

import numpy as np

from nashcore_cli.jit import Array, Scratch, inner
from nashcore_cli.search import MAX_ROWS
from nashcore_cli.search.lanes import LANES, load, popcount, splat, store
from nashcore_cli.search.wide import QUAD, fetch, nonzero_words, previous_words, put

INNER = 3
OUTER = MAX_ROWS - INNER
WORDS = 4**OUTER
NOTHING, EVERYTHING = WORDS, WORDS + QUAD  # two constant quads stand for the neighbours outside the box
COMMITTEE_BLOCKS = 4  # 126 committees at most
BOX = np.dtype(
    [
        ("word_of", np.int16, (COMMITTEE_BLOCKS, LANES)),  # of each committee's utilities
        ("bit_of", np.int16, (COMMITTEE_BLOCKS, LANES)),
        ("implementable", np.int64, WORDS + 2 * QUAD),
        ("minimal", np.int64, WORDS),  # the minimal nonimplementable floors
        ("minimal_at", np.int64, WORDS),  # which of those words are not zero
        ("order", np.int64, MAX_ROWS),  # the voter at each place; the next four fields are by place
        ("patterns", np.int64, MAX_ROWS),
        ("low", np.int64, MAX_ROWS),
        ("span", np.int64, MAX_ROWS),
        ("stride", np.int64, MAX_ROWS),  # in a floor's position, which is 64·word + bit
        ("words", np.int64),
        ("grid", np.int64),  # where this shape of box starts in `Tables.grids`
    ]
)
GRID = np.dtype([("up", np.uint16, OUTER), ("down", np.uint16, OUTER), ("levels", np.uint8, 8)])
BELOW = np.array(
    [sum(1 << b for b in range(64) if all(b & m <= top & m for m in (3, 12, 48))) for top in range(64)],
    np.uint64,
).view(np.int64)  # the bits of the floors at or below each bit's
BELOW_IN_QUAD = np.array(
    [[BELOW[top % 64] * (word <= top // 64) for word in range(QUAD)] for top in range(256)]
)


class Tables(NamedTuple):
    """What all matrices with one number of columns share."""

    levels: Array  # [budget, row pattern, block, lane]: the level that a committee gives the row
    committees: Array  # how many there are of each size
    grids: Array  # for each shape of box and each word: its neighbours and levels
    grid_of: Array  # the start of each shape, by its spans read in base 4


@cache
def _grids() -> tuple[Array, Array]:
    grids, grid_of, start = [], np.zeros(WORDS, np.int64), 0
    for shape in combinations_with_replacement((4, 3, 2, 1), OUTER - 1):
        spans = np.array((QUAD, *shape))
        strides = np.cumprod(spans) // spans
        words = np.arange(spans.prod())[:, None]
        grid = np.zeros(len(words), GRID)
        grid["levels"][:, :OUTER] = levels = words // strides % spans
        grid["up"] = np.where(levels + 1 < spans, words + strides, NOTHING)
        grid["down"] = np.where(levels > 0, words - strides, EVERYTHING)
        grid_of[(spans[1:] - 1) @ 4 ** np.arange(OUTER - 1)] = start
        grids.append(grid)
        start += len(grid)
    return np.concatenate(grids), grid_of


@cache
def tables(columns: int) -> Tables:
    patterns = np.arange(1 << columns)[:, None]
    degrees = np.bitwise_count(patterns).astype(np.int64)
    levels = np.zeros((columns, 1 << columns, COMMITTEE_BLOCKS * LANES), np.int16)
    counts = np.zeros(columns, np.int64)
    for budget in range(2, columns - 1):
        masks = np.array([sum(1 << j for j in chosen) for chosen in combinations(range(columns), budget)])
        low = np.maximum(0, budget - columns + degrees)
        high = np.maximum(low, np.minimum(degrees, budget) - 1)
        levels[budget, :, : len(masks)] = np.minimum(np.bitwise_count(patterns & masks), high) - low
        counts[budget] = len(masks)
    return Tables(levels.reshape(columns, -1, COMMITTEE_BLOCKS, LANES), counts, *_grids())


@inner
def order_rows(box: Scratch, patterns: Array, columns: int) -> None:
    """Put the rows with degree nearest to d/2 first: at every budget they have the most levels."""
    for voter in range(MAX_ROWS):
        box.span[voter] = abs(2 * popcount(patterns[voter]) - columns) * MAX_ROWS + voter
    for voter in range(MAX_ROWS):
        place = 0
        for other in range(MAX_ROWS):
            place += box.span[other] < box.span[voter]
        box.order[place], box.patterns[place] = voter, patterns[voter]


@inner
def lay_out(box: Scratch, shared: Tables, columns: int, budget: int) -> None:
    stride, shape = 1, 0
    for place in range(MAX_ROWS):
        degree = popcount(box.patterns[place])
        box.low[place] = max(0, budget - columns + degree)
        box.span[place] = max(1, min(degree, budget) - box.low[place])
        box.stride[place] = stride
        stride *= 4 if place <= INNER else box.span[place]
    for place in range(OUTER - 1):
        shape += (box.span[INNER + 1 + place] - 1) << 2 * place
    box.words, box.grid = stride >> 6, shared.grid_of[shape]


@inner
def mark_implementable(box: Scratch, shared: Tables, budget: int) -> None:
    table, committees = box.implementable, shared.committees[budget]
    nothing = fetch(table, NOTHING)
    for word in range(0, box.words, QUAD):
        put(table, word, nothing)
    put(table, EVERYTHING, nothing ^ -1)
    for block in range((committees + LANES - 1) // LANES):
        bits = words = splat(0)
        for place in range(INNER + 1):
            bits = bits + load(shared.levels[budget, box.patterns[place], block]) * splat(box.stride[place])
        for place in range(INNER + 1, MAX_ROWS):
            stride = splat(box.stride[place] >> 6)
            words = words + load(shared.levels[budget, box.patterns[place], block]) * stride
        store(box.bit_of[block], bits)
        store(box.word_of[block], words)
        for lane in range(min(LANES, committees - block * LANES)):
            word, bit = box.word_of[block, lane], box.bit_of[block, lane]
            put(table, word, fetch(table, word) | fetch(BELOW_IN_QUAD, QUAD * bit))
    grid = shared.grids[box.grid :]
    for word in range(box.words - QUAD, -1, -QUAD):
        closure = fetch(table, word)
        for place in range(1, OUTER):
            closure = closure | fetch(table, grid[np.uint64(word)].up[place])
        put(table, word, closure)


@inner
def list_minimal(box: Scratch, shared: Tables) -> int:
    """List the words with a nonimplementable floor whose lower neighbours are all implementable."""
    table, grid, corner, count = box.implementable, shared.grids[box.grid :], 0, 0
    for place in range(INNER + 1):
        corner += (box.span[place] - 1) * box.stride[place]
    inside = fetch(BELOW_IN_QUAD, QUAD * corner)
    for word in range(0, box.words, QUAD):
        known = fetch(table, word)
        minimal = inside & (known ^ -1) & previous_words(known) & (known << 16 | 0xFFFF)
        minimal = minimal & (known << 1 | 0x1111111111111111) & (known << 4 | 0x000F000F000F000F)
        for place in range(1, OUTER):
            minimal = minimal & fetch(table, grid[np.uint64(word)].down[place])
        put(box.minimal, word, minimal)
        for lane in range(QUAD):
            box.minimal_at[np.uint64(count)] = word + lane
            count += nonzero_words(minimal) >> lane & 1
    return count


@inner
def level_at(box: Scratch, shared: Tables, position: int, place: int) -> int:
    if place < INNER:
        return position >> 2 * place & 3
    return int(shared.grids[box.grid + (position >> 6)].levels[place - INNER])


@inner
def usable_voters(box: Scratch, shared: Tables, position: int) -> int:
    """B(h), as a mask. At its lowest level a row constrains no committee, so lowering it gains nothing."""
    usable = 0
    for place in range(MAX_ROWS):
        if level_at(box, shared, position, place):
            lower = position - box.stride[place]
            usable |= (box.implementable[lower >> 6] >> (lower & 63) & 1) << box.order[place]
    return usable
