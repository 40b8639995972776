"""Which matrices are admissible, and which columns can be added to them.

A is admissible exactly when the equations α(column) = w are independent and have a solution with α > 0 and
w > 0. For then the vector of ones lies in the range of Aᵀ, so A has the rank of the equations, and two nested
columns could not have the same price. Exact linear programs decide matrices and candidate columns.
"""

import numpy as np

from nashcore_cli.audit.simplex import SYSTEM, copy, impose_equation, solvable, start
from nashcore_cli.audit.vectors import INTS, lowest_bit
from nashcore_cli.jit import Array, Scratch, inner, kernel

EQUATION = INTS - 1  # the lane of the newest equation; α has the first lanes, and w the next


@inner
def _add_column(system: Scratch, support: int, rows: int) -> bool:
    table, size = system.table, 0
    for edge in range(system.edges + 1):
        rate, rest, size = -np.int64(table[edge, rows]), np.int64(support), 0
        while rest:
            rate += table[edge, lowest_bit(rest)]
            rest &= rest - 1
            size += 1
        table[edge, EQUATION] = rate
    table[0, EQUATION] += (size - 1) * system.denominator  # the lanes hold α - 1 and w - 1
    return impose_equation(system, EQUATION)


@inner
def _admissible(systems: Array, supports: Array, rows: int, known: int) -> bool:
    """`systems[k]` is to hold the equations of the first k columns. Up to k = `known` it does already."""
    for column in range(known, len(supports)):
        copy(systems[column], systems[column + 1])
        if not _add_column(systems[column + 1], supports[column], rows):
            return False
    return solvable(systems[len(supports)])


@inner
def _price_at_end(near: Array, far: Array, rows: int, prices: Array) -> None:
    """α(mask) - w for every mask, at the solution s·near + t·far ≥ 0 with the least t/s. It is below 2⁴⁰."""
    s, t = np.int64(1), np.int64(0)
    for variable in range(rows + 1):
        if s * near[variable] + t * far[variable] < 0:
            s, t = np.int64(far[variable]), -np.int64(near[variable])
    prices[0] = -s * near[rows] - t * far[rows]
    for row in range(rows):
        without, within, price = prices[: 1 << row], prices[1 << row :], s * near[row] + t * far[row]
        for mask in range(len(without)):
            within[mask] = without[mask] + price


@inner
def _extend_square(system: Scratch, rows: int, prices: Array, valid: Array) -> None:
    """The valid last columns. With one column to go, two edges are left, and the solutions lie between two
    ends. A mask is valid exactly when it costs more than w at one end, and less at the other."""
    one, other = prices[0], prices[1]
    _price_at_end(system.table[1], system.table[2], rows, one)
    _price_at_end(system.table[2], system.table[1], rows, other)
    for mask in range(len(valid)):
        valid[mask] = (one[mask] < 0) & (other[mask] > 0) | (one[mask] > 0) & (other[mask] < 0)


@inner
def _find_extensions(systems: Array, rows: int, prices: Array, valid: Array) -> None:
    """Which masks are valid new columns for the admissible matrix that `systems[0]` holds.

    A mask that is not valid costs more than w at all prices, or less, or always w. One solution tells which,
    and then its supersets, or its subsets, need no program.
    """
    slacks, unit, full = systems[0].table[0], systems[0].denominator, (1 << rows) - 1
    prices[0] = -slacks[rows] - unit  # α(mask) - w at that solution
    for mask in range(1, full + 1):
        prices[mask] = prices[mask & mask - 1] + slacks[lowest_bit(mask)] + unit
    for sign, flip in ((1, 0), (-1, full)):  # the dear masks from small to large, then the cheap ones back
        for step in range(full + 1):
            mask, rest, beyond = step ^ flip, step, False
            if sign * prices[mask] >= (sign < 0):
                while rest:
                    nearer, rest = mask ^ rest & -rest, rest & rest - 1
                    beyond |= (sign * prices[nearer] >= 0) & (not valid[nearer])
                if not beyond:
                    copy(systems[0], systems[1])
                    valid[mask] = _add_column(systems[1], mask, rows) and solvable(systems[1])


@kernel
def _examine(
    matrices: Array, rows: int, systems: Array, prices: Array, admissible: Array, extensions: Array
) -> None:
    columns = matrices.shape[1]
    start(systems[0], rows + 1)
    for index in range(len(matrices)):
        known = 0  # how many columns this matrix begins with, as the last one did
        if index and admissible[index - 1]:
            while known < columns - 1 and matrices[index, known] == matrices[index - 1, known]:
                known += 1
        admissible[index] = _admissible(systems, matrices[index], rows, known)
        if admissible[index] and extensions.shape[1]:
            if columns == rows - 1:
                _extend_square(systems[columns], rows, prices, extensions[index])
            else:
                _find_extensions(systems[columns:], rows, prices[0], extensions[index])


def examine(matrices: Array, rows: int, extend: bool) -> tuple[Array, Array]:
    """Whether each matrix is admissible and, if asked, for each mask whether it is a valid new column."""
    admissible = np.zeros(len(matrices), bool)
    extensions = np.zeros((len(matrices), 1 << rows if extend else 0), bool)
    systems, prices = np.zeros(matrices.shape[1] + 2, SYSTEM), np.zeros((2, 1 << rows), np.int64)
    _examine(np.array(matrices, np.int64, order="C"), rows, systems, prices, admissible, extensions)
    return admissible, extensions
