"""The floor scan of the paper, whose tables count its steps: targets, subset filter, cover filter, upper
cones, exact LP.

Every nonimplementable floor lies above a target. If its region has a point, then it and all that lies below
it pass both filters. So the regions are among the floors that are reached from a surviving target by raising
one entry at a time through floors that pass the cover filter.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nashcore_cli.audit.cover import COVER, coverable, start_cover
from nashcore_cli.audit.packed import BITS, above, entry, unpack
from nashcore_cli.audit.regions import EMPTY, REGION, UNRESOLVED, classify, start_regions
from nashcore_cli.audit.targets import MAX_TARGETS, STACK, TREE, find_targets, set_matrix, shape_tables
from nashcore_cli.audit.vectors import lowest_bit
from nashcore_cli.errors import NoVerdict
from nashcore_cli.jit import Array, Scratch, inner, kernel, scratch
from nashcore_cli.store import MAX_ROWS

COUNTS = ("raw_targets", "after_subsets", "after_cover", "upper_cone", "classified")
RAW, AFTER_SUBSETS, AFTER_COVER, UPPER_CONE, CLASSIFIED = range(len(COUNTS))
MAX_FOUND = 1 << 16  # regions in one call of the kernel

WALK = np.dtype(
    [
        ("counts", np.int64, len(COUNTS)),
        ("stack", np.int64, MAX_ROWS**3),  # at each of at most 72 steps up, a floor for each row
        ("size", np.int64),
        ("found", np.int64, (MAX_FOUND, 4)),  # matrix, κ, floor and verdict
    ]
)


class Scan(NamedTuple):
    """The regions of some matrices, one in each row of the arrays."""

    matrix: Array  # its place among the matrices
    budget: Array
    floor: Array
    unresolved: Array
    counts: dict[str, int]  # "raw_targets" and "upper_cone" only if they were asked for


@inner
def _above_earlier(targets: Array, count: int, floor: int) -> bool:
    for k in range(count):  # noqa: SIM110 (numba has no generators)
        if not above(targets[k], floor):
            return True
    return False


@inner
def _walk_cone(parts: Scratch, supports: Array, index: int, budget: int, survivor: int, raw: bool) -> None:
    """Classify the floors above this survivor and no earlier one, each once: rows are raised in order."""
    walk, tree, cover, region = parts
    target = tree.targets[survivor]
    walk.stack[0], height = target, 1
    while height:
        height -= 1
        floor = walk.stack[height]
        if _above_earlier(tree.targets, survivor, floor):
            continue
        walk.counts[UPPER_CONE] += 1
        if floor == target or coverable(cover, supports, tree.rows, budget, floor):
            walk.counts[CLASSIFIED] += 1
            verdict = classify(region, tree, len(supports), budget, floor)
            if verdict != EMPTY:
                record = walk.found[walk.size % MAX_FOUND]
                record[0], record[1], record[2], record[3] = index, budget, floor, verdict
                walk.size += 1
        elif not raw:
            continue
        for row in range(min(tree.rows - 1, lowest_bit(floor - target) // BITS) + 1):
            if entry(floor, row) < entry(tree.box, row):
                walk.stack[height] = floor + (1 << BITS * row)
                height += 1


@kernel
def _scan(matrices: Array, rows: int, raw: bool, shape: Array, nodes: Array, spaces: Scratch) -> int:
    """Returns how many matrices it finished before its output was full."""
    parts = spaces[0][0], spaces[1][0], spaces[2][0], spaces[3][0]
    walk, tree, cover, region = parts
    walk.size = 0
    for index in range(len(matrices)):
        supports = matrices[index]
        set_matrix(tree, shape[0], supports, rows)
        start_cover(cover, supports, rows)
        start_regions(region, supports, rows)
        for budget in range(2, len(supports) - 1):
            if not find_targets(tree, shape[0], nodes, budget, raw):
                return 0
            survivors = 0
            for k in range(tree.kept):
                if coverable(cover, supports, rows, budget, tree.targets[k]):
                    tree.targets[survivors] = tree.targets[k]
                    survivors += 1
            walk.counts[RAW] += tree.raw
            walk.counts[AFTER_SUBSETS] += tree.kept
            walk.counts[AFTER_COVER] += survivors
            for survivor in range(survivors):
                _walk_cone(parts, supports, index, budget, survivor, raw)
        if walk.size > MAX_FOUND // 2:
            return index + 1 if walk.size <= MAX_FOUND else 0
    return len(matrices)


def collect(run: Callable[[Array], int], matrices: Array, rows: int, walk: Scratch, raw: bool) -> Scan:
    """Call a scan's kernel until it has finished all matrices."""
    matrices, parts, done = np.array(matrices, np.int64, order="C"), [np.empty((0, 4), np.int64)], 0
    while done < len(matrices):
        finished = run(matrices[done:])
        if not finished:
            raise NoVerdict(f"a matrix has over {MAX_TARGETS:,} targets or {MAX_FOUND // 2:,} regions")
        parts.append(walk["found"][: walk["size"]] + np.array([done, 0, 0, 0]))
        done += finished
    matrix, budget, floor, verdict = np.concatenate(parts).T
    counts = dict(zip(COUNTS, walk["counts"].tolist()))
    if not raw:
        del counts["raw_targets"], counts["upper_cone"]
    return Scan(matrix, budget, unpack(floor, rows), verdict == UNRESOLVED, counts)


def scan(matrices: Array, rows: int, raw: bool = False) -> Scan:
    """All regions of these matrices. With `raw`, what the filters reject is generated and counted too."""
    spaces = scratch(WALK), scratch(TREE), scratch(COVER), scratch(REGION)
    shape, nodes = shape_tables(matrices.shape[1]), scratch(STACK)["nodes"][0]
    return collect(
        lambda rest: _scan(rest, rows, raw, shape, nodes, spaces), matrices, rows, spaces[0][0], raw
    )
