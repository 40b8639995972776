"""The columns of a plain table that hold no candidate: who voted, and with what weight."""

from collections.abc import Iterator
from fractions import Fraction

from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.quantities import number
from nashcore_cli.elections.readers.text import Row, keyword
from nashcore_cli.errors import BadInput

VOTER = frozenset(
    ["voter", "voter_id", "voterid", "voter_name", "id", "name", "respondent", "timestamp", "unnamed:_0"]
)
WEIGHT = frozenset(["weight", "weights", "voter_weight", "count", "voters"])


def other_columns(header: Row, source: str) -> tuple[list[int], int | None]:
    """The columns that identify a voter, and the column of weights."""
    names = [keyword(cell) for cell in header[1]]
    weights = [place for place, name in enumerate(names) if name in WEIGHT]
    if len(weights) > 1:
        raise BadInput(f"{source}:{header[0]}: there is more than one column of weights")
    return [place for place, name in enumerate(names) if name in VOTER], next(iter(weights), None)


def weighted(
    body: list[Row], labels: list[int], column: int | None, source: str
) -> Iterator[tuple[str, list[str], int | Fraction]]:
    """Each row's place, cells and weight. No voter may appear twice."""
    seen: dict[tuple[str, ...], int] = {}
    for line, cells in body:
        where, label = f"{source}:{line}", tuple(cells[p] for p in labels if p < len(cells) and cells[p])
        if label and keyword(label[0]) in ("total", "totals", "sum"):
            raise BadInput(f"{where}: this looks like a row of totals, not a ballot; remove it")
        if label and seen.setdefault(label, line) != line:
            raise BadInput(f"{where}: the voter {quoted(label[0])} is already on line {seen[label]}")
        weight = 1 if column is None else number("".join(cells[column : column + 1]), "the weight", where)
        yield where, cells, weight
