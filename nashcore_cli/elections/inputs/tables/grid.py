"""A table's cells before anything is made of them, and how they are cut from text."""

import csv
import io
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import cast

from nashcore_cli.elections.inputs.options import NONE, Options, character
from nashcore_cli.elections.inputs.parsing.text import SEPARATORS, Row
from nashcore_cli.elections.inputs.tables.rows import SAMPLE as SAMPLE
from nashcore_cli.elections.inputs.tables.rows import Rows
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput

DECLARED = re.compile(r'(?i)"?sep=([^\n"])"?[^\S\n]*(?=\n)')  # as spreadsheets write it
COMMENT = re.compile(r'(?m)^[ \t]*(?:"?#(?![,;|\t]|"[,;|\t])|```).*$')
LARGE = 1 << 20  # a text of so many characters is cut by Arrow, if it is regular


@dataclass
class Grid:
    source: str
    rows: Rows = field(default_factory=list)
    padded: dict[int, int] = field(default_factory=dict)  # a line's cells, if it ends in empty ones
    empty: list[int] = field(default_factory=list)  # lines with cells, all empty
    gaps: list[int] = field(default_factory=list)  # lines with nothing at all
    comments: list[tuple[int, str]] = field(default_factory=list)
    separator: str | None = None  # None in a workbook
    others: list[str] = field(default_factory=list)  # further separators that stand outside quotes
    notes: list[str] = field(default_factory=list)
    decimals: set[tuple[int, str]] = field(default_factory=set)  # a workbook's numbers like 1.125, by line
    even: tuple[range, int] = (range(0), 0)  # lines that all have so many cells, and are not in `padded`
    merged: list[tuple[range, range]] = field(default_factory=list)  # the lines and places of merged cells
    entries: bool = False  # the rows are a JSON list's entries, and a row 0 has their keys

    def add(self, line: int, cells: list[str]) -> None:
        width = len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if not cells:
            (self.empty if width else self.gaps).append(line)
            return
        cast(list[Row], self.rows).append((line, cells))
        if width > len(cells):
            self.padded[line] = width

    def width(self, row: Row) -> int:
        return self.even[1] if row[0] in self.even[0] else self.padded.get(row[0], len(row[1]))

    def part(self, around: int) -> "Grid":
        """Return the first rows, the last ones, and those around this line."""
        at, length = bisect_left(self.rows, around, key=lambda row: row[0]), len(self.rows)
        stretches = (
            self.rows[: SAMPLE // 3],
            self.rows[max(0, at - 20) : at + 20],
            self.rows[max(0, length - 60) :],
        )
        return replace(self, rows=sorted({row[0]: row for rows in stretches for row in rows}.values()))

    def place(self, line: int) -> str:
        """Say where this line is, for a message."""
        if self.entries:
            return f"{self.source}: entry {line}" if line else self.source
        return f"{self.source}:{line}"


def _is_steady(bare: list[str], mark: str) -> bool:
    """Nearly every line has this separator equally often."""
    ((usual, lines),) = Counter(line.count(mark) for line in bare).most_common(1)
    return usual > 0 and lines * 10 >= len(bare) * 9


def find_separator(text: str, source: str, notes: list[str], steady: bool) -> tuple[str, list[str]]:
    """The separator that is on most lines, and the others that are on some.

    With `steady`, one that cuts the lines into equally many cells comes before one that does not.
    """
    bare = [line.strip(" " if steady else None) for line in re.sub(r'"[^"]*"', "q", text).split("\n")]
    bare = [line for line in bare if line.strip()]
    lines = {mark: sum(mark in line for line in bare) for mark in SEPARATORS}
    ranked = sorted(filter(lines.__getitem__, SEPARATORS), key=lambda mark: -lines[mark])
    if steady:
        ranked.sort(key=lambda mark: not _is_steady(bare[:SAMPLE], mark))
    if ranked:
        return ranked[0], [mark for mark in SEPARATORS if mark in ranked[1:]]
    spaced = any(" " in line.strip() for line in bare)
    if source.lower().endswith((".csv", ".tsv")) and not re.search(r"(?m)^[01]( +[01])+$", text):
        if spaced:
            notes.append(Kind.NO_SEPARATOR())
        return ",", []
    if spaced:
        notes.append(Kind.SPACES_SEPARATE())
    return " ", []


def _cut(text: str, separator: str, comment: re.Pattern[str] | None, grid: Grid, first: int = 1) -> None:
    start, inside, last = 0, False, ""

    def lines() -> Iterator[str]:
        """Inside a quoted cell, a line is never a comment."""
        nonlocal start, inside, last
        for number, last in enumerate(text.removesuffix("\n").split("\n"), first):
            if not inside and comment and comment.match(last):
                grid.comments.append((number, last.strip()))
                continue
            start, inside = start if inside else number, True
            yield last + "\n"

    try:
        for raw in csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True):
            cells, inside = list(map(str.strip, raw)), False
            nothing = not any(cells) and not last.strip(" " if separator == "\t" else None)
            grid.add(start, [] if nothing else cells)
    except csv.Error as error:
        raise BadInput(f"{grid.source}:{start}: a quoted cell is malformed or too long: {error}") from None


