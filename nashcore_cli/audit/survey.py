"""What the double counting needs from a list of matrices with one number of columns."""

from math import factorial
from typing import NamedTuple

import numpy as np

from nashcore_cli.audit.groups import orders_and_fingerprints
from nashcore_cli.audit.prices import examine
from nashcore_cli.errors import FalseClaim
from nashcore_cli.jit import Array
from nashcore_cli.notation import digits

CHUNK = 1 << 14  # a chunk's sums are below 2¹⁴ · 9! · 2⁹ < 2⁶³


class Level(NamedTuple):
    matrices: int = 0
    labelled: int = 0  # Σ n!/|Aut A|: the sets of columns on labelled rows that these matrices stand for
    extensions: int = 0  # Σ (valid new columns of A) · n!/|Aut A|

    def plus(self, other: "Level") -> "Level":
        return Level(*(mine + theirs for mine, theirs in zip(self, other)))


def matrix_name(supports: Array) -> str:
    return " ".join(digits(support) or "∅" for support in supports.tolist())


def level_and_fingerprints(matrices: Array, rows: int, extend: bool, place: str) -> tuple[Level, Array]:
    """Refuses a matrix that is not admissible. Valid new columns are counted only with `extend`."""
    level, prints = Level(), np.zeros(len(matrices), np.uint64)
    for start in range(0, len(matrices), CHUNK):
        chunk = matrices[start : start + CHUNK]
        admissible, extensions = examine(chunk, rows, extend)
        if not admissible.all():
            name = matrix_name(chunk[admissible.argmin()])
            raise FalseClaim(f"{place}: the matrix {name} is not a full-rank antichain with a positive dual")
        orders, prints[start : start + CHUNK] = orders_and_fingerprints(chunk, rows)
        copies, valid = factorial(rows) // orders, extensions.view(np.uint8).sum(axis=1, dtype=np.uint16)
        level = level.plus(Level(len(chunk), int(copies.sum()), int(copies @ valid)))
    return level, prints


def survey(matrices: Array, rows: int, extend: bool, place: str) -> Level:
    return level_and_fingerprints(matrices, rows, extend, place)[0]
