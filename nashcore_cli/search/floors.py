"""Every nonimplementable floor with a nonempty open region, each with a witness point.

Call h *reachable* if some f in the open cube has Σf = κ and Af ≥ h. A floor with a nonempty region is
reachable, and so is every floor below it. So it is enough to start from the minimal nonimplementable
floors and walk upward, one coordinate at a time, for as long as the floor stays reachable.
"""

from typing import NamedTuple

import numpy as np

from nashcore_cli.jit import Array, Scratch, inner, kernel, scratch
from nashcore_cli.search import MAX_ROWS
from nashcore_cli.search.box import (
    BOX,
    INNER,
    OUTER,
    WORDS,
    Tables,
    lay_out,
    level_at,
    list_minimal,
    mark_implementable,
    order_rows,
    tables,
    usable_voters,
)
from nashcore_cli.search.cones import new_cones, price_cone, transpose
from nashcore_cli.search.cuts import new_cuts, passes_cuts, start_cuts
from nashcore_cli.search.lanes import LANES, any_negative, load, lowest_bit, splat, store
from nashcore_cli.search.simplex import TABLEAU, find_point
from nashcore_cli.search.symmetry import complements, leans

WORK = np.dtype(
    [
        ("multiples", np.int16, (MAX_ROWS, 4, LANES)),  # block 0's weights, by place and times each level
        ("queue", np.int64, 64 * WORDS),  # positions of the floors to examine
        ("queued", np.int64, WORDS),  # the same as bits
        ("patterns", np.int64, MAX_ROWS),
        ("floor", np.int64, MAX_ROWS),
    ]
)
FOUND = np.dtype(
    [
        ("matrix", np.int64),
        ("budget", np.uint8),
        ("unresolved", np.bool_),
        ("floor", np.uint8, MAX_ROWS),
        ("point", np.int32, MAX_ROWS + 1),
    ],
    align=True,
)


class Regions(NamedTuple):
    """Regions with one number of columns. Each array has one entry a region."""

    supports: Array
    budget: Array
    floor: Array
    unresolved: Array
    witness: Array
    denominator: Array


@inner
def queue_minimal(work: Scratch, box: Scratch, cuts: Scratch, shared: Tables, budget: int) -> int:
    """Queue the minimal nonimplementable floors that pass the first block of cuts."""
    base = load(cuts.limits[0, budget])
    for place in range(MAX_ROWS):
        base = base - load(work.multiples[place, 1]) * splat(box.low[place])
    count = 0
    for entry in range(list_minimal(box, shared)):
        word = box.minimal_at[entry]
        bits = box.minimal[np.uint64(word)]
        levels = shared.grids[np.uint64(box.grid + word)].levels
        room = base
        for place in range(OUTER):
            room = room - load(work.multiples[INNER + place, levels[place]])
        while bits:
            bit = lowest_bit(bits)
            bits ^= 1 << bit  # bits - 1 would overflow at the sign bit
            left = room
            for place in range(INNER):
                left = left - load(work.multiples[place, bit >> 2 * place & 3])
            work.queue[np.uint64(count)] = 64 * word + bit
            count += not any_negative(left)
    return count


@inner
def queue_above(work: Scratch, box: Scratch, shared: Tables, position: int, count: int) -> int:
    for place in range(MAX_ROWS):
        higher = position + box.stride[place]
        if level_at(box, shared, position, place) + 1 < box.span[place] and not (
            work.queued[higher >> 6] >> (higher & 63) & 1
        ):
            work.queued[higher >> 6] |= 1 << (higher & 63)
            work.queue[count] = higher
            count += 1
    return count


@inner
def record(region: Scratch, budget: int, floor: Array, point: Array, unresolved: bool) -> None:
    region.budget, region.unresolved = budget, unresolved
    for voter in range(MAX_ROWS):
        region.floor[voter] = floor[voter]
    for column in range(MAX_ROWS + 1):
        region.point[column] = point[column]


