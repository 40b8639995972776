"""Which matrices are admissible, and which columns can be added to them.

A is admissible exactly when the equations α(column) = w are independent and have a solution with α > 0 and
w > 0. For then the vector of ones lies in the range of Aᵀ, so A has the rank of the equations, and two nested
columns could not have the same price. Each matrix, and each candidate column, gets a linear program.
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
def _extends(systems: Array, supports: Array, rows: int, new: int) -> bool:
    """Whether the admissible matrix that `systems[0]` holds stays so with one more column."""
    nested = False
    for support in supports:
        nested |= (support & new == new) | (support & new == support)
    if nested:
        return False
    copy(systems[0], systems[1])
    return _add_column(systems[1], new, rows) and solvable(systems[1])


@kernel
def _examine(matrices: Array, rows: int, systems: Array, admissible: Array, extensions: Array) -> None:
    for index in range(len(matrices)):
        admissible[index] = _admissible(systems[0], matrices[index], rows)
        if admissible[index]:
            for new in range(1, extensions.shape[1]):
                extensions[index, new] = _extends(systems, matrices[index], rows, new)


def examine(matrices: Array, rows: int, extend: bool) -> tuple[Array, Array]:
    """Whether each matrix is admissible and, if asked, for each mask whether it is a valid new column."""
    admissible = np.zeros(len(matrices), bool)
    extensions = np.zeros((len(matrices), 1 << rows if extend else 0), bool)
    _examine(np.array(matrices, np.int64, order="C"), rows, np.zeros(2, SYSTEM), admissible, extensions)
    return admissible, extensions
