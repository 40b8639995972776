"""A matrix's class and the order of its automorphism group, by trying the orders of its columns.

The columns placed so far cut the rows into cells, in order. A further column's *key* lists how many rows of
each cell it holds, so the keys of a whole order determine the matrix up to a renaming of the rows. The
greatest list of keys is thus a canonical form. The orders that reach it are the automorphisms of the columns,
and each extends to the rows in as many ways as equal rows can be permuted.
"""

import numpy as np

from nashcore_cli.audit.vectors import lowest_bit
from nashcore_cli.jit import Array, Scratch, inner, kernel, scratch
from nashcore_cli.store import MAX_ROWS

SIZES = np.array([mask.bit_count() for mask in range(1 << MAX_ROWS)], np.int8)
LEVELS = MAX_ROWS + 1
ODD = np.uint64(0x9E3779B97F4A7C15)
WORK = np.dtype(
    [
        ("cells", np.int64, (LEVELS, MAX_ROWS)),  # by the number of columns placed: masks of rows
        ("count", np.int64, LEVELS),  # of cells
        ("unplaced", np.int64, LEVELS),  # masks of columns
        ("untried", np.int64, LEVELS),
        ("best", np.int64, LEVELS),  # the greatest keys so far
        ("ranks", np.int64, MAX_ROWS),  # Σ (shared rows)² over all columns, below 2¹⁰: it breaks most ties
    ]
)


@inner
def _split(work: Scratch, level: int, column: int) -> None:
    count = 0
    for k in range(work.count[level]):
        for part in (work.cells[level, k] & column, work.cells[level, k] & ~column):
            if part:
                work.cells[level + 1, count] = part
                count += 1
    work.count[level + 1] = count


@inner
def _greatest(work: Scratch, supports: Array, level: int) -> tuple[int, int]:
    """The greatest key at this level, which is below 2⁴⁶, and the columns that have it."""
    greatest, holders, rest = -1, 0, work.unplaced[level]
    while rest:
        column = lowest_bit(rest)
        key, rest = work.ranks[column], rest & rest - 1
        for k in range(work.count[level]):
            key = key << 4 | SIZES[work.cells[level, k] & supports[column]]
        holders = holders * (key <= greatest) | (key >= greatest) << column
        greatest = max(greatest, key)
    return greatest, holders


@inner
def _order(work: Scratch, supports: Array, rows: int) -> int:
    width, order, level = len(supports), 0, 0
    for column in range(width):
        work.best[column], work.ranks[column] = -1, 0
        for other in supports:
            work.ranks[column] += SIZES[supports[column] & other] ** 2
    work.cells[0, 0], work.count[0], work.unplaced[0] = (1 << rows) - 1, 1, (1 << width) - 1
    while level >= 0:  # a new node
        work.untried[level] = 0
        if level == width:
            ways = 1
            for k in range(work.count[width]):
                for factor in range(2, SIZES[work.cells[width, k]] + 1):
                    ways *= factor
            order += ways
        else:
            key, holders = _greatest(work, supports, level)
            if key > work.best[level]:
                work.best[level], work.best[level + 1], order = key, -1, 0
            work.untried[level] = holders * (key == work.best[level])
        while level >= 0 and not work.untried[level]:
            level -= 1
        if level >= 0:
            column = lowest_bit(work.untried[level])
            work.untried[level] ^= 1 << column
            work.unplaced[level + 1] = work.unplaced[level] ^ 1 << column
            _split(work, level, supports[column])
            level += 1
    return order


@kernel
def _orders(matrices: Array, rows: int, work: Array, orders: Array, forms: Array) -> None:
    for index in range(len(matrices)):
        orders[index] = _order(work[0], matrices[index], rows)
        for level in range(matrices.shape[1]):
            forms[level, index] = work[0].best[level]


def orders_and_fingerprints(matrices: Array, rows: int) -> tuple[Array, Array]:
    """For matrices with distinct columns: |Aut A|, which divides n!, and a hash of the canonical form."""
    orders, forms = np.zeros(len(matrices), np.int64), np.zeros(matrices.shape[::-1], np.int64)
    _orders(np.array(matrices, np.int64, order="C"), rows, scratch(WORK), orders, forms)
    hashes = np.zeros(len(matrices), np.uint64)
    for keys in forms.view(np.uint64):
        hashes = (hashes ^ hashes >> np.uint64(29) ^ keys) * ODD + ODD
    return orders, hashes


def group_orders(matrices: Array, rows: int) -> Array:
    return orders_and_fingerprints(matrices, rows)[0]
