"""Which rows are titles, which the header, and which the ballots."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.options import NONE, Options
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.text import Row
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables.columns import Column, Table, profile, repeats
from nashcore_cli.elections.inputs.tables.grid import SAMPLE, Grid
from nashcore_cli.elections.inputs.tables.rows import Rows
from nashcore_cli.elections.inputs.tables.totals import split_totals
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

LEAD = 30  # the header is among the first rows
_JOINTS = re.compile(r"\s*[;,|\n]\s*")


def mentioned(rows: Sequence[Row]) -> set[str]:
    """The cells of these rows, and the parts of those that may be lists."""
    found = {cell for _, row in rows for cell in row}
    parts = (part.strip("[]{}'\" ") for cell in found for part in _JOINTS.split(cell))
    return (found | set(parts)) - {""}


def _votes(row: Row, columns: list[Column]) -> tuple[list[Column], list[Column]]:
    """Compare a row with the columns below it. Return those in which its cell is of another kind, and those
    in which it fits.
    """
    odd: list[Column] = []
    fitting: list[Column] = []
    numerals = len(set(row[1])) == len(row[1])  # then a 0 or a 1 above marks in words is a candidate's number
    for column in columns:
        if not (cell := column.cell(row)) or column.values.keys() <= {"-"}:
            continue
        if column.kind == "text":
            family = {cells.code(value) for value in column.sample}
            if (
                len(family) == 1
                and not family & {None, "a", "A"}
                and column.is_distinct
                and column.filled > 2
            ):
                (fitting if cells.code(cell) in family else odd).append(column)
        elif column.is_numeric:
            (fitting if cells.is_number(cell) or cell in column.values else odd).append(column)
        else:
            fits = cells.kind(cell) == column.kind and not (numerals and cell.isdecimal())
            (fitting if fits else odd).append(column)
    return odd, fitting


def _are_numerals(row: Row, marked: list[Column], body: Sequence[Row]) -> bool:
    """Say whether this row is a header whose candidates have numbers for names. The rows below must then
    repeat marks as no list would.
    """
    names = [column.cell(row) for column in marked]
    if len(names) < 2 or len(set(names)) < len(names) or not all(name.isdecimal() for name in names):
        return False
    small = all(set(map(yes_no.folded, column.values)) <= {"-1", "0", "1"} for column in marked)
    beyond = small and not all(map(yes_no.is_mark, names))
    return beyond and (len(marked) < len(row[1]) or any(repeats(other, marked) for other in body))


def _is_header(row: Row, body: Sequence[Row], grid: Grid) -> bool:
    """Say whether there is positive evidence that this row is a header: its cells are of another kind than
    those below, or are known headings, or are echoed below.
    """
    columns = profile(body, grid.source, len(row[1]))
    for column in columns:
        column.heading = column.cell(row)
    filled = [cell for cell in row[1] if cell]
    odd, fitting = _votes(row, columns)
    if any(column.kind in ("time", "address") for column in fitting) and len(fitting) >= len(odd):
        return False
    below = mentioned(body)
    recurring = [c for c in columns if c.heading in below and not c.echoes and not cells.is_number(c.heading)]
    known = [c for c in columns if c.heading not in below and words.is_known(c.heading)]
    distinct = len({column.heading for column in fitting}) == len(fitting)
    if len(odd) > len(fitting) and (not recurring or known or len(odd) > 1):
        return True
    if _are_numerals(row, fitting, body):
        return True
    if echoes := [column for column in columns if column.echoes]:
        holes = any("" in other[echoes[0].place : echoes[-1].place] for _, other in body)
        if holes and not recurring and (len(echoes) > 1 or len(echoes) == sum(c.filled > 0 for c in columns)):
            return True
    corner = not row[1][0] and columns[0].filled == len(body) and columns[0].is_distinct
    if recurring and len(known) < 2:
        return False
    if corner and distinct and (len(body) > 2 or not columns[0].is_marks):
        return True
    if not distinct:
        return False
    stems = {words.tokens(cell) for cell in filled if re.search(r"\d", cell)}
    series = len(stems) == 1 and len(filled) > 1 and all(re.search(r"\d", cell) for cell in filled)
    if series and any(stems) and below and not stems & {words.tokens(cell) for cell in below}:
        return True
    asked = any(words.is_question(c.heading) and c.heading not in below for c in columns)
    typed = any(column.heading in ("id", "ID") or column.is_distinct or column.is_numeric for column in known)
    return asked or typed or 2 * len(known) >= len(filled)


def _is_heading(row: Row, body: Sequence[Row]) -> bool:
    """Is this single cell the heading or the title of the rows below, and no ballot?"""
    (text,), below = row[1], mentioned(body)
    if text in below or (not words.is_question(text) and mentioned([row]) & below):
        return False
    families = {words.tokens(name) for name in below}
    if words.is_question(text) or (words.is_known(text) and words.tokens(text) not in families):
        return True
    if all(cells.kind(name) in ("mark", "number") for _, other in body for name in other if name):
        columns = profile(body, "")
        return cells.kind(text) == "text" and any(repeats(other, columns) for other in body)
    names = [name for name in below if not _JOINTS.search(name)]
    if not names or len(names) == len(below) or any(len(other) > 1 for _, other in body):
        return False
    wordy = len(text.split()) > max(2, *(len(name.split()) for name in names))
    return wordy or (words.BALLOTS.within(text) and not any(map(words.BALLOTS.within, names)))


def _find(rows: Rows, grid: Grid) -> int | None:
    """Return the place of the header among the first rows, if there is one. It must be wider than the titles
    above it.
    """
    widest, found = 1, None
    for place, row in enumerate(rows[:LEAD]):
        below = rows[place + 1 : place + SAMPLE]
        if len(row[1]) > widest and (below or not place) and _is_header(row, split_totals(below)[0], grid):
            titles = {cell for cell in mentioned(rows[:place]) if cells.kind(cell) == "text" or widest == 1}
            echoed = titles & mentioned(rows[place : place + SAMPLE])
            labels = [cell for _, above in rows[:place] for cell in above[:1] if cells.code(cell)]
            if not (echoed or labels) or not row[1][0] or (found is None and words.is_known(row[1][0])):
                found = place
        widest = max(widest, len(row[1]))
    return found


def _last_header_row(rows: Rows, place: int, source: str) -> int:
    """Return the place of the header's last row. A further row of headings leaves the first column empty, or
    holds the exporting tool's own notes.
    """
    for ahead, (_, notes) in enumerate(rows[place + 1 : place + 3], place + 1):
        if all(cell.startswith('{"') for cell in notes):
            return ahead
    while place + 2 < len(rows) and not rows[place + 1][1][0]:
        row, body = rows[place + 1], rows[place + 2 : place + SAMPLE]
        columns = profile(body, source)
        odd, fitting = _votes(row, columns)
        unheaded = [c for c in columns if list(c.values) == [c.cell(row)] and not c.cell(rows[place])]
        echoed = any(c.kind == "text" for c in unheaded) and columns[0].filled == len(body)
        if not echoed and (len(odd) < 2 or fitting):
            break
        place += 1
    return place


def _name(columns: list[Column], block: list[Row]) -> None:
    """Give each column its heading from the header's lowest row. Higher rows span to the right, and tell
    equal headings apart.
    """
    *upper, lowest = [row for row in block if not row[1][0].startswith('{"')] or block
    spans = [row for row in upper if "" in row[1] or len(row[1]) < len(lowest[1])]
    spanning = [""] * len(spans)
    for column in columns:
        spanning = [column.cell(row) or text for row, text in zip(spans, spanning)]
        own = column.cell(lowest)
        column.group = " ".join(filter(None, spanning)) if own else ""
        column.heading = own or next((text for row in reversed(upper) if (text := column.cell(row))), "")
    names = [column.heading for column in columns if column.group]
    if len(set(names)) < len(names) or all(cells.kind(name) == "time" for name in names):
        for column in columns:
            column.heading, column.group = f"{column.group} {column.heading}".strip(), ""
    series = Counter(words.tokens(column.heading) for column in columns)  # like Voter 1, Voter 2, Voter 3
    for column in columns:
        column.is_beside = words.is_beside(column.heading) and series[words.tokens(column.heading)] < 3


def _check_names(block: list[Row], grid: Grid) -> None:
    """Refuse a header whose last two rows could each name the candidates."""
    if len(block) < 2 or block[-1][1][0]:
        return
    (upper, above), (lower, below) = block[-2:]
    both = [(a, b) for a, b in zip_longest(above, below, fillvalue="") if b]
    worded = all(
        cells.kind(cell) == "text" and not cells.code(cell) for pair in both for cell in pair if cell
    )
    asked = any(words.is_question(a) or words.is_known(a) for a, _ in both)
    if worded and not asked and len({a for a, _ in both} - {""}) == len(both) > 1:
        remedies = option("header", upper) + option("skip", lower), option("header", lower)
        raise Doubt(f"{grid.place(lower)}: this row or the one above may name the candidates", *remedies)


def split(grid: Grid, rows: Rows, options: Options) -> Table:
    """The table that these rows hold. It has no header unless one is recognised or named."""
    first: int | None = None
    if grid.entries and rows[0][0] == 0:
        first = 0
    elif options.header:
        first = next((place for place, row in enumerate(rows) if row[0] == options.header), None)
        if first is None:
            raise BadInput(f"{grid.source}:{options.header}: no row starts here; check " + option("header"))
    elif options.header is None:
        first = _find(rows, grid)
    block, heading, start = [], "", 0
    if first is not None and len(rows[first][1]) == 1 and rows[first][0]:
        heading, start = rows[first][1][0], first + 1
    elif first is not None:
        start = (first if options.header or grid.entries else _last_header_row(rows, first, grid.source)) + 1
        while first and not rows[first][1][0] and len(rows[first - 1][1]) > 1:
            first -= 1
        block = list(rows[first:start])
    elif options.header is None and not grid.entries:
        for place, row in enumerate(rows[: min(LEAD, len(rows) - 1)]):
            if len(row[1]) > 1 or (place and mentioned(rows[:place]) & mentioned(rows[place:SAMPLE])):
                break
            if _is_heading(row, rows[place + 1 : place + SAMPLE]):
                heading, start = row[1][0], place + 1
    totalled = block and options.skip != NONE and not grid.entries and options.layout != "supporters"
    body, totals = split_totals(rows[start:]) if totalled else (rows[start:], [])
    if not body:
        raise BadInput(f"{grid.source}: there are no voters")
    columns = profile(body, grid.source, max((len(row[1]) for row in block), default=0))
    if block and not options.header:
        _check_names(block, grid)
    if block:
        _name(columns, block)
    if titles := rows[: start - max(len(block), bool(heading))]:
        grid.notes.append(Kind.TITLE(text=quoted(titles[0][1][0]), line=rows[len(titles)][0]))
    if heading:
        grid.notes.append(Kind.HEADING(line=rows[start - 1][0], text=quoted(heading)))
    width = max(map(grid.width, block), default=0)
    return Table(
        grid, options, block[-1] if block else None, body, columns, totals, heading=heading, width=width
    )
