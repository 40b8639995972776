"""Ballots that name their candidates: in one cell, or in a cell each."""

import re
from collections import Counter
from itertools import groupby

from nashcore_cli.elections.inputs.options import NONE, character, items
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.tables import beside, cells, words
from nashcore_cli.elections.inputs.tables.columns import Column, Table, positions, repeats
from nashcore_cli.elections.inputs.tables.grid import SAMPLE
from nashcore_cli.elections.inputs.tables.layouts.names import Lists, unwrapped
from nashcore_cli.elections.inputs.tables.layouts.packed import cutter, holds_lists, lists_of
from nashcore_cli.elections.model import Election, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option


def _are_choices(table: Table, run: list[Column]) -> bool:
    """Columns under a series of headings hold names, and neither marks nor answers to several questions."""
    filled = [column for column in run if column.values]
    if not filled or all(
        column.kind == "mark" and (column.is_marks or not column.is_numeric) for column in filled
    ):
        return False
    if any(column.echoes for column in filled) or any(map(holds_lists, filled)):
        return False
    rows, heading = table.body[:SAMPLE], run[0].heading
    fillers = cells.PLACEHOLDERS | set(map(yes_no.folded, items(table.options.blank, "blank")))
    fillers |= {"0"} if filled[0].kind == "text" else set()
    if 3 * sum(repeats(row, filled, fillers) for row in rows) > len(rows):
        return False
    uses = Counter(value for column in filled for value in column.sample)
    holes = any("" in row[run[0].place : run[-1].place + 1] for _, row in rows)
    if all(column.is_numeric for column in filled):
        return (
            words.VOTES.within(heading)
            and not holes
            and not any(repeats(row, filled, fillers) for row in rows)
        )
    if len(filled) > 1 and len(uses) == 1:
        return False
    own = all(len(column.values) == 1 for column in filled) and len(uses) == len(filled)
    ordered = words.VOTES.within(heading) or not holes
    return own or (words.BALLOTS.name(heading) and ordered) or (ordered and max(uses.values()) > 1)


def find_series(table: Table, pool: list[Column]) -> list[list[Column]]:
    """The runs of columns headed like `Choice 1, Choice 2`, or by one heading that spans them."""
    stems: dict[Column, tuple[str, ...]] = {}
    for column in pool:
        before = table.columns[column.place - 1] if column.place else None
        if not column.heading and before in stems and column.values:
            stems[column] = stems[before]
        elif column.heading and not column.is_beside:
            stems[column] = words.tokens(re.sub(r"\b[a-zA-Z]$", "", column.heading)) or (
                re.sub(r"\d", "", column.heading),
            )
    runs = (list(run) for _, run in groupby(stems, stems.__getitem__))
    return [run for run in runs if len(run) > 1 and _are_choices(table, run)]


def find_cells(table: Table, pool: list[Column]) -> tuple[list[Column], list[Column]]:
    """The columns that by their cells or headings hold a vote, and those that nothing explains."""
    evident, unexplained = [], []
    for column in pool:
        heading, named = column.heading, words.names_candidates(column.heading)
        if not column.values or column.is_beside or (column.kind != "text" and not named):
            if column.kind == "number" and holds_lists(column) and not column.is_serial:
                evident.append(column)
            elif column.kind == "number" and not column.is_beside:
                unexplained.append(column)
        elif (named and not column.is_serial) or holds_lists(column):
            evident.append(column)
        elif (words.is_question(heading) or words.BALLOTS.within(heading)) and not words.REMARKS.within(
            heading
        ):
            varied = column.recurs and len(column.values) > 1
            (evident if varied and not words.mentions_beside(heading) else unexplained).append(column)
        elif len(column.values) > 1 or column.filled < len(table.body) or len(pool) == 1:
            unexplained.append(column)
    return evident, unexplained


def _check_single(table: Table, column: Column) -> None:
    """Rows of one approval each may belong together, by a column that we do not know to name the voter."""
    if table.options.voter_column is not None or table.options.layout or table.weight:
        return
    for other in table.columns:
        repeated = other.filled - len(other.values)
        if other is column or len(other.values) < 2 or other.filled < len(table.body) or not repeated:
            continue
        if other.is_beside and not (other.kind == "time" and 4 * repeated >= other.filled):
            continue
        if len({(other.cell(row), column.cell(row)) for row in table.body}) == len(table.body):
            raise table.doubt(
                f"rows with the same value in column {other} may be one voter's",
                table.refer("voter_column", other),
                option("voter_column", NONE) + " if each row is a voter",
            )


def _finish(table: Table, lists: Lists, used: list[Column], sizes: list[int], empty: int) -> Election:
    beside.check_numbers(table, used, sizes)
    for row in table.totals:
        if any(column.cell(row) in lists.lines for column in used):
            cause = f"{quoted(row[1][0])} may be a row of totals, or follow one"
            raise table.doubt(cause, option("skip", table.totals[0][0]), line=row[0])
        table.grid.notes.append(Kind.TOTALS_ROW(line=row[0]))
    return lists.election(empty)


def read_cell(table: Table, used: list[Column], empty: int) -> Election:
    if len(used) > 1:
        raise table.doubt("the choices can be in one cell only", option("columns", positions(used[:1])))
    (column,), lists = used, Lists(table)
    stem = words.tokens(column.heading)
    series = [c for c in table.columns if stem and c.values and words.tokens(c.heading) == stem]
    if len(series) > 1 and not table.chosen:
        raise table.doubt(
            f"the column {column} is one of a series",
            option("layout", "choices") + " " + option("columns", positions(series)),
            option("columns", positions(used)),
        )
    names = lists_of(table, column)
    if all(len(listed) < 2 for listed in names.values()):
        _check_single(table, column)
    if (
        table.header
        and not table.chosen
        and len(table.columns) > max(c.place for c in table.columns if c.heading or c is column) + 1
    ):
        row = next(row for row in table.body if len(row[1]) == len(table.columns))
        cause = f"the row has {len(row[1])} cells, but the header has {len(table.header[1])}"
        raise table.doubt(
            cause,
            option("skip", row[0]),
            option("layout", "choices") + " with " + option("columns"),
            line=row[0],
        )
    sizes = [lists.add(names[column.cell(row)], weight, row[0]) for row, weight in beside.voters(table)]
    return _finish(table, lists, used, sizes, empty)


def read_choices(table: Table, used: list[Column], empty: int) -> Election:
    lists, places, sizes = Lists(table), {column.place for column in used}, []
    joint = character(table.options.list_separator)
    cut = cutter([joint], lists.declared) if joint and joint != NONE else None
    for (line, row), weight in beside.voters(table):
        names = unwrapped([cell for place, cell in enumerate(row) if place in places])
        sizes.append(
            lists.add([name for cell in names for name in cut(cell)] if cut else names, weight, line)
        )
    if table.header and len(sizes) > 1 and min(sizes) == len(lists.lines) > 1 and not table.options.layout:
        raise table.doubt(
            "every row names every candidate, as a ranking or a scale does",
            option("columns", positions(used[:-1])) + " or fewer to approve the first choices",
            option("layout", "marks") + " with " + option("approve"),
            option("layout", "choices"),
        )
    if table.header and any({"rank", "preference"} & {*words.tokens(c.heading)} for c in used):
        table.grid.notes.append(Kind.RANKED_COLUMNS())
    return _finish(table, lists, used, sizes, empty)
