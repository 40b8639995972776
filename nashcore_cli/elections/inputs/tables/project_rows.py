"""The rows of a table of projects: its header, the projects, and those that state the budget or a total."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.options import Options
from nashcore_cli.elections.inputs.parsing.money import CURRENCY, currency
from nashcore_cli.elections.inputs.parsing.text import Row, decode, keyword, read_bytes, workbook_kind
from nashcore_cli.elections.inputs.tables.grid import Grid, from_text
from nashcore_cli.elections.model import Cell, quoted
from nashcore_cli.errors import BadInput

MAX_BYTES = 16 << 20
HEADINGS = {
    "cost": r"((estimated|total|project)_)?(costs?|price|amount)|kosten|koszt|coût|coste|costo|custo",
    "id": r"((project|candidate|proposal)_?)?(id|no\.?|nr\.?|number)|#",
    "name": r"((project|candidate|proposal)_?)?(name|title)|project|candidate|proposal|option|projekt|projet",
    "selected": r"selected|funded",
}
LABELS = {
    "budget": r"((total|available|overall)_)?budget(_(total|limit|available|20[0-9][0-9]))?",
    "total": r"(grand_)?totals?(_costs?)?|sum",
}
ACCOUNTING = r"budget|(sub_?)?totals?|sum|remaining|remainder|left(over)?|(un)?spent|balance|available"
FILLERS = r"of|the|all|over(all)?|grand|costs?|funds|amount|funded|selected|requested|projects|[0-9]+"


class Sheet(NamedTuple):
    rows: list[dict[str, str]]  # a project's cells, by their use
    places: list[str]
    budgets: list[Cell]
    totals: list[Cell]
    sign: Cell  # the currency in the heading of the costs


def _grid(path: Path, encoding: str | None) -> Grid:
    source, data = str(path), read_bytes(path)
    if len(data) > MAX_BYTES:
        raise BadInput(f"{source}: a table of projects is limited to {MAX_BYTES >> 20} MB")
    if not workbook_kind(data):
        return from_text(decode(data, source, encoding), source, Options())
    from nashcore_cli.elections.inputs.tables.workbooks.sheets import read_sheet

    try:
        return read_sheet(data, source, Options())
    except Doubt as doubt:
        if any("sheet" in remedy for remedy in doubt.remedies):  # that option is for the ballots
            raise BadInput(
                f"{source}: several sheets hold something; keep only that of the projects"
            ) from None
        raise BadInput(doubt.message) from None


def _word(label: str) -> str:
    return keyword(re.sub(r"[(\[] *(in *)?[)\]]|\bin *$|[:?*]", "", CURRENCY.sub("", label)))


def _meaning(label: str, patterns: dict[str, str]) -> str | None:
    word = _word(label)
    return next((meaning for meaning, pattern in patterns.items() if re.fullmatch(pattern, word)), None)


def _is_accounting(label: str) -> bool:
    words = re.sub(r"[()]", "", _word(label)).split("_")
    known = all(re.fullmatch(f"{ACCOUNTING}|{FILLERS}|sub", word) for word in words)
    return known and any(re.fullmatch(ACCOUNTING, word) for word in words)


def _columns(grid: Grid) -> tuple[dict[str, int], int | None]:
    """Each use's column, and the place of the header among the rows."""
    for place, row in enumerate(grid.rows[:100]):
        uses = [_meaning(heading, HEADINGS) for heading in row[1]]
        if "cost" in uses and len(uses) > 1:
            for use in HEADINGS:
                if uses.count(use) > 1:
                    headings = " and ".join(quoted(h) for h, found in zip(row[1], uses) if found == use)
                    raise BadInput(f"{grid.source}:{row[0]}: both {headings} may be the {use}; rename one")
            columns = {use: column for column, use in enumerate(uses) if use}
            if not columns.keys() & {"id", "name"}:
                if uses[0]:
                    raise BadInput(f"{grid.source}:{row[0]}: no column is headed `id` or `name`")
                columns["name"] = 0
            return columns, place
    line, first = grid.rows[0] if grid.rows else (1, [])
    if len(first) != 2 or not re.match(r"[-+.\s]*[0-9]", CURRENCY.sub("", first[1])):
        raise BadInput(f"{grid.source}:{line}: expected a header like `project,cost`")
    return {"name": 0, "cost": 1}, None


def _amount(grid: Grid, row: Row, column: int, odd: bool) -> Cell:
    """Return the amount in this cell. Refuse if a comma may have cut it in two, which is likelier in an `odd`
    row: one that is wider than the others.
    """
    where, (text, after, *_) = f"{grid.source}:{row[0]}", [*row[1][column:], "", ""]
    if "/" in text:
        raise BadInput(f"{where}: {quoted(text)} is not one amount")
    rest = CURRENCY.sub("", after).strip()
    cut = re.fullmatch(r"[0-9]{2,3}(\.[0-9]+)?" if odd else r"000(\.[0-9]+)?", rest)
    if cut and grid.separator == "," and text[-1:].isdigit():
        raise BadInput(
            f"{where}: {quoted(f'{text},{after}')} may be one amount; write it without the comma, or else"
            " give every row all its cells"
        )
    return Cell(text + "0" if (row[0], text) in grid.decimals else text, where)


def _budgets_above(grid: Grid, above: Sequence[Row]) -> list[Cell]:
    found = []
    for line, cells in above:
        cells = [part.strip() for part in cells[0].split(":", 1)] + cells[1:]
        if len(cells := list(filter(None, cells))) > 1 and _meaning(cells[0], LABELS) == "budget":
            if len(cells) > 2 and not (len(cells) == 3 and CURRENCY.fullmatch(cells[2])):
                raise BadInput(f"{grid.source}:{line}: the budget is followed by {quoted(cells[2])}")
            found.append(_amount(grid, (line, cells), 1, odd=False))
    return found


def read_rows(path: Path, encoding: str | None, known: set[str]) -> Sheet:
    """Read a table of projects. `known` holds the candidates' ids and names, and a row that has one of them
    is always a project.
    """
    grid = _grid(path, encoding)
    columns, place = _columns(grid)
    header = (0, ["", ""]) if place is None else grid.rows[place]
    below, width = grid.rows[0 if place is None else place + 1 :], len(header[1])
    sign = Cell(currency(header[1][columns["cost"]]), f"{grid.source}:{header[0]}")
    sheet = Sheet([], [], _budgets_above(grid, grid.rows[: place or 0]), [], sign)
    usual = min((grid.width(row) for row in below if known.intersection(row[1])), default=width)
    for line, cells in below:
        where = f"{grid.source}:{line}"
        if len(cells) > width:
            raise BadInput(f"{where}: the row has {len(cells)} cells, but the table has {width} columns")
        row = {use: cells[column] if column < len(cells) else "" for use, column in columns.items()}
        labels = [row[use] for use in ("id", "name") if row.get(use)]
        label = "" if known.intersection(labels) else (labels or cells)[0]
        meaning = _meaning(label, LABELS)
        odd = meaning == "budget" or (
            not meaning and grid.width((line, cells)) > min(usual, grid.width(header))
        )
        amount = _amount(grid, (line, cells), columns["cost"], odd)
        if meaning:
            (sheet.budgets if meaning == "budget" else sheet.totals).append(amount)
        elif not labels:
            raise BadInput(f"{where}: the row names no project")
        elif _is_accounting(label):
            raise BadInput(
                f"{where}: {quoted(label)} seems no project; remove the row, or call it Budget or Total"
            )
        else:
            sheet.rows.append(row | {"cost": amount.text})
            sheet.places.append(where)
    return sheet
