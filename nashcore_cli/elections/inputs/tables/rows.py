"""The few things that the readers do with all rows of a table.

These are the plain versions, for a list of rows. `bulk.py` registers fast ones for a large table.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import singledispatch
from itertools import compress

from nashcore_cli.elections.inputs.parsing.text import Row
from nashcore_cli.elections.model import Ballot

Rows = Sequence[Row]
Test = tuple[int, Collection[str]]  # the place of a candidate's column, and the values in it that approve
SAMPLE = 1000  # so many rows decide the separator, the header and the kind of a column


def cell(row: Row, place: int) -> str:
    return row[1][place] if place < len(row[1]) else ""


@singledispatch
def lines(rows: Rows) -> list[int]:
    return [line for line, _ in rows]


@singledispatch
def cells(rows: Rows, place: int) -> list[str]:
    """Return one column's cells."""
    return [row[place] if place < len(row) else "" for _, row in rows]


@singledispatch
def chosen(rows: Rows, keep: Iterable[bool]) -> Rows:
    return list(compress(rows, keep))


@singledispatch
def widest(rows: Rows) -> tuple[int, int]:
    """Return the largest number of cells in a row, and the first line that has so many."""
    return max(((len(row), line) for line, row in rows), key=lambda pair: pair[0], default=(0, 0))


@singledispatch
def uneven(rows: Rows) -> Rows:
    """Return rows among which every width occurs."""
    return rows


@singledispatch
def counts(rows: Rows) -> list[Counter[str]]:
    """Count the values of each column that are not empty. Those of the first column keep the rows' order.
    The time is linear in the cells, however ragged the rows are.
    """
    by_length = defaultdict(list)
    for _, row in rows:
        by_length[len(row)].append(row)
    found: list[Counter[str]] = [Counter() for _ in range(max(by_length, default=0))]
    for values in found[:1]:
        values.update(row[0] for _, row in rows)
    for alike in by_length.values():
        for start in range(0, len(alike), SAMPLE):
            for values, column in list(zip(found, zip(*alike[start : start + SAMPLE])))[1:]:
                values.update(column)
    for values in found:
        del values[""]
    return found


@singledispatch
def distinct(rows: Rows, places: Sequence[int]) -> list[tuple[int, tuple[str, ...], int]]:
    """Group the rows that agree in these columns. Return each group's first line, its cells there, and its
    size. A row that ends early gives fewer cells.
    """
    first: dict[tuple[str, ...], int] = {}
    sizes: Counter[tuple[str, ...]] = Counter()
    for line, row in rows:
        key = tuple([row[place] for place in places[: len(row)] if place < len(row)])
        first.setdefault(key, line)
        sizes[key] += 1
    return [(line, key, sizes[key]) for key, line in first.items()]


@singledispatch
def marked(rows: Rows, tests: Sequence[Test], weight: int | None) -> Iterable[tuple[Ballot, str, int]]:
    """Return each distinct pair of a ballot and a weight's cell, with its number of rows."""
    found: Counter[tuple[Ballot, str]] = Counter()
    for line, row in rows:
        width = len(row)
        ballot = [c for c, (place, yes) in enumerate(tests[:width]) if place < width and row[place] in yes]
        found[tuple(ballot), "" if weight is None else cell((line, row), weight)] += 1
    return [(ballot, text, copies) for (ballot, text), copies in found.items()]
