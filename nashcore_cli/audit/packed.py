"""A vector with a small entry for each row, as one integer: six bits a row, of which the top one is spare."""

import numpy as np

from nashcore_cli.jit import Array, inner
from nashcore_cli.store import MAX_ROWS

BITS = 6
ENTRY = (1 << BITS) - 1
ONES = sum(1 << BITS * row for row in range(MAX_ROWS))
SPARE = ONES << BITS - 1
SPREAD = np.array(  # a mask of rows as a packed 0/1 vector
    [sum((mask >> row & 1) << BITS * row for row in range(MAX_ROWS)) for mask in range(1 << MAX_ROWS)]
)


@inner
def entry(vector: int, row: int) -> int:
    return vector >> BITS * row & ENTRY


@inner
def above(left: int, right: int) -> int:
    """The spare bits of the rows where `left` is more than `right`."""
    return ~((right | SPARE) - left) & SPARE


def unpack(vectors: Array, rows: int) -> Array:
    return np.asarray(vectors[:, None] >> BITS * np.arange(rows) & ENTRY)
