"""The minimal nonimplementable floors (the *targets*) of a case, and the subset filter.

As in the paper, utility vectors are taken one at a time: a floor that one of them dominates is replaced by
those that beat it in one row. Here that is done depth first. A node takes the first committee that still
implements its floor, and branches on the first row in which the final target beats it, and on the target's
entry there. So no target is found twice.

A target is minimal when each positive entry has a *witness*: a committee that falls short in that row alone,
and by one. Raising other rows only removes witnesses, so a node that lacks one is dropped.

The subset inequality for a set S of rows is h(S) ≤ top_κ of the columns' intersections with S. Whatever lies
above a floor that fails it fails too, so such a node is dropped, unless the raw targets are to be counted.
Both sides are at most 81, and fit a byte.
"""

from functools import cache
from itertools import combinations

import numpy as np

from nashcore_cli.audit.groups import SIZES
from nashcore_cli.audit.packed import BITS, ENTRY, SPREAD, above, entry
from nashcore_cli.audit.vectors import BYTES, COMMITTEES, WORDS, load, lowest_bit, ordered, some, store
from nashcore_cli.jit import Array, Scratch, inner, scratch
from nashcore_cli.store import MAX_ROWS

MASKS = 1 << MAX_ROWS
BLOCKS = MASKS // BYTES  # of subsets
LEVELS = MAX_ROWS + 1  # the values that a utility can have
MAX_TARGETS = 1 << 16

SHAPE = np.dtype(  # what depends on the number of columns alone
    [
        ("meets", np.int8, (MASKS, BLOCKS, BYTES)),  # by support and subset: the size of the intersection
        ("demands", np.int8, (MAX_ROWS, LEVELS, BLOCKS, BYTES)),  # by row, entry and subset: its part of h(S)
        ("giving", np.int64, (LEVELS, MASKS, LEVELS, WORDS)),  # by κ, pattern, t: committees that give ≥ t
        ("committees", np.int64, (LEVELS, 64 * WORDS)),  # by κ: masks of columns
        ("lacks", np.uint8, (LEVELS, MASKS, LEVELS, COMMITTEES)),  # by κ, pattern, t: what each lacks for t
    ]
)
NODE = np.dtype(
    [
        ("slacks", np.int8, (BLOCKS, BYTES)),  # of the subset inequalities
        ("implementers", np.int64, WORDS),
        ("witnesses", np.int64, (MAX_ROWS, WORDS)),  # for each row raised so far
        ("floor", np.int64),
        ("caps", np.int64),  # how high each row may still be raised; 0 once it has been
        ("raised", np.int64),  # how many rows
        ("expanded", np.int64),
        ("padding", np.int8, 64),  # to whole cache lines
    ]
)
STACK = np.dtype([("nodes", NODE, 2 + MAX_ROWS**3)])  # at each depth, a child for each row and entry
TREE = np.dtype(
    [
        ("tops", np.int8, (BLOCKS, LEVELS, BYTES)),  # by κ: the right sides of the subset inequalities
        ("giving", np.int64, (MAX_ROWS, LEVELS, WORDS)),  # SHAPE's, for the rows of this case
        ("utilities", np.int64, MASKS),  # by committee, packed
        ("patterns", np.int64, MAX_ROWS),
        ("rows", np.int64),
        ("blocks", np.int64),
        ("box", np.int64),  # max(0, degree - 1), packed
        ("raw", np.int64),  # the targets found in this case
        ("kept", np.int64),  # those that pass the subset filter
        ("targets", np.int64, MAX_TARGETS),
    ]
)


@cache
def shape_tables(columns: int) -> Array:
    tables, masks = scratch(SHAPE), np.arange(MASKS)
    tables["meets"][0] = SIZES[masks[:, None] & masks].reshape(MASKS, BLOCKS, BYTES)
    members = (masks >> np.arange(MAX_ROWS)[:, None] & 1).reshape(MAX_ROWS, 1, BLOCKS, BYTES)
    tables["demands"][0] = members * np.arange(LEVELS)[:, None, None]
    for budget in range(2, columns - 1):
        committees = [sum(1 << j for j in chosen) for chosen in combinations(range(columns), budget)]
        tables["committees"][0, budget, : len(committees)] = committees
        repeated = SIZES[masks[: 1 << columns, None, None] & np.resize(committees, COMMITTEES)]
        tables["lacks"][0, budget, : 1 << columns] = np.maximum(np.arange(LEVELS)[:, None] - repeated, 0)
        gives = np.zeros((MASKS, LEVELS, 64 * WORDS), bool)
        gives[..., : len(committees)] = SIZES[masks[:, None, None] & committees] >= np.arange(LEVELS)[:, None]
        tables["giving"][0, budget] = np.packbits(gives, axis=2, bitorder="little").view("<i8")
    return tables


