"""Cuts: inequalities that discard a floor without a linear program.

For any integers y ≥ 0, a point of the open cube with Σf = κ and Af ≥ h has y·h ≤ (Aᵀy)·f. That is at most
the sum of the κ largest entries of Aᵀy, and below it unless Aᵀy is constant. Floats only propose y: its
limit is computed from y in integers, so any proposal is sound.

Cuts sit in blocks of 32 int16 lanes. Weights are clipped to 500, so no sum exceeds 7·9·500 < 2¹⁵.
"""

import numpy as np

from nashcore_cli.jit import Array, Scratch, inner, scratch
from nashcore_cli.search import MAX_ROWS
from nashcore_cli.search.lanes import (
    LANES,
    any_negative,
    first_negative,
    load,
    lowest_bit,
    maximum,
    minimum,
    splat,
    store,
)
from nashcore_cli.search.wide import FLOATS, fetch, put, where_greater

MAX_WEIGHT = 500
BLOCKS = 1 + (1 << MAX_ROWS) // LANES  # block 0 comes from the prices; the rest are the subsets of voters
RECENT = 15  # the lanes that a square matrix with eight rows leaves free in block 0
FROM_LANE = (np.arange(LANES) >= np.arange(LANES + 1)[:, None]).astype(np.int16)
CUTS = np.dtype(
    [
        ("weights", np.int16, (BLOCKS, MAX_ROWS, LANES)),
        ("limits", np.int16, (BLOCKS, MAX_ROWS, LANES)),  # by block and budget: the most that y·h may be
        ("overlaps", np.int16, (1 << MAX_ROWS, BLOCKS, LANES)),  # of each column with each subset
        ("sorted", np.int16, (MAX_ROWS, LANES)),
        ("proposed", np.int16, (MAX_ROWS, 2 * LANES)),  # block 0's weights, with room to write past its end
        (
            "recent",
            np.int16,
            (MAX_ROWS, LANES),
        ),  # the last RECENT subsets that discarded a floor, in the last lanes
        ("entries", np.float32, (1 << MAX_ROWS, FLOATS)),  # of each column
        ("system", np.float32, (MAX_ROWS, FLOATS)),  # Aᵀ, whose pivot columns turn into the inverse
        ("basis", np.uint64, MAX_ROWS),
        ("prices", np.float32, MAX_ROWS),  # of the voters in the basis
        ("reciprocals", np.float32, MAX_ROWS),
        ("blocks", np.int64),
        ("served", np.int64),  # how many subsets have discarded a floor
        ("ready", np.int64),  # how many blocks have limits for the present matrix
    ]
)


