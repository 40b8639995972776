"""Election files. `read_election` picks the reader by the file's ending, or else by its content."""

import os
import re
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from nashcore_cli.elections.inputs.formats.pabulib import read_pabulib
from nashcore_cli.elections.inputs.formats.preflib import Stakes, read_preflib
from nashcore_cli.elections.inputs.options import FILES, FORMATS, RANKINGS, Options, character
from nashcore_cli.elections.inputs.parsing.text import decode, read_bytes
from nashcore_cli.elections.model import Election, Layout, quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

_ENDINGS = {".yml": "yaml", **{f".{name}": name for name in ("pb", "cat", "yaml", "blt", *RANKINGS)}}
_SIGNS = {
    "pb": r"(?im)^\W{0,9}meta\W{0,99}\n\W{0,99}key\W{1,9}value",
    **{name: rf"(?im)^# ?data type ?: ?{name}\b" for name in RANKINGS},
    "cat": r"(?im)^# ?number alternatives ?:",
    "yaml": r"(?m)^profile ?:",
}
_TABLES = ("table", "xlsx", "matrix", "lists")
# Where an option applies; those not listed apply to tables. The first four are accepted everywhere.
_APPLIES = {
    **dict.fromkeys(("format", "encoding", "separator", "projects"), (FORMATS, "")),
    "categories": (("cat",), "PrefLib .cat files"),
    "ranks": (("blt", *RANKINGS), "rankings"),
    "weights": (("cat", *RANKINGS), "PrefLib files"),
    "sheet": (("xlsx",), ".xlsx workbooks"),
    "ignore_totals": (("pb", *_TABLES), "Pabulib files and tables"),
}


def _format(path: Path, text: str) -> str:
    ending = path.suffix.lower()
    found = _ENDINGS.get(ending) or next(
        (f for f, sign in _SIGNS.items() if re.search(sign, text[:9999])), None
    )
    if found is None and re.match(r"\s*+[0-9]+ +[0-9]+ *\n", text) and re.search(r'\n0 *\n"', text):
        return "blt"
    if found is None and ending not in (".csv", ".tsv", ".txt"):
        raise BadInput(
            f"{path}: not a .pb, .cat, .soc, .soi, .toc, .toi, .blt, .abc.yaml, .xlsx, .csv, .tsv or .txt"
            " file; give " + option("format")
        )
    return found or "table"


def _read_text(text: str, path: Path, format: str, options: Options) -> Election:
    source = str(path)
    if format == "pb":
        return read_pabulib(text, source, character(options.separator), totals=not options.ignore_totals)
    if format in ("cat", *RANKINGS):
        stakes = None
        if options.weights:
            stakes = Stakes(
                decode(read_bytes(Path(options.weights)), options.weights, options.encoding), options.weights
            )
        return read_preflib(text, source, options.categories or options.ranks, kind=format, stakes=stakes)
    if format == "yaml":
        from nashcore_cli.elections.inputs.formats.abcvoting import read_abcvoting

        return read_abcvoting(text, source)
    if format == "blt":
        from nashcore_cli.elections.inputs.formats.blt import read_blt

        return read_blt(text, source, options.ranks)
    from nashcore_cli.elections.inputs.formats.table import read_text_table

    return read_text_table(text, source, options)


def _read_workbook(data: bytes, source: str, options: Options) -> Election:
    from nashcore_cli.elections.inputs.formats.table import LITERAL
    from nashcore_cli.elections.inputs.tables.recognise import recognise
    from nashcore_cli.elections.inputs.tables.workbook import read_sheet

    options = replace(options, layout=options.layout or LITERAL.get(options.format or ""))
    return recognise(read_sheet(data, source, options), options, "xlsx")


def read_election(
    path: str | PathLike[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    categories: int | None = None,
    **more: Any,
) -> Election:
    """Read an election file. Raises BadInput, naming the line, unless it is understood in exactly one way.

    The keywords are the command line's reading options, like `weight_column="shares"` or `approve=[4, 5]`.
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
    data = read_bytes(path)
    workbook = format == "xlsx" or (data.startswith(b"PK\x03\x04") and format in (None, *_TABLES))
    text = "" if workbook else decode(data, source, options.encoding)
    format = "xlsx" if workbook else format or _format(path, text)
    for key in options.given:
        formats, called = _APPLIES.get(key, (_TABLES, "tables"))
        if format not in formats:
            raise BadInput(f"{source}: " + option(key) + f" applies to {called} only")
    own = replace(options, projects=None)
    election = _read_workbook(data, source, own) if workbook else _read_text(text, path, format, own)
    if options.projects:
        from nashcore_cli.elections.inputs.tables.projects import with_projects

        election = with_projects(election, Path(options.projects), options.encoding)
    reading = options.given
    for key in reading.keys() & FILES:  # from the election's folder, so that the files can move together
        reading[key] = Path(os.path.relpath(str(reading[key]), path.parent)).as_posix()
    layout = election.layout or Layout(format)
    return replace(election, source=source, reading=tuple(reading.items()), layout=layout)
