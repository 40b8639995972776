"""The box of possible floors for one matrix and budget, as a table with one bit a floor.

In the open cube, a row of degree g has its floor in max(0, κ-d+g) … min(g, κ)-1, or at the lower end if
that range is empty. That is at most four *levels*. Rows are ordered by their number of levels. The first
three select a bit of a 64-bit word, two bits of the position each; the other six select the word, in
mixed radix. The implementable floors are the down-closure of the committees' utilities, which takes one
pass over the words; the minimal floors outside it take another.
"""

from functools import cache
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

import numpy as np

from nashcore_cli.jit import Array, Scratch, inner
from nashcore_cli.search import MAX_ROWS
from nashcore_cli.search.lanes import LANES, load, popcount, splat, store

INNER = 3
OUTER = MAX_ROWS - INNER
WORDS = 4**OUTER
NOTHING, EVERYTHING = WORDS, WORDS + 1  # two constant words stand for the neighbours outside the box
COMMITTEE_BLOCKS = 4  # 126 committees at most
BOX = np.dtype(
    [
        ("word_of", np.int16, (COMMITTEE_BLOCKS, LANES)),  # of each committee's utilities
        ("bit_of", np.int16, (COMMITTEE_BLOCKS, LANES)),
        ("implementable", np.int64, WORDS + 2),
        ("minimal", np.int64, WORDS),  # the nonzero words of minimal nonimplementable floors
        ("minimal_at", np.int64, WORDS),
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


class Tables(NamedTuple):
    """What all matrices with one number of columns share."""

    levels: Array  # [budget, row pattern, block, lane]: the level that a committee gives the row
    committees: Array  # how many there are of each size
    grids: Array  # for each shape of box and each word: its neighbours and levels
    grid_of: Array  # the start of each shape, by its spans read in base 4


@cache
def _grids() -> tuple[Array, Array]:
    grids, grid_of, start = [], np.zeros(WORDS, np.int64), 0
    for shape in combinations_with_replacement((4, 3, 2, 1), OUTER):
        spans = np.array(shape)
        strides = np.cumprod(spans) // spans
        words = np.arange(spans.prod())[:, None]
        grid = np.zeros(len(words), GRID)
        grid["levels"][:, :OUTER] = levels = words // strides % spans
        grid["up"] = np.where(levels + 1 < spans, words + strides, NOTHING)
        grid["down"] = np.where(levels > 0, words - strides, EVERYTHING)
        grid_of[(spans - 1) @ 4 ** np.arange(OUTER)] = start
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
        stride *= 4 if place < INNER else box.span[place]
    for place in range(OUTER):
        shape += (box.span[INNER + place] - 1) << 2 * place
    box.words, box.grid = stride >> 6, shared.grid_of[shape]


@inner
def mark_implementable(box: Scratch, shared: Tables, budget: int) -> None:
    table, committees = box.implementable, shared.committees[budget]
    for word in range(box.words):
        table[word] = 0
    table[EVERYTHING] = -1
    for block in range((committees + LANES - 1) // LANES):
        bits = words = splat(0)
        for place in range(INNER):
            bits = bits + load(shared.levels[budget, box.patterns[place], block]) * splat(box.stride[place])
        for place in range(INNER, MAX_ROWS):
            stride = splat(box.stride[place] >> 6)
            words = words + load(shared.levels[budget, box.patterns[place], block]) * stride
        store(box.bit_of[block], bits)
        store(box.word_of[block], words)
        for lane in range(min(LANES, committees - block * LANES)):
            table[np.uint16(box.word_of[block, lane])] |= BELOW[np.uint16(box.bit_of[block, lane])]
    grid = shared.grids[box.grid :]
    for word in range(box.words - 1, -1, -1):
        closure = table[np.uint64(word)]
        for place in range(OUTER):
            closure |= table[grid[np.uint64(word)].up[place]]
        table[np.uint64(word)] = closure


@inner
def list_minimal(box: Scratch, shared: Tables) -> int:
    """List the words with a nonimplementable floor whose lower neighbours are all implementable."""
    table, grid = box.implementable, shared.grids[box.grid :]
    inside = BELOW[box.span[0] - 1 + 4 * (box.span[1] - 1) + 16 * (box.span[2] - 1)]
    count = 0
    for word in range(box.words):
        known = table[np.uint64(word)]
        minimal = inside & ~known
        minimal &= (
            (known << 1 | 0x1111111111111111) & (known << 4 | 0x000F000F000F000F) & (known << 16 | 0xFFFF)
        )
        for place in range(OUTER):
            minimal &= table[grid[np.uint64(word)].down[place]]
        box.minimal[np.uint64(count)], box.minimal_at[np.uint64(count)] = minimal, word
        count += minimal != 0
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
