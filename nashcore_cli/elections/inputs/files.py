"""Election files. `read_election` picks the reader, and adds tried readings to a reader's doubt."""

import os
import re
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.eligibility import restricted
from nashcore_cli.elections.inputs.formats import abif, blt, condorcet, json_ballots
from nashcore_cli.elections.inputs.formats.pabulib import read_pabulib
from nashcore_cli.elections.inputs.formats.preflib import Stakes, read_preflib
from nashcore_cli.elections.inputs.formats.table import LITERAL, read_text_table
from nashcore_cli.elections.inputs.options import FILES, FORMATS, RANKINGS, WORKBOOKS, Options, character
from nashcore_cli.elections.inputs.parsing.text import decode, read_bytes, workbook_kind
from nashcore_cli.elections.inputs.tables.grid import Grid, from_text
from nashcore_cli.elections.inputs.tables.recognise import recognise
from nashcore_cli.elections.model import Election, Layout, quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

_ENDINGS = {
    **{f".{name}": name for name in ("pb", "cat", "yaml", "blt", "abif", "json", *RANKINGS)},
    **{".yml": "yaml", ".jsonl": "json", ".ndjson": "json", ".cvotes": "condorcet"},
}
_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".tab", ".md", ".xls")  # some tools call a text file .xls
_SIGNS = {
    "pb": r"(?im)^\W{0,9}meta\W{0,99}\n\W{0,99}key\W{1,9}value",
    **{name: rf"(?im)^# ?data type ?: ?{name}\b" for name in RANKINGS},
    "cat": r"(?im)^# ?number alternatives ?:",
    "yaml": r"(?m)^profile ?:",
}
_GRAMMARS = {
    "blt": blt.is_blt,
    "abif": abif.is_abif,
    "json": json_ballots.is_json,
    "condorcet": condorcet.is_condorcet,
}
_TABLES = ("table", *WORKBOOKS, "json", "matrix", "lists")
# Where an option applies; those not listed apply to tables. The first six are accepted everywhere.
_APPLIES = {
    **dict.fromkeys(("format", "encoding", "separator", "projects", "threshold", "exclude"), (FORMATS, "")),
    "categories": (("cat",), "PrefLib .cat files"),
    "ranks": (("pb", "blt", "abif", "condorcet", *RANKINGS, *_TABLES), "rankings"),
    "weights": (("cat", *RANKINGS), "PrefLib files"),
    "sheet": ((*WORKBOOKS, "json"), "workbooks"),
    "ignore_totals": (("pb", *_TABLES), "Pabulib files and tables"),
    "approve": (("abif", *_TABLES), "tables and ABIF files"),
}
SAMPLED = 200_000  # bytes, from which the readings of a table are first tried on a part of it
TRIED = 100_000_000  # bytes, which the search for readings may read in all


def _misapplied(options: Options, format: str) -> str | None:
    return next((key for key in options.given if format not in _APPLIES.get(key, (_TABLES,))[0]), None)


def _format(path: Path, text: str, options: Options) -> str:
    """Tell the format by the content, and else by the ending. An option for tables keeps a table one."""
    ending = path.suffix.lower()
    stated = _ENDINGS.get(ending)
    if stated and stated not in _GRAMMARS:
        return stated
    fitting = (name for name, fits in _GRAMMARS.items() if not _misapplied(options, name) and fits(text))
    signed = (name for name, sign in _SIGNS.items() if re.search(sign, text[:9999]))
    if found := next(fitting, None) or (stated if stated == "blt" else None) or next(signed, stated):
        return found
    if re.match(r"(?i)\s*<(?:\?xml|!doctype|html|table)", text):
        raise BadInput(
            f"{path}: this is a web page or XML; open it in a spreadsheet program, and save it as CSV"
        )
    if ending not in _TABLE_ENDINGS:
        cause = f"{path}: not a known format by its content, and its ending is not that of a table, like .csv"
        raise Doubt(cause, option("format", "table"))
    return "table"