def new_cuts(rows: int) -> Array:
    cuts = scratch(CUTS)
    masks = np.arange(1 << MAX_ROWS)
    subsets = np.resize(
        sorted(range(1 << rows), key=int.bit_count), (BLOCKS - 1, LANES)
    )  # small ones cut most
    cuts["weights"][0, 1:] = subsets[:, None] >> np.arange(MAX_ROWS)[:, None] & 1
    cuts["overlaps"][0, :, 1:] = np.bitwise_count(masks[:, None, None] & subsets)
    cuts["entries"][0] = masks[:, None] >> np.arange(FLOATS) & 1
    cuts["blocks"] = 1 + max(1, (1 << rows) // LANES)
    return cuts


@inner
def prepare_block(cuts: Scratch, supports: Array) -> None:
    """Compute the limits of the next block, sorting Aᵀy in all lanes at once."""
    block, columns = cuts.ready, len(supports)
    for column in range(columns):
        entry = load(cuts.overlaps[supports[column], block])
        for voter in range(0 if block else MAX_ROWS):
            entry = entry + load(cuts.weights[0, voter]) * splat(supports[column] >> voter & 1)
        for place in range(column):
            other = load(cuts.sorted[place])
            store(cuts.sorted[place], maximum(entry, other))
            entry = minimum(entry, other)
        store(cuts.sorted[column], entry)
    limit = splat(0) - minimum(load(cuts.sorted[0]) - load(cuts.sorted[columns - 1]), splat(1))
    for budget in range(1, columns - 1):
        limit = limit + load(cuts.sorted[budget - 1])
        store(cuts.limits[block, budget], limit)
    cuts.ready += 1


@inner
def passes_cuts(cuts: Scratch, supports: Array, budget: int, floor: Array, first: int) -> bool:
    """Does a floor pass all blocks from `first` on?"""
    for block in range(first, cuts.blocks):
        if block == cuts.ready:
            prepare_block(cuts, supports)
        room = load(cuts.limits[block, budget])
        for voter in range(MAX_ROWS):
            room = room - load(cuts.weights[block, voter]) * splat(floor[voter])
        if any_negative(room):
            lane, place = first_negative(room), LANES - 1 - cuts.served % RECENT
            cuts.served += block > 0
            for voter in range(MAX_ROWS if block else 0):
                cuts.recent[voter, place] = cuts.weights[block, voter, lane]
            return False
    return True


@inner
def invert_basis(cuts: Scratch, supports: Array, rows: int, vertex: Array) -> float:
    """Invert Aᵀ on a basis of voters that has all with a positive price. Returns its |determinant|."""
    system, columns = cuts.system, len(supports)
    for column in range(columns):
        put(system, FLOATS * column, fetch(cuts.entries, FLOATS * supports[column]))
    unused, determinant = (1 << columns) - 1, 1.0
    for turn in range(2 * rows):
        voter = np.uint64(turn if turn < rows else turn - rows)
        if not unused or (vertex[voter] > 0) != (turn < rows):
            continue
        usable = 0
        for row in range(columns):
            usable |= (abs(system[row, voter]) > 1e-3) << row
        if not usable & unused:
            continue
        pivot = np.uint64(lowest_bit(usable & unused))
        unused ^= 1 << lowest_bit(usable & unused)
        determinant *= abs(system[pivot, voter])
        cuts.basis[pivot] = voter
        # With 1 more in the pivot's place, the same subtraction leaves a column of the inverse there.
        unit, entry = fetch(cuts.entries, FLOATS << voter), system[pivot, voter]
        scaled = (fetch(system, FLOATS * pivot) + unit) * (1 / entry)
        for row in range(columns):
            put(system, FLOATS * row, fetch(system, FLOATS * row) - scaled * system[row, voter])
        put(system, FLOATS * pivot, scaled - unit)
    return determinant


@inner
def add_inverse_cuts(cuts: Scratch, supports: Array, rows: int, vertex: Array, lane: int) -> int:
    """Add the cuts that say 0 < f_j < 1: y = t·α ± v, where Aᵀv = e_j and t is least with y ≥ 0.

    The vectors v of all columns j are worked on at once, each in the lane of a voter of the basis.
    """
    columns = len(supports)
    determinant = invert_basis(cuts, supports, rows, vertex)
    for row in range(columns):
        cuts.prices[row] = vertex[cuts.basis[row]] / vertex[rows]
        cuts.reciprocals[row] = 1.0 / cuts.prices[row] if cuts.prices[row] else 0.0
    for sign in (-1.0, 1.0):
        step = scale = fetch(cuts.entries, 0) - 1e9
        for row in range(columns):
            ratio = fetch(cuts.system, FLOATS * row) * (sign * cuts.reciprocals[row])
            scale = where_greater(ratio, step, cuts.prices[row] * determinant, scale)
            step = where_greater(ratio, step, ratio, step)
        for row in range(columns):
            weight = (step * cuts.prices[row] - fetch(cuts.system, FLOATS * row) * sign) * scale + 0.5
            weight = where_greater(weight, 0, where_greater(weight, MAX_WEIGHT, MAX_WEIGHT, weight), 0)
            put(cuts.proposed[cuts.basis[row]], lane, weight)
        lane = min(lane + rows, LANES)
    return lane


@inner
def start_cuts(cuts: Scratch, supports: Array, rows: int, cone: Scratch) -> None:
    """Fill block 0 for a new matrix: the vertices of its price domain, then their inverse cuts.

    The lanes that are left get the subsets that served the last matrices, which are much like this one.
    """
    for voter in range(MAX_ROWS):
        store(cuts.proposed[voter], splat(0))
    lane = min(cone.count, LANES)
    for ray in range(lane):
        for voter in range(rows):
            cuts.proposed[voter, ray] = min(cone.rays[ray, voter], MAX_WEIGHT)
    for ray in range(cone.count):
        if lane < LANES and cone.rays[ray, rows]:
            lane = add_inverse_cuts(cuts, supports, rows, cone.rays[ray], lane)
    free = load(FROM_LANE[lane])
    for voter in range(MAX_ROWS):
        store(
            cuts.weights[0, voter],
            load(cuts.proposed[voter]) * (splat(1) - free) + load(cuts.recent[voter]) * free,
        )
    cuts.ready = 0
    prepare_block(cuts, supports)
