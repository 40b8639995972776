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
def _admissible(system: Scratch, supports: Array, rows: int) -> bool:
    start(system, rows + 1)
    for support in supports:
        if not _add_column(system, support, rows):
            return False
    return solvable(system)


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
    for index in range(len(matrices)):
        admissible[index] = _admissible(systems[0], matrices[index], rows)
        if admissible[index] and extensions.shape[1]:
            _find_extensions(systems, rows, prices, extensions[index])


def examine(matrices: Array, rows: int, extend: bool) -> tuple[Array, Array]:
    """Whether each matrix is admissible and, if asked, for each mask whether it is a valid new column."""
    admissible = np.zeros(len(matrices), bool)
    extensions = np.zeros((len(matrices), 1 << rows if extend else 0), bool)
    systems, prices = np.zeros(2, SYSTEM), np.zeros(1 << rows, np.int64)
    _examine(np.array(matrices, np.int64, order="C"), rows, systems, prices, admissible, extensions)
    return admissible, extensions