@inner
def sum_largest(tops: Array, count: int) -> None:
    """In each lane, turn the values tops[1 … count] into the sums of the 1 … count largest of them."""
    for end in range(2, count + 1):
        value = load(tops[end])
        for place in range(1, end):
            larger, value = ordered(load(tops[place]), value)
            store(tops[place], larger)
        store(tops[end], value)
    for place in range(2, count + 1):
        store(tops[place], load(tops[place]) + load(tops[place - 1]))


@inner
def set_rows(tree: Scratch, supports: Array, rows: int) -> None:
    tree.rows, tree.blocks, tree.box = rows, max(1, (1 << rows) // BYTES), 0
    for row in range(rows):
        pattern = 0
        for column in range(len(supports)):
            pattern |= (supports[column] >> row & 1) << column
        tree.patterns[row] = pattern
        tree.box += max(0, SIZES[pattern] - 1) << BITS * row
    for column in range(len(supports)):
        packed = SPREAD[supports[column]]
        for committee in range(1 << column):
            tree.utilities[committee + (1 << column)] = tree.utilities[committee] + packed


@inner
def set_budget(tree: Scratch, shape: Scratch, budget: int) -> None:
    for row in range(tree.rows):
        for level in range(entry(tree.box, row) + 1):
            store(tree.giving[row, level], load(shape.giving[budget, tree.patterns[row], level]))


@inner
def set_matrix(tree: Scratch, shape: Scratch, supports: Array, rows: int) -> None:
    set_rows(tree, supports, rows)
    for block in range(tree.blocks):
        for column in range(len(supports)):
            store(tree.tops[block, column + 1], load(shape.meets[supports[column], block]))
        sum_largest(tree.tops[block], len(supports))


@inner
def _keep_witnesses(node: Scratch, child: Scratch, enough: Array) -> bool:
    kept = True
    for k in range(node.raised):
        witnesses = load(node.witnesses[k]) & enough
        store(child.witnesses[k], witnesses)
        kept &= some(witnesses != 0)
    return kept


@inner
def _passes_subsets(tree: Scratch, node: Scratch, child: Scratch, demands: Array) -> bool:
    fails = False
    for block in range(tree.blocks):
        slacks = load(node.slacks[block]) - load(demands[block])
        store(child.slacks[block], slacks)
        fails |= some(slacks < 0)
    return not fails


@inner
def _expand(tree: Scratch, shape: Scratch, nodes: Array, top: int, budget: int, raw: bool) -> int:
    """Record the targets among the children of nodes[top], and push the others. Returns the new top."""
    node = nodes[top]
    word = int(node.implementers[0] == 0)
    utility = tree.utilities[shape.committees[budget, 64 * word + lowest_bit(node.implementers[word])]]
    implementers, caps = load(node.implementers), node.caps
    choices = above(caps, utility)
    while choices:
        row = lowest_bit(choices) // BITS
        choices &= choices - 1
        cap, reached = entry(caps, row), entry(utility, row)
        caps &= ~(ENTRY << BITS * row)
        for level in range(reached + 1, cap + 1):
            child, enough = nodes[top + 1], load(tree.giving[row, level])
            if not _keep_witnesses(node, child, enough):
                break
            passes = _passes_subsets(tree, node, child, shape.demands[row, level])
            if not (passes or raw):
                break
            witnesses = implementers & (load(tree.giving[row, level - 1]) ^ enough)
            if not some(witnesses != 0):
                continue
            floor = node.floor + (level << BITS * row)
            if not some(implementers & enough != 0):
                tree.targets[tree.kept % MAX_TARGETS] = floor
                tree.raw += 1
                tree.kept += passes
                break
            store(child.implementers, implementers & enough)
            store(child.witnesses[node.raised], witnesses)
            child.floor, child.caps, child.raised, child.expanded = floor, caps, node.raised + 1, False
            top += 1
        caps += reached << BITS * row  # later branches do not beat the committee in this row
    return top


@inner
def find_targets(tree: Scratch, shape: Scratch, nodes: Array, budget: int, raw: bool) -> bool:
    """Fill tree.targets with the targets that pass the subset filter. False if they do not fit."""
    set_budget(tree, shape, budget)
    root = nodes[0]
    for block in range(tree.blocks):
        store(root.slacks[block], load(tree.tops[block, budget]))
    store(root.implementers, load(tree.giving[0, 0]))
    root.floor, root.caps, root.raised, root.expanded = 0, tree.box, 0, False
    tree.raw = tree.kept = top = 0
    while top >= 0:
        if nodes[top].expanded:
            top -= 1
        else:
            nodes[top].expanded = True
            top = _expand(tree, shape, nodes, top, budget, raw)
    return bool(tree.kept < MAX_TARGETS)


@inner
def implementers(tree: Scratch, floor: int) -> Array:
    """The committees that implement a floor in the box, in the case that `set_budget` last saw."""
    found: Array = load(tree.giving[0, 0])
    for row in range(tree.rows):
        found = found & load(tree.giving[row, entry(floor, row)])
    return found


@inner
def implementable(tree: Scratch, floor: int) -> bool:
    return bool(some(implementers(tree, floor) != 0))
