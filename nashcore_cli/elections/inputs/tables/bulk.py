"""Large tables whose rows are equally wide. Arrow cuts them, and each column is kept as numbers that stand
for its distinct values, so that equal cells are judged once. The results are those of `rows.py`.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress, repeat
from typing import Any, overload

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import csv

from nashcore_cli.elections.inputs.parsing.text import Row
from nashcore_cli.elections.inputs.tables import rows as plain
from nashcore_cli.elections.inputs.tables.rows import SAMPLE, Rows, Test
from nashcore_cli.elections.model import Ballot

Numbers = NDArray[Any]
EDGE = 40  # so many lines at either end may have fewer cells than the others
_BLOCK = 1 << 25
_QUOTE = ord('"')


@dataclass(frozen=True, eq=False)
class Coded(Sequence[Row]):
    """Row r stands on line `lines[r]`, and has `values[c][codes[c][r]]` in column c."""

    lines: Numbers
    codes: list[Numbers]
    values: list[list[str]]

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, which: Numbers | slice) -> "Coded":
        return Coded(self.lines[which], [codes[which] for codes in self.codes], self.values)

    def __iter__(self) -> Iterator[Row]:
        for start in range(0, len(self), SAMPLE):
            part = self.take(slice(start, start + SAMPLE))
            columns = (plain.cells(part, place) for place in range(len(self.codes)))
            for line, row in zip(part.lines.tolist(), map(list, zip(*columns))):
                while not row[-1]:
                    row.pop()
                yield line, row

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: slice) -> Rows: ...

    def __getitem__(self, index: int | slice) -> Row | Rows:
        if isinstance(index, int):
            return next(iter(self.take(np.array([index]))))
        part = self.take(index)
        return part if len(part) > SAMPLE else list(part)

    def holds(self, place: int, wanted: Iterable[str]) -> Numbers:
        """Say for each row whether its cell in this column is one of these values."""
        if place >= len(self.codes):
            return np.zeros(len(self), bool)
        among = set(wanted).__contains__
        return np.fromiter(map(among, self.values[place]), bool)[self.codes[place]]


@plain.lines.register
def _(rows: Coded) -> list[int]:
    return list(rows.lines.tolist())


@plain.cells.register
def _(rows: Coded, place: int) -> list[str]:
    if place >= len(rows.codes):
        return [""] * len(rows)
    return list(map(rows.values[place].__getitem__, rows.codes[place].tolist()))


@plain.chosen.register
def _(rows: Coded, keep: Iterable[bool]) -> Rows:
    return rows.take(np.fromiter(keep, bool, len(rows)))[:]


@plain.widest.register
def _(rows: Coded) -> tuple[int, int]:
    for place in reversed(range(len(rows.codes))):
        if len(filled := np.flatnonzero(~rows.holds(place, [""]))):
            return place + 1, int(rows.lines[filled[0]])
    return 0, 0


@plain.uneven.register
def _(rows: Coded) -> Rows:
    return [*rows[: EDGE + 1], *rows[-EDGE - 1 :]]


@plain.counts.register
def _(rows: Coded) -> list[Counter[str]]:
    found: list[Counter[str]] = []
    for codes, values in zip(rows.codes, rows.values):
        sizes = np.bincount(codes).tolist()
        found.append(Counter())
        dict.update(found[-1], compress(zip(values, sizes), sizes))
        del found[-1][""]
    while found and not found[-1]:
        found.pop()
    return found


def _groups(digits: Iterable[tuple[Numbers, int]], length: int) -> tuple[Numbers, Numbers]:
    """Group the rows that agree in all digits, each given with its base. Return each group's first row and
    its size, in the rows' order. The keys are renumbered before they could pass 2^62.
    """
    keys, bound = np.zeros(length, np.int64), 1
    for digit, base in digits:
        if bound * base > 1 << 62:
            keys, bound = np.unique(keys, return_inverse=True)[1], length
        keys *= base
        keys += digit
        bound *= base
    _, first, sizes = np.unique(keys, return_index=True, return_counts=True)
    order = first.argsort()
    return first[order], sizes[order]


@plain.distinct.register
def _(rows: Coded, places: Sequence[int]) -> list[tuple[int, tuple[str, ...], int]]:
    places = [place for place in places if place < len(rows.codes)]
    first, sizes = _groups(((rows.codes[place], len(rows.values[place])) for place in places), len(rows))
    heads = rows.take(first)
    keys = zip(*(plain.cells(heads, place) for place in places)) if places else [()]
    return list(zip(heads.lines.tolist(), keys, sizes.tolist()))


@plain.marked.register
def _(rows: Coded, tests: Sequence[Test], weight: int | None) -> Iterable[tuple[Ballot, str, int]]:
    marks = np.array([rows.holds(place, yes) for place, yes in tests])
    weights = [] if weight is None else [(rows.codes[weight], len(rows.values[weight]))]
    first, sizes = _groups([*zip(marks, repeat(2)), *weights], len(rows))
    heads = marks[:, first]
    goes_on = np.logical_or.accumulate(heads[::-1], axis=0)[::-1]
    order = np.lexsort((2 * goes_on.view(np.int8) - heads)[::-1])  # that of tuples, which an election needs
    first, heads = first[order], heads.T[order]
    texts = repeat("") if weight is None else plain.cells(rows.take(first), weight)
    return zip(_tuples(heads.nonzero()[1], heads.sum(axis=1)), texts, sizes[order].tolist())


def _tuples(entries: Numbers, lengths: Numbers) -> list[Ballot]:
    flat, ends = tuple(entries.tolist()), lengths.cumsum().tolist()
    return [flat[start:end] for start, end in zip([0, *ends], ends)]


def tallied(
    lists: Sequence[Sequence[str]], places: dict[str, int], weights: Sequence[object]
) -> dict[Ballot, int] | None:
    """Add up the weights of lists with the same candidates. A name with a negative place is nobody.

    Return None unless the lists are short and name nobody twice, and the weights are small positive integers.
    """
    lengths = np.fromiter(map(len, lists), np.int64, len(lists))
    if not 0 < lengths.max() * len(lists) <= _BLOCK or set(map(type, weights)) != {int}:
        return None
    counts = np.array(weights)
    if counts.dtype != np.int64 or counts.min() < 1 or counts.max() >= 1 << 32:
        return None
    table = np.full((len(lists), lengths.max()), -1, np.int16)
    entries = np.fromiter(map(places.__getitem__, chain.from_iterable(lists)), np.int16)
    table[np.arange(table.shape[1]) < lengths[:, None]] = entries
    table.view(np.uint16).sort(axis=1)  # so nobody comes last
    if ((table[:, 1:] == table[:, :-1]) & (table[:, 1:] >= 0)).any():
        return None
    order = np.lexsort(table.T[::-1])
    table = table[order]
    starts = np.flatnonzero(np.append(True, (table[1:] != table[:-1]).any(axis=1)))
    table, totals = table[starts], np.add.reduceat(counts[order], starts)
    return dict(zip(_tuples(table[table >= 0], (table >= 0).sum(axis=1)), totals.tolist()))


def line_breaks(data: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))


def _quotes_enclose_cells(data: bytes, separator: str) -> bool:
    """Say whether every quote opens a cell, closes one, or is doubled. Only then do Arrow and `csv` agree.
    The data must end with a line break.
    """
    text, borders, seen = np.frombuffer(data, np.uint8), np.zeros(256, bool), 0
    borders[[_QUOTE, ord("\n"), ord(separator)]] = True
    for start in range(0, len(data) if b'"' in data else 0, 1 << 20):
        quotes = np.flatnonzero(text[start : start + (1 << 20)] == _QUOTE) + start
        opening, closing = quotes[seen % 2 :: 2], quotes[1 - seen % 2 :: 2]
        if not (borders[text[opening - 1]].all() and borders[text[closing + 1]].all()):
            return False
        seen += len(quotes)
    return seen % 2 == 0


def _coded(column: Any, breaks: Numbers | None) -> tuple[Numbers, list[str]]:
    """Return an Arrow column's codes and its trimmed values. Add each row's line breaks to `breaks`."""
    parts = [np.frombuffer(c.indices.buffers()[1], np.int32, len(c), 4 * c.offset) for c in column.chunks]
    raw = column.chunk(0).dictionary.to_pylist()
    codes, values = np.concatenate(parts), list(map(str.strip, raw))
    if breaks is not None and "\n" in "".join(raw):
        breaks += np.array([value.count("\n") for value in raw])[codes]
    if values != raw:
        numbers: dict[str, int] = {}
        codes = np.array([numbers.setdefault(value, len(numbers)) for value in values])[codes]
        values = list(numbers)
    return codes.astype(np.min_scalar_type(len(values))), values


def cut(
    data: bytes, separator: str, width: int, above: list[int], start: int, below: list[int]
) -> tuple[Coded, list[int]] | None:
    """Cut rows of `width` cells. The first and the last rows have the lines `above` and `below`, and the
    others follow one another from line `start`. Return the rows and the lines of the empty ones, or None if
    the data is not that regular.
    """
    if not _quotes_enclose_cells(data, separator):
        return None
    names, quoted = list(map(str, range(width))), b'"' in data
    coded = dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))
    try:
        table = csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(use_threads=False, column_names=names, block_size=_BLOCK),
            csv.ParseOptions(delimiter=separator, newlines_in_values=quoted),
            csv.ConvertOptions(column_types=coded, check_utf8=False),
        ).unify_dictionaries()
    except pa.ArrowInvalid:
        return None
    heights = np.ones(table.num_rows, np.int64)
    codes, values = map(list, zip(*(_coded(column, heights if quoted else None) for column in table.columns)))
    middle = heights[len(above) : len(heights) - len(below)]
    rows = Coded(
        np.concatenate([above, start + middle.cumsum() - middle, below]).astype(np.int64), codes, values
    )
    if not all("" in column for column in values):
        return rows, []
    empty = np.logical_and.reduce([rows.holds(place, [""]) for place in range(width)])
    return None if width == 1 and empty.any() else (rows.take(~empty), rows.lines[empty].tolist())
