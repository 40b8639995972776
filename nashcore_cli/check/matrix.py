"""Condition 1: the matrix is admissible."""

from functools import cache
from operator import mul
from struct import Struct

from nashcore_cli.check.prices import POWERS, Vector, bits, price_rays, square_price_rays
from nashcore_cli.errors import FalseClaim

LAYOUTS = [Struct(f"<{rows}Q") for rows in range(10)]


@cache
def packed_column(support: int, rows: int) -> int:
    """A column as one integer, with a digit in base 2⁶⁴ for each row. Adding these adds the columns."""
    return sum(entry << 64 * row for row, entry in enumerate(bits(support, rows)))


class Matrix:
    """An n × d matrix with 4 ≤ d ≤ n, full column rank and a strictly positive dual. Others are refused.

    It is then an antichain: of two nested columns, both priced 1 by α > 0, neither could be larger.
    """

    def __init__(self, supports: Vector, rows: int) -> None:
        self.supports, self.rows, self.columns = supports, rows, len(supports)
        if not 4 <= self.columns <= rows:
            raise FalseClaim(f"the matrix has {self.columns} columns, not 4 … {rows}")
        self.packed = [packed_column(support, rows) for support in supports]
        self.patterns = self.times(POWERS)  # each row as a mask of columns
        self.rays = (square_price_rays if self.columns == rows else price_rays)(supports, rows)

    def times(self, vector: Vector) -> Vector:
        """A·vector, for entries from 0 to 2⁶⁰: then no digit carries into the next."""
        return LAYOUTS[self.rows].unpack(sum(map(mul, self.packed, vector)).to_bytes(8 * self.rows, "little"))