def _ends(text: str, lines: int) -> tuple[int, int]:
    """Return where the first so many lines end, and where the last so many begin. A quoted cell may shorten
    either stretch.
    """
    start, end = [0], [len(text)]
    for _ in range(lines):
        start.append(text.find("\n", start[-1]) + 1)
        end.append(text.rfind("\n", 0, end[-1] - 1) + 1)
    return (
        max(place for place in start if text.count('"', 0, place) % 2 == 0),
        min(place for place in end if text.count('"', place) % 2 == 0),
    )


def _in_bulk(text: str, separator: str, comment: re.Pattern[str] | None, blank: Grid) -> Grid | None:
    """Cut a large text quickly. Titles and footers may stand at its ends, but the rest must be regular."""
    from nashcore_cli.elections.inputs.tables import bulk

    start, end = _ends(text, bulk.EDGE)
    middle, grid, probe = text[start:end], deepcopy(blank), Grid("")
    if not middle or "\n\n" in text[start - 1 : end]:
        return None
    if comment and (comment is not COMMENT or "#" in middle or "`" in middle) and comment.search(middle):
        return None
    data = middle.encode()
    lines = range(first := text.count("\n", 0, start) + 1, first + bulk.line_breaks(data))
    try:
        _cut(text[:start], separator, comment, grid)
        above = len(grid.rows)
        _cut(text[end:], separator, comment, grid, lines.stop)
        _cut(middle[: _ends(middle, bulk.EDGE)[0]], separator, None, probe)
    except BadInput:
        return None
    width = probe.width(probe.rows[0]) if probe.rows else 0
    if not start or end == len(text) or not width or any(len(row) > width for _, row in grid.rows):
        return None
    written = io.StringIO()
    writer = csv.writer(written, delimiter=separator, lineterminator="\n")
    writer.writerows(row + [""] * (width - len(row)) for _, row in grid.rows[:above])
    split = written.tell()
    writer.writerows(row + [""] * (width - len(row)) for _, row in grid.rows[above:])
    del middle
    data = b"".join([written.getvalue()[:split].encode(), data, written.getvalue()[split:].encode()])
    numbers = [line for line, _ in grid.rows]
    if not (found := bulk.cut(data, separator, width, numbers[:above], first, numbers[above:])):
        return None
    return replace(grid, rows=found[0], empty=sorted(grid.empty + found[1]), even=(lines, width))


def _separator(text: str, comment: re.Pattern[str] | None, grid: Grid) -> str:
    """Find the separator. The start of a large text decides, if it has any."""
    start = text[: text.find("\n", LARGE // 8) + 1] if len(text) > LARGE else text
    if not any(mark in start for mark in SEPARATORS):
        start = text
    content = comment.sub("", start) if comment else start
    separator, grid.others = find_separator(content, grid.source, grid.notes, steady=True)
    grid.others += [mark for mark in SEPARATORS if mark not in start and mark in text]
    return separator


def from_text(text: str, source: str, options: Options) -> Grid:
    grid, separator, comment = Grid(source), character(options.separator), None
    if declared := DECLARED.match(text):
        text, separator = text[declared.end() :], separator or declared[1]
    if options.comment != NONE:
        comment = re.compile(rf"(?m)^[ \t]*{re.escape(options.comment)}.*$") if options.comment else COMMENT
    separator = separator or _separator(text, comment, grid)
    if separator == " ":
        text = re.sub(r"(?m)(?<! ) ++$", "", text.replace("\t", " "))
    elif '"' in text and '" ' in text:  # spaces after a closing quote
        text = re.sub(rf'(?m)" ++(?={re.escape(separator)}|$)', '"', text)
    grid.separator = separator
    if not text.endswith("\n") or text.endswith("\n\n"):
        text = text.rstrip("\n") + "\n"
    large = len(text) > LARGE and separator.isascii() and separator != " "
    if large and (regular := _in_bulk(text, separator, comment, grid)):
        return regular
    _cut(text, separator, comment, grid)
    return grid
