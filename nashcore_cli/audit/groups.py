"""The order of a matrix's automorphism group, by trying the permutations of its columns.

A permutation of the columns extends to an automorphism when it keeps the multiset of rows, and then in as
many ways as equal rows can be permuted. Columns are assigned one at a time. Those assigned so far cut the
rows into cells, and so do their images; a choice stands if corresponding cells have equal sizes.
"""

import numpy as np

from nashcore_cli.jit import Array, Scratch, inner, kernel, scratch
from nashcore_cli.store import MAX_ROWS

SIZES = np.array([mask.bit_count() for mask in range(1 << MAX_ROWS)], np.int8)
LEVELS = MAX_ROWS + 1
WORK = np.dtype(
    [
        ("cells", np.int64, (LEVELS, MAX_ROWS)),  # by the number of columns assigned: masks of rows
        ("images", np.int64, (LEVELS, MAX_ROWS)),
        ("count", np.int64, LEVELS),  # of cells
        ("choice", np.int64, LEVELS),  # the image last tried for each column
    ]
)


@inner
def _split(work: Scratch, level: int, column: int, image: int) -> bool:
    count = 0
    for k in range(work.count[level]):
        cell, other = work.cells[level, k], work.images[level, k]
        if SIZES[cell & column] != SIZES[other & image]:
            return False
        for part, twin in ((cell & column, other & image), (cell & ~column, other & ~image)):
            if part:
                work.cells[level + 1, count], work.images[level + 1, count] = part, twin
                count += 1
    work.count[level + 1] = count
    return True


@inner
def _order(work: Scratch, supports: Array, rows: int) -> int:
    """Columns are distinct, so two of them never pass with the same image."""
    width, order, level = len(supports), 0, 0
    work.cells[0, 0] = work.images[0, 0] = (1 << rows) - 1
    work.count[0], work.choice[0] = 1, -1
    while level >= 0:
        if level == width:
            order += 1
            level -= 1
            continue
        work.choice[level] += 1
        if work.choice[level] == width:
            level -= 1
        elif _split(work, level, supports[level], supports[work.choice[level]]):
            level += 1
            work.choice[level] = -1
    for k in range(work.count[width]):
        for factor in range(2, SIZES[work.cells[width, k]] + 1):
            order *= factor
    return order


@kernel
def _orders(matrices: Array, rows: int, work: Array, orders: Array) -> None:
    for index in range(len(matrices)):
        orders[index] = _order(work[0], matrices[index], rows)


def group_orders(matrices: Array, rows: int) -> Array:
    """|Aut A| for each matrix with distinct columns. It divides n!."""
    orders = np.zeros(len(matrices), np.int64)
    _orders(np.array(matrices, np.int64, order="C"), rows, scratch(WORK), orders)
    return orders
