"""How a run is cut into shards. The cut depends on the rows and columns alone, never on jobs or timing."""

from dataclasses import dataclass
from math import prod
from typing import Self

from nashcore_cli.errors import BadInput
from nashcore_cli.store import MAX_ROWS, MIN_COLUMNS, MIN_ROWS

# By rows and most columns. Chosen for about 200,000 matrices a shard, and for several at seven rows.
_SPLITS: dict[tuple[int, int], tuple[tuple[int, int], ...]] = {
    (7, 6): ((4, 4),),
    (7, 7): ((4, 8),),
    (8, 6): ((5, 8),),
    (8, 7): ((5, 32),),
    (8, 8): ((5, 64),),
    (9, 5): ((4, 4),),
    (9, 6): ((5, 64),),
    (9, 7): ((5, 1024),),
    (9, 8): ((5, 1024), (7, 16)),
    (9, 9): ((5, 1024), (7, 64)),  # many small subtrees a shard: a few large ones vary too much
}


def span(columns: range) -> str:
    """Columns as the option --columns takes them."""
    return str(columns[0]) if len(columns) == 1 else f"{columns[0]}-{columns[-1]}"


@dataclass(frozen=True)
class Plan:
    """At each (level, ways) of `splits`, the tree's nodes are dealt in turn to that many groups.

    A shard is one choice of group at each split, with the subtrees below it.
    """

    rows: int
    columns: range
    splits: tuple[tuple[int, int], ...]

    @classmethod
    def of(cls, rows: int, columns: range | None = None) -> Self:
        if not MIN_ROWS <= rows <= MAX_ROWS:
            raise BadInput(f"the number of rows must be {MIN_ROWS} to {MAX_ROWS}, not {rows}")
        columns = range(MIN_COLUMNS, rows + 1) if columns is None else columns
        if not columns or columns[0] < MIN_COLUMNS or columns[-1] > rows:
            raise BadInput(f"with {rows} rows the columns must lie within {MIN_COLUMNS}-{rows}")
        return cls(rows, columns, _SPLITS.get((rows, columns[-1]), ()))

    @property
    def shards(self) -> int:
        return prod(ways for _, ways in self.splits)

    def part(self, number: int, parts: int) -> range:
        """The shards of the option --shard number/parts, where the first part is number 1."""
        if not 1 <= number <= parts <= self.shards:
            raise BadInput(f"--shard I/N needs 1 ≤ I ≤ N ≤ {self.shards}, the shards of {self.options}")
        return range(number - 1, self.shards, parts)

    @property
    def whole(self) -> bool:
        return self.columns == range(MIN_COLUMNS, self.rows + 1)

    @property
    def options(self) -> str:
        """The command-line options that give this plan."""
        return f"--rows {self.rows}" + ("" if self.whole else f" --columns {span(self.columns)}")
