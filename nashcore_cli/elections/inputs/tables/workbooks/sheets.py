"""One sheet of a workbook, as the cells that a table in a text file would have."""

import io
import re
import zipfile
from datetime import datetime, time
from itertools import islice

from python_calamine import CalamineWorkbook

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.options import NONE, Options, spans, typed
from nashcore_cli.elections.inputs.parsing.numbers import THREE_PLACES
from nashcore_cli.elections.inputs.parsing.text import workbook_kind
from nashcore_cli.elections.inputs.tables.grid import Grid
from nashcore_cli.elections.inputs.tables.totals import FOOT
from nashcore_cli.elections.inputs.tables.workbooks import ods, xlsx
from nashcore_cli.elections.inputs.tables.workbooks.survey import Survey, letters
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import LISTED, Kind, listing
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

MAX_UNPACKED = 128 << 20
MAX_ROWS = 1 << 20  # Excel's own
MAX_CELLS = 20_000_000  # from A1 to the last row and column that hold something
_ESCAPED = re.compile(r"_x(000[9AD])_")


def _text(value: object) -> str:
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if isinstance(value, float):  # with 15 digits, as Excel itself shows and saves it
        return str(int(value)) if value.is_integer() and abs(value) < 1 << 53 else f"{value:.15g}"
    text = str(value)
    if "_x" in text or "\r" in text:
        text = re.sub(r"\r\n?", "\n", _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text))
    return typed(text)


def _surveys(data: bytes, source: str) -> list[Survey]:
    """Survey every sheet, and refuse a workbook that is too large before any sheet is loaded."""
    if (kind := workbook_kind(data)) == "xls":
        from nashcore_cli.elections.inputs.tables.workbooks import xls

        surveys = xls.survey(data)
    else:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED:
            raise BadInput(
                f"{source}: it unpacks to more than the limit of {MAX_UNPACKED >> 20} MB; save it as CSV"
            )
        if broken := archive.testzip():  # also if an entry is larger than it states
            raise ValueError(f"{broken} is damaged")
        surveys = list((ods if kind == "ods" else xlsx).survey(archive).values())
    sizes = [survey.height * survey.width for survey in surveys]
    cells = max(sizes, default=0) if kind == "xlsx" else sum(sizes)  # the others load all sheets at once
    if cells > MAX_CELLS or any(survey.height > MAX_ROWS for survey in surveys):
        raise BadInput(f"{source}: past the limit of {MAX_CELLS:,} cells or {MAX_ROWS:,} rows")
    return surveys


def _choose(surveys: dict[str, Survey], source: str, wanted: str | None) -> str:
    titles = list(surveys)
    if wanted is not None:
        numbered = {str(number): title for number, title in enumerate(titles, 1)}
        if found := (numbered | {typed(title): title for title in titles}).get(typed(wanted)):
            return found
        raise BadInput(
            f"{source}: there is no sheet {quoted(wanted)}, only {', '.join(map(quoted, titles[:9]))}"
        )
    filled = sorted(
        (title for title in titles if surveys[title].height),
        key=lambda t: -surveys[t].height * surveys[t].width,
    )
    if not filled:
        raise BadInput(f"{source}: the workbook is empty")
    if len(filled) > 1:
        cause = f"{source}: {len(filled)} sheets hold something: {listing(list(map(quoted, filled)))}"
        raise Doubt(cause, *(option("sheet", title) for title in filled[:LISTED]))
    return filled[0]


def _check_formulas(survey: Survey, source: str, skipped: list[range]) -> None:
    if places := [(r, c) for r, c in survey.uncalculated if not any(r + 1 in lines for lines in skipped)]:
        row, column = places[0]
        rows = {r for r, _ in places}
        totals = min(rows) >= survey.height - FOOT and len(places) >= len(rows) * max(2, survey.width // 2)
        raise Doubt(
            f"{source}:{row + 1}: the formula in {letters(column)}{row + 1} was never calculated; open the"
            " workbook in a spreadsheet program and save it",
            option("skip", spans(r + 1 for r in rows)) if totals else "",
        )


def _note_hidden(survey: Survey, grid: Grid) -> None:
    rows = [
        str(r + 1) for part in survey.hidden_rows for r in range(part.start, min(part.stop, survey.height))
    ]
    columns = [
        letters(c) for part in survey.hidden_columns for c in range(part.start, min(part.stop, survey.width))
    ]
    for what, which in (("rows", rows), ("columns", columns)):
        if which:
            grid.notes.append(Kind.HIDDEN(what=what, which=listing(which)))


def _fill(grid: Grid, data: bytes, options: Options) -> None:
    found = _surveys(data, grid.source)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    surveys = dict(zip(book.sheet_names, found, strict=True))
    title, skipped = _choose(surveys, grid.source, options.sheet), options.skipped(grid.source)
    survey = surveys[title]
    _check_formulas(survey, grid.source, skipped)
    _note_hidden(survey, grid)
    rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
    for (row, column), error in survey.errors.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = error
    for line, values in enumerate(islice(rows, MAX_ROWS), 1):
        texts = [_text(value) if value != "" else "" for value in values] or [""]
        comment = (
            options.comment != NONE and texts[0].startswith(options.comment or "# ") and not any(texts[1:])
        )
        if not comment and not any(line in lines for lines in skipped):
            numbers = (text for value, text in zip(values, texts) if isinstance(value, float) and "." in text)
            grid.decimals.update((line, text) for text in numbers if THREE_PLACES.fullmatch(text))
            grid.add(line, texts)
    grid.padded.clear()
    grid.empty = [line for line in grid.empty if grid.rows and line < grid.rows[-1][0]]
    grid.merged = [(range(r.start + 1, r.stop + 1), columns) for r, columns in survey.merged if r and columns]


def read_sheet(data: bytes, source: str, options: Options) -> Grid:
    grid = Grid(source)
    try:
        _fill(grid, data, options)
    except (BadInput, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # whatever zipfile, zlib and the parsers raise, and the library's panics
        raise BadInput(
            f"{source}: this is a workbook or an archive, but no readable .xlsx, .xls or .ods"
            f" ({quoted(str(error))}); save it again, or as CSV"
        ) from None
    return grid
