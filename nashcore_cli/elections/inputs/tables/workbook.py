"""Excel's `.xlsx`: one sheet, as the cells that a table in a text file would have."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from itertools import repeat
from typing import Any

from openpyxl import load_workbook

from nashcore_cli.elections.inputs.options import NONE, Options, typed
from nashcore_cli.elections.inputs.parsing.numbers import THREE_PLACES
from nashcore_cli.elections.inputs.tables.grid import Grid
from nashcore_cli.elections.model import quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import listed, option

MAX_UNPACKED = 128 << 20
MAX_ROWS = 1 << 20  # Excel's own
MAX_CELLS = 20_000_000  # counting the empty ones to the left of others


def _text(value: object) -> str:
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if isinstance(value, float):
        return f"{value:.15g}"  # what Excel itself shows and saves
    return "" if value is None else typed(str(value).replace("\r\n", "\n"))


def _rows(sheet: Any, source: str) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the stated ones may be wrong
    cells = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        if (cells := cells + len(row)) > MAX_CELLS or line > MAX_ROWS:
            raise BadInput(f"{source}:{line}: past the limit of {MAX_CELLS:,} cells or {MAX_ROWS:,} rows")
        yield row


def _choose(book: Any, source: str, wanted: str | None) -> str:
    titles: list[str] = [sheet.title for sheet in book.worksheets]
    if wanted is not None:
        numbered = {str(number): title for number, title in enumerate(titles, 1)}
        if found := (numbered | {typed(title): title for title in titles}).get(typed(wanted)):
            return found
        raise BadInput(
            f"{source}: there is no sheet {quoted(wanted)}, only {', '.join(map(quoted, titles[:9]))}"
        )
    filled = [
        t for t in titles if any(cell.value is not None for row in _rows(book[t], source) for cell in row)
    ]
    if not filled:
        raise BadInput(f"{source}: the workbook is empty")
    if len(filled) > 1:
        remedies = listed((option("sheet", title) for title in filled[:6]), ", or ")
        raise BadInput(f"{source}: {len(filled)} sheets hold something; give " + remedies)
    return filled[0]


def _fill(grid: Grid, data: bytes, options: Options) -> None:
    def book(values: bool) -> Any:
        return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)

    written = book(False)
    title = _choose(written, grid.source, options.sheet)
    skipped = options.skipped(grid.source)
    computed = None  # the same rows with their formulas' values, opened at the first formula
    for line, row in enumerate(_rows(written[title], grid.source), 1):
        if computed is None and any(cell.data_type == "f" for cell in row):
            computed = _rows(book(True)[title], grid.source)
            for _ in repeat(None, line - 1):
                next(computed)
        values = row if computed is None else next(computed)
        if any(line in lines for lines in skipped):
            continue
        for cell, value in zip(row, values):
            if cell.data_type == "f" and value.value is None and value.data_type == "n":
                raise BadInput(
                    f"{grid.source}:{line}: the formula in {cell.coordinate} has no stored value; open the"
                    " workbook in a spreadsheet program and save it"
                )
        texts = [_text(cell.value) for cell in values] or [""]
        comment = (
            options.comment != NONE and texts[0].startswith(options.comment or "# ") and not any(texts[1:])
        )
        if not comment:
            numbers = (text for cell, text in zip(values, texts) if isinstance(cell.value, float))
            grid.decimals.update((line, text) for text in numbers if THREE_PLACES.fullmatch(text))
            grid.add(line, texts)
    grid.padded.clear()
    grid.empty = [line for line in grid.empty if grid.rows and line < grid.rows[-1][0]]


def read_sheet(data: bytes, source: str, options: Options) -> Grid:
    grid = Grid(source)
    try:
        # An entry is never unpacked past its stated size.
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_UNPACKED:
            raise BadInput(
                f"{source}: it unpacks to more than the limit of {MAX_UNPACKED >> 20} MB; save it as CSV"
            )
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            _fill(grid, data, options)
    except (BadInput, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever zipfile, zlib and its parsers raise
        raise BadInput(
            f"{source}: this is a workbook or an archive, but no readable .xlsx ({quoted(str(error))});"
            " save it as .xlsx or CSV"
        ) from None
    return grid