@inner
def scan_case(
    work: Scratch,
    box: Scratch,
    cuts: Scratch,
    lp: Scratch,
    shared: Tables,
    case: tuple[Array, int],
    found: Array,
) -> int:
    """Count the regions of one matrix and budget, and write as many as fit."""
    supports, budget = case
    columns = len(supports)
    lay_out(box, shared, columns, budget)
    mark_implementable(box, shared, budget)
    queued = minimal = queue_minimal(work, box, cuts, shared, budget)
    done = count = 0
    while done < queued:
        position = work.queue[done]
        done += 1
        for place in range(MAX_ROWS):
            work.floor[box.order[place]] = box.low[place] + level_at(box, shared, position, place)
        if not passes_cuts(cuts, supports, budget, work.floor, int(done <= minimal)):
            continue
        # Three questions, each weaker than the last: unresolved, reachable, and between them feasible.
        usable = usable_voters(box, shared, position)
        unresolved = find_point(lp, work.patterns, columns, budget, work.floor, usable, True)
        if not unresolved and not find_point(lp, work.patterns, columns, budget, work.floor, 0, False):
            continue
        if unresolved or find_point(lp, work.patterns, columns, budget, work.floor, 0, True):
            if count < len(found):
                record(found[count], budget, work.floor, lp.point, unresolved)
            count += 1
        queued = queue_above(work, box, shared, position, queued)
    for entry in range(queued):
        work.queued[work.queue[entry] >> 6] = 0
    return count


@kernel
def _scan(
    matrices: Array, rows: int, shared: Tables, memory: tuple[Array, ...], found: Array
) -> tuple[int, int]:
    """Scan matrices until `found` is full. Returns how many were finished, and their regions' count."""
    work, box, cuts, lp = memory[0][0], memory[1][0], memory[2][0], memory[3][0]
    cones, chain = memory[4], memory[5][0]
    count = 0
    for index in range(len(matrices)):
        supports, first = matrices[index], count
        transpose(supports, work.patterns)
        order_rows(box, work.patterns, len(supports))
        start_cuts(cuts, supports, rows, price_cone(cones, chain, supports, rows))
        for place in range(MAX_ROWS):
            for level in range(1, 4):
                store(work.multiples[place, level], load(cuts.weights[0, box.order[place]]) * splat(level))
        for budget in range(2, len(supports) - 1):
            count += scan_case(work, box, cuts, lp, shared, (supports, budget), found[count:])
            if count > len(found):
                return index, first
        for entry in range(first, count):
            found[entry].matrix = index
    return len(matrices), count


def scan(matrices: Array, rows: int, capacity: int = 1 << 14) -> Regions:
    """The regions of these admissible matrices, ordered by matrix, budget and floor."""
    matrices = np.ascontiguousarray(matrices, np.uint16)
    columns = matrices.shape[1]
    memory = (scratch(WORK), scratch(BOX), new_cuts(rows), scratch(TABLEAU), *new_cones())
    batches, start = [np.empty(0, FOUND)], 0
    while start < len(matrices):
        buffer = np.empty(capacity, FOUND)
        done, count = _scan(matrices[start:], rows, tables(columns), memory, buffer)
        buffer["matrix"][:count] += start
        batches.append(buffer[:count])
        start += done
        capacity *= 1 if done else 2
    found = np.concatenate(batches)
    found = found[np.lexsort([*found["floor"].T[::-1], found["budget"], found["matrix"]])]
    return Regions(
        matrices[found["matrix"]],
        found["budget"],
        found["floor"][:, :rows],
        found["unresolved"],
        found["point"][:, :columns],
        found["point"][:, columns],
    )


def complement_regions(regions: Regions, rows: int) -> Regions:
    """(A, κ, h, f) ↦ (J - A, d - κ, h + d - κ - degree, 1 - f)."""
    budget = regions.supports.shape[1] - regions.budget
    degrees = (regions.supports[:, :, None] >> np.arange(rows, dtype=np.uint16) & 1).sum(
        axis=1, dtype=np.int16
    )
    return regions._replace(
        supports=complements(regions.supports, rows),
        budget=budget,
        floor=(regions.floor + budget[:, None] - degrees).astype(np.uint8),
        witness=regions.denominator[:, None] - regions.witness,
    )


def find_regions(matrices: Array, rows: int) -> Regions:
    """The regions of a list made by `with_complements`. One matrix of each pair is scanned."""
    regions = scan(matrices[leans(matrices, rows) <= 0], rows)
    paired = leans(regions.supports, rows) < 0
    mirrored = complement_regions(Regions(*(field[paired] for field in regions)), rows)
    return Regions(*map(np.concatenate, zip(regions, mirrored)))
