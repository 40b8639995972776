"""The columns of a plain table that hold no candidate: who voted, with what weight, and remarks."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from nashcore_cli.elections.inputs.parsing.numbers import number
from nashcore_cli.elections.inputs.parsing.text import Row, keyword
from nashcore_cli.elections.model import quoted
from nashcore_cli.errors import BadInput

VOTER = frozenset(
    ["voter", "voter_id", "voterid", "voter_name", "id", "name", "respondent", "timestamp", "unnamed:_0"]
)
WEIGHT = frozenset(["weight", "weights", "voter_weight", "count", "voters"])
REMARK = frozenset(["remark", "remarks", "comment", "comments", "note", "notes"])


class Columns(NamedTuple):
    labels: list[int]  # together they identify a voter
    weight: int | None
    remarks: list[int]

    @property
    def all(self) -> set[int]:
        return {*self.labels, *self.remarks, *([] if self.weight is None else [self.weight])}


def other_columns(header: Row, source: str) -> Columns:
    names = [keyword(cell) for cell in header[1]]
    labels, weights, remarks = (
        [place for place, name in enumerate(names) if name in known] for known in (VOTER, WEIGHT, REMARK)
    )
    if len(weights) > 1:
        raise BadInput(f"{source}:{header[0]}: there is more than one column of weights")
    return Columns(labels, next(iter(weights), None), remarks)


def weighted(
    body: list[Row], columns: Columns, source: str
) -> Iterator[tuple[str, list[str], int | Fraction]]:
    """Each row's place, cells and weight. No voter may appear twice."""
    labels, column, _ = columns
    seen: dict[tuple[str, ...], int] = {}
    for line, cells in body:
        where, label = f"{source}:{line}", tuple(cells[p] for p in labels if p < len(cells) and cells[p])
        if label and keyword(label[0]) in ("total", "totals", "sum"):
            raise BadInput(f"{where}: this looks like a row of totals, not a ballot; remove it")
        if label and seen.setdefault(label, line) != line:
            raise BadInput(f"{where}: the voter {quoted(label[0])} is already on line {seen[label]}")
        weight = 1 if column is None else number("".join(cells[column : column + 1]), "the weight", where)
        yield where, cells, weight
