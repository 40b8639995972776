"""A table's cells before anything is made of them, and how they are cut from text."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from nashcore_cli.elections.inputs.options import NONE, Options, character
from nashcore_cli.elections.inputs.parsing.text import SEPARATORS, Row
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput

DECLARED = re.compile(r'(?i)"?sep=([^\n"])"?[^\S\n]*(?=\n)')  # as spreadsheets write it
COMMENT = re.compile(r'(?m)^[ \t]*(?:"?#(?![,;|\t]|"[,;|\t])|```).*$')
SAMPLE = 1000  # lines that decide the separator and the header


@dataclass
class Grid:
    source: str
    rows: list[Row] = field(default_factory=list)
    padded: dict[int, int] = field(default_factory=dict)  # a line's cells, if it ends in empty ones
    empty: list[int] = field(default_factory=list)  # lines with cells, all empty
    gaps: list[int] = field(default_factory=list)  # lines with nothing at all
    comments: list[tuple[int, str]] = field(default_factory=list)
    separator: str | None = None  # None in a workbook
    others: list[str] = field(default_factory=list)  # further separators that stand outside quotes
    notes: list[str] = field(default_factory=list)
    decimals: set[tuple[int, str]] = field(default_factory=set)  # a workbook's numbers like 1.125, by line

    def add(self, line: int, cells: list[str]) -> None:
        width = len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if not cells:
            (self.empty if width else self.gaps).append(line)
            return
        self.rows.append((line, cells))
        if width > len(cells):
            self.padded[line] = width

    def width(self, row: Row) -> int:
        return self.padded.get(row[0], len(row[1]))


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


def _cut(text: str, separator: str, comment: re.Pattern[str] | None, grid: Grid) -> None:
    start, inside, last = 0, False, ""

    def lines() -> Iterator[str]:
        """Inside a quoted cell, a line is never a comment."""
        nonlocal start, inside, last
        for number, last in enumerate(text.rstrip("\n").split("\n"), 1):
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


def from_text(text: str, source: str, options: Options) -> Grid:
    grid, separator, comment = Grid(source), character(options.separator), None
    if declared := DECLARED.match(text):
        text, separator = text[declared.end() :], separator or declared[1]
    if options.comment != NONE:
        comment = re.compile(rf"(?m)^[ \t]*{re.escape(options.comment)}.*$") if options.comment else COMMENT
    if separator is None:
        content = comment.sub("", text) if comment else text
        separator, grid.others = find_separator(content, source, grid.notes, steady=True)
    if separator == " ":
        text = re.sub(r"(?m)(?<! ) ++$", "", text.replace("\t", " "))
    elif '" ' in text:  # spaces after a closing quote
        text = re.sub(rf'(?m)" ++(?={re.escape(separator)}|$)', '"', text)
    grid.separator = separator
    _cut(text, separator, comment, grid)
    return grid
