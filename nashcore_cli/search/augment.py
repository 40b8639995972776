"""One level of canonical augmentation (McKay, "Isomorph-free exhaustive generation", 1998).

A child is a parent with one more column, and is kept when that column is canonical: of the largest size,
then of the top colour, then in the orbit that nauty labels first. Only *light* matrices are made, those
with at most half their entries one. Deleting a largest column keeps a matrix light, so they form a tree
of their own; `symmetry` supplies the rest.
"""

import numpy as np

from nashcore_cli.jit import Array, Scratch, inner, kernel, scratch
from nashcore_cli.search import MAX_ROWS
from nashcore_cli.search.colours import COLOURING, colour_by_size, marked_form, refine, same_form, stabilise
from nashcore_cli.search.cones import new_cones, price_cone, transpose
from nashcore_cli.search.lanes import LANES, load, lowest_bit, maximum, minimum, popcount, splat, store
from nashcore_cli.search.ties import settle_ties

MASKS = 1 << MAX_ROWS
ROUNDS = 3
WORK = np.dtype(
    [
        ("highest", np.int16, (MASKS // LANES, LANES)),  # of s·α - w over the rays, for each mask s
        ("lowest", np.int16, (MASKS // LANES, LANES)),
        ("bits", np.int16, (5, LANES)),  # bits[k, lane] is bit k of the lane's number
        ("candidates", np.int64, MASKS),
        ("patterns", np.int64, MAX_ROWS),
        ("forms", np.int64, (MASKS, MAX_ROWS)),  # of the children of one parent
        ("invariants", np.int64, MASKS),
        ("rival_form", np.int64, MAX_ROWS),
    ]
)


@inner
def tabulate_signs(work: Scratch, cone: Scratch, rows: int) -> None:
    """Find the range of s·α - w for all masks at once. Each value is a minor, so it fits in int16."""
    for ray in range(cone.count):
        low_part = splat(-cone.rays[ray, rows])
        for voter in range(min(rows, 5)):
            low_part = low_part + load(work.bits[voter]) * splat(cone.rays[ray, voter])
        for block in range(max(1, (1 << rows) // LANES)):
            high_part = 0
            for voter in range(5, rows):
                high_part += cone.rays[ray, voter] * (block >> (voter - 5) & 1)
            values = low_part + splat(high_part)
            store(work.highest[block], maximum(values, load(work.highest[block])) if ray else values)
            store(work.lowest[block], minimum(values, load(work.lowest[block])) if ray else values)


@inner
def list_candidates(work: Scratch, parent: Array, rows: int, smallest: int, largest: int) -> int:
    """List the valid new columns of these sizes, one for each way to treat the parent's equal rows.

    A hyperplane with rays on both sides lowers the cone's dimension and meets its relative interior:
    that is full rank and a positive dual, and those two imply an antichain.
    """
    count = 0
    for mask in range(1 << rows):
        block, lane = mask >> 5, mask & 31
        size = popcount(mask)
        valid = (work.highest[block, lane] > 0) & (work.lowest[block, lane] < 0)
        work.candidates[count] = mask
        count += valid & (size >= smallest) & (size <= largest)
    transpose(parent, work.patterns)
    for voter in range(rows):
        for earlier in range(voter):
            if work.patterns[voter] == work.patterns[earlier]:
                kept = 0
                for k in range(count):
                    mask = work.candidates[k]
                    work.candidates[kept] = mask
                    kept += (mask >> earlier & 1) >= (mask >> voter & 1)
                count = kept
    return count


@inner
def rivals_of_last(child: Scratch) -> int:
    """The columns that tie with the last for the top colour, or -1 if one of them beats it."""
    last = child.columns - 1
    rivals = 0
    for column in range(last):
        rivals |= (popcount(child.supports[column]) == popcount(child.supports[last])) << column
    if rivals:
        colour_by_size(child)
    for _ in range(ROUNDS):
        if not rivals:
            break
        refine(child)
        above, level = 0, 0
        for column in range(last):
            above |= (child.colours[column] > child.colours[last]) << column
            level |= (child.colours[column] == child.colours[last]) << column
        if above & rivals:
            return -1
        rivals &= level
    return rivals


@inner
def one_orbit(work: Scratch, child: Scratch, rivals: int, form: Array) -> bool:
    """True if automorphisms are found that take the column marked in `form` to each rival."""
    while rivals:
        marked_form(child, lowest_bit(rivals), work.rival_form)
        if not same_form(form, work.rival_form):
            return False
        rivals &= rivals - 1
    return True


@inner
def write_children(work: Scratch, child: Scratch, candidates: int, columns: Array, ties: Array) -> int:
    """Write the canonical candidates for the parent in `child`, without repeats, and count them.

    Where nauty must decide, `ties` gets the mask of the top-coloured columns; elsewhere 0.
    """
    last = child.columns
    colour_by_size(child)
    rigid = stabilise(child) == 0  # then only equal rows can be exchanged, and no two children are alike
    child.columns = last + 1
    count = 0
    for candidate in range(candidates):
        child.supports[last] = work.candidates[candidate]
        rivals = rivals_of_last(child)
        if rivals < 0:
            continue
        form = work.forms[count]
        if rivals or not rigid:
            work.invariants[count] = marked_form(child, last, form)
        unsure = not one_orbit(work, child, rivals, form)
        repeated = False
        for sibling in range(0 if rigid else count):
            if work.invariants[sibling] == work.invariants[count]:
                repeated = same_form(work.forms[sibling], form)
                if repeated:
                    break
                unsure = True
                ties[sibling] = abs(ties[sibling])
        if not repeated:
            columns[count] = work.candidates[candidate]
            ties[count] = (rivals | 1 << last) * (1 if unsure else -1)
            count += 1
    for sibling in range(count):
        ties[sibling] = max(ties[sibling], 0)
    return count


@kernel
def _extend(
    parents: Array, rows: int, memory: tuple[Array, Array, Array, Array], output: Array
) -> tuple[int, int]:
    """Fill the rows of `output` with parent, new column and ties. Returns parents done and children."""
    work, child, cones, chain = memory[0][0], memory[1][0], memory[2], memory[3][0]
    count = 0
    for index in range(len(parents)):
        if count + MASKS > output.shape[1]:
            return index, count
        parent = parents[index]
        child.rows, child.columns = rows, len(parent)
        smallest, largest = 1, rows * (len(parent) + 1) // 2
        for column in range(len(parent)):
            child.supports[column] = parent[column]
            smallest = max(smallest, popcount(parent[column]))
            largest -= popcount(parent[column])
        if smallest > largest:
            continue
        tabulate_signs(work, price_cone(cones, chain, parent, rows), rows)
        candidates = list_candidates(work, parent, rows, smallest, largest)
        if candidates:
            children = write_children(work, child, candidates, output[1][count:], output[2][count:])
            for k in range(count, count + children):
                output[0, k] = index
            count += children
    return len(parents), count


def extend(parents: Array, rows: int) -> Array:
    """All children of these light matrices, ordered by parent and then by new column."""
    work = scratch(WORK)
    work["bits"] = np.arange(LANES) >> np.arange(5)[:, None] & 1
    memory = (work, scratch(COLOURING), *new_cones())
    output = np.empty((3, 1 << 16), np.int32)
    parents = np.ascontiguousarray(parents, np.uint16)
    batches = [np.empty((0, parents.shape[1] + 1), np.uint16)]
    while len(parents):
        done, count = _extend(parents, rows, memory, output)
        origins, columns, ties = output[:, :count]
        children = np.column_stack([parents[origins], columns.astype(np.uint16)])
        batches.append(children[settle_ties(children, ties, rows)])
        parents = parents[done:]
    return np.concatenate(batches)
