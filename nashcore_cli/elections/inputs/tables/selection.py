"""The rows that count: which are skipped or filtered out, and which take a cell from the row above."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from nashcore_cli.elections.inputs.options import NONE, typed
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.tables import rows as by_row
from nashcore_cli.elections.inputs.tables.cells import DITTO
from nashcore_cli.elections.inputs.tables.columns import Column, Table
from nashcore_cli.elections.inputs.tables.rows import Rows
from nashcore_cli.elections.model import quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option


def unskipped(rows: Rows, skipped: Sequence[range]) -> Rows:
    if not skipped or not rows:
        return rows
    gone = {line for part in skipped for line in part[: max(0, rows[-1][0] + 1 - part.start)]}
    return by_row.chosen(rows, (line not in gone for line in by_row.lines(rows)))


def filter_rows(table: Table) -> None:
    """Apply `--where`. The values of one column are alternatives, and every column must match."""
    wanted: dict[Column, set[str]] = defaultdict(set)
    for condition in table.options.conditions:
        name, equals, value = (typed(part) for part in condition.partition("="))
        if not equals:
            cause = option("where", condition) + " is not of the form COLUMN=VALUE"
            raise BadInput(f"{table.grid.source}: " + cause)
        column = table.one("where", name)
        if value not in column.values and (value or column.filled == len(table.body)):
            raise table.doubt(f"no row has {quoted(value)} in column {column}")
        wanted[column].add(value)
    for column, values in wanted.items():
        if not (rows := by_row.chosen(table.body, map(values.__contains__, table.cells(column)))):
            raise table.doubt("no row meets every " + option("where"))
        table.keep(rows)
        table.grid.empty = []  # such a row meets no condition


def _put(row: list[str], place: int, text: str) -> None:
    row += [""] * (place + 1 - len(row))
    row[place] = text


def fill_merged(table: Table) -> None:
    """Give a merged cell's text to each row that it spans. A mark also goes to each column that it spans."""
    if not table.grid.merged:
        return
    rows = {line: list(row) for line, row in table.body}
    for lines, places in table.grid.merged:
        if lines[0] in rows and (text := by_row.cell((0, rows[lines[0]]), places[0])):
            for line in filter(rows.__contains__, lines[: table.body[-1][0]]):
                for place in places[: len(table.columns) - places[0] if yes_no.is_mark(text) else 1]:
                    _put(rows[line], place, text)
    table.keep(list(rows.items()))


def fill_down(table: Table) -> None:
    """Apply `--fill-down`. A row without a voter takes her from the row above, with the cells that stand
    empty beside her name there and in every other such row. A cell like `ditto` repeats the one above.
    """
    if not table.options.fill_down:
        return
    given = table.options.voter_column
    voter = (
        table.one("voter_column", typed(given)) if given not in (None, NONE) and given else table.columns[0]
    )
    continued = [row for row in table.body if not voter.cell(row)]
    shared = [c.place for c in table.columns if not any(map(c.cell, continued))]
    rows, above = [(line, list(row)) for line, row in table.body], (0, list[str]())
    for (_, upper), (_, lower) in pairwise(rows):
        lower[:] = [by_row.cell((0, upper), p) if c.casefold() in DITTO else c for p, c in enumerate(lower)]
    for row in rows:
        if voter.cell(row):
            above = row
        else:
            for place in shared:
                if text := by_row.cell(above, place):
                    _put(row[1], place, text)
    table.keep(rows)
