"""The complement symmetry A ↦ J - A, which halves the search.

With two columns or more, J - A is admissible exactly when A is: Aᵀα = 1 gives (J - A)ᵀα = (Σα - 1)·1, and
Σα > 1. Replacing f by 1 - f and z by 1 - z keeps every surplus δ and every Az - h, so regions map to
regions, tight to tight. Certificates do not carry over, because the prices are rescaled.
"""

import numpy as np

from nashcore_cli.jit import Array, kernel
from nashcore_cli.search.lanes import popcount


@kernel
def _leans(matrices: Array, rows: int, result: Array) -> None:
    columns = matrices.shape[1]
    for index in range(len(matrices)):
        ones, column_skew, row_skew = 0, 0, 0
        for column in range(columns):
            excess = 2 * popcount(matrices[index, column]) - rows
            ones += excess
            column_skew += excess * excess * excess
        for voter in range(0 if ones else rows):
            excess = -columns
            for column in range(columns):
                excess += 2 * (matrices[index, column] >> voter & 1)
            row_skew += excess * excess * excess
        result[index] = ones if ones else row_skew if row_skew else column_skew


def leans(matrices: Array, rows: int) -> Array:
    """An invariant that changes sign under the complement, and is negative with fewer ones than zeros.

    A matrix with a negative lean stands for itself and its complement; one with lean 0 for itself alone.
    """
    result = np.empty(len(matrices), np.int32)
    _leans(np.ascontiguousarray(matrices), rows, result)
    return result


def complements(matrices: Array, rows: int) -> Array:
    return np.asarray(matrices ^ np.uint16((1 << rows) - 1))


def with_complements(light: Array, rows: int) -> Array:
    """The matrices that these nodes of the tree stand for."""
    lean = leans(light, rows)
    return np.concatenate([light[lean <= 0], complements(light[lean < 0], rows)])