class _File:
    """A file that may be read many times with different options. It is decoded and cut only once for each."""

    def __init__(self, path: Path, source: str) -> None:
        self.path, self.source, self.data = path, source, read_bytes(path)
        self.texts: dict[str | None, str] = {}
        self.grids: dict[object, Grid] = {}

    def text(self, options: Options) -> str:
        if options.encoding not in self.texts:
            self.texts[options.encoding] = decode(self.data, self.source, options.encoding)
        return self.texts[options.encoding]

    def grid(self, text: str, source: str, options: Options, around: int | None) -> Grid:
        """Return the cells of a text file or a workbook, or only some rows, with those `around` a line."""
        workbook = workbook_kind(self.data) or options.format in WORKBOOKS
        key = options.encoding, options.separator, options.comment, options.sheet, workbook and options.skip
        if key not in self.grids and workbook:
            from nashcore_cli.elections.inputs.tables.workbooks.sheets import read_sheet

            self.grids[key] = read_sheet(self.data, source, options)
        elif key not in self.grids:
            self.grids[key] = from_text(text, source, options)
        grid = replace(self.grids[key], notes=self.grids[key].notes.copy())
        return grid if around is None else grid.part(around)

    def _ballots(self, format: str, options: Options, around: int | None) -> Election:
        source, text = str(self.path), "" if format in WORKBOOKS else self.text(options)
        if format == "pb":
            return read_pabulib(
                text,
                source,
                character(options.separator),
                totals=not options.ignore_totals,
                top=options.ranks,
            )
        if format in ("cat", *RANKINGS):
            stakes = None
            if options.weights:
                stakes = Stakes(
                    decode(read_bytes(Path(options.weights)), options.weights, options.encoding),
                    options.weights,
                )
            return read_preflib(text, source, options.categories or options.ranks, kind=format, stakes=stakes)
        if format == "yaml":
            from nashcore_cli.elections.inputs.formats.abcvoting import read_abcvoting

            return read_abcvoting(text, source)
        if format == "blt":
            return blt.read_blt(text, source, options.ranks)
        if format == "abif":
            return abif.read_abif(text, source, options.ranks, options.approve)
        if format == "condorcet":
            return condorcet.read_condorcet(text, source, options.ranks)
        if around is not None:
            options = replace(options, ignore_totals=True)
        if format == "json":
            grid, options = json_ballots.from_json(text, source, options)
            return recognise(grid if around is None else grid.part(around), options, format)
        if format in WORKBOOKS:
            options = replace(options, layout=options.layout or LITERAL.get(options.format or ""))
            return recognise(self.grid(text, source, options, around), options, format)
        return read_text_table(text, source, options, partial(self.grid, around=around))

    def read(self, options: Options, around: int | None = None) -> Election:
        """Read the file in the one way that these options allow, or raise a doubt."""
        format = options.format
        if format in WORKBOOKS or (workbook_kind(self.data) and format in (None, *_TABLES)):
            format = workbook_kind(self.data) or format
        format = format or _format(self.path, self.text(options), options)
        if key := _misapplied(options, format):
            called = _APPLIES.get(key, (_TABLES, "tables"))[1]
            raise BadInput(f"{self.source}: " + option(key) + f" applies to {called} only")
        election = self._ballots(
            format, replace(options, projects=None, threshold=None, exclude=None), around
        )
        if options.projects:
            from nashcore_cli.elections.inputs.tables.projects import with_projects

            election = with_projects(election, Path(options.projects), options.encoding)
        election = restricted(election, options.threshold, options.exclude)
        reading = options.given
        for key in reading.keys() & FILES:  # from the election's folder, so that the files can move together
            reading[key] = Path(os.path.relpath(str(reading[key]), self.path.parent)).as_posix()
        layout = election.layout or Layout(format)
        return replace(election, source=self.source, reading=tuple(reading.items()), layout=layout)


def read_election(
    path: str | PathLike[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    categories: int | None = None,
    **more: Any,
) -> Election:
    """Read an election file. The keywords are the commands' reading options, like `approve=[4, 5]`.

    Unless the file is understood in exactly one way, this raises BadInput, which names the line and the
    cause. The error's `readings` are ways to read the file that were tried and work, and
    `read_election(path, **reading.keywords)` follows one.
    """
    if not isinstance(path, str | PathLike):
        raise BadInput(f"{quoted(path)} is not the path of a file")
    path, source = Path(path), str(path)
    more |= {key: os.fspath(more[key]) for key in FILES if isinstance(more.get(key), PathLike)}
    first = {"format": format, "encoding": encoding or None, "separator": separator, "categories": categories}
    options = Options.of(first | more, source)
    separator = character(options.separator)
    if separator is not None and (len(separator) != 1 or separator in '"\r\n\0'):
        raise BadInput(f"{source}: the separator {quoted(separator)} is not one character, tab or space")
    file = _File(path, source)
    try:
        return file.read(options)
    except Doubt as doubt:
        from nashcore_cli.elections.inputs import readings

        size = len(file.data) * (20 if workbook_kind(file.data) else 1)
        sampled = partial(file.read, around=doubt.line or 0) if size > SAMPLED and doubt.table else None
        found = readings.find(doubt, options, file.read, max(3, TRIED // size), sampled)
        raise readings.refusal(doubt.message, found) from None
    except BadInput as error:
        error.cause = error.message
        raise
