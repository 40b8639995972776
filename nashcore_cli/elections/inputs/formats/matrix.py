"""A 0/1 table: a row for each voter, a column for each candidate."""

from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.text import Row
from nashcore_cli.elections.inputs.tables.headings import other_columns, weighted
from nashcore_cli.elections.model import Election, Tally, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput

MARKS = {mark: yes_no.folded(mark) in yes_no.YES for mark in ("", *yes_no.PLAIN)}


def is_mark(cell: str) -> bool:
    return cell.lower() in MARKS


def without_title(table: list[Row]) -> list[Row]:
    """Drop the rows of one cell that stand above the first wider row."""
    for start, (_, cells) in enumerate(table):
        if len(cells) > 1 or is_mark(cells[0]):
            return table[start:] if len(cells) > 1 else table
    return table


def _holds_labels(header: list[str], body: list[Row]) -> bool:
    """Say whether the first column names the voters. It does if it has no heading, or if its cells are
    distinct and mostly not marks.
    """
    first = [cells[0] for _, cells in body]
    others = sum(not is_mark(cell) for cell in first)
    return not header[0] or (len(header) > 1 and len(set(first)) == len(first) and others * 2 > len(first))


def read_matrix(table: list[Row], widths: list[int], tally: Tally) -> Election:
    """Read the table literally. `widths` has each line's number of cells, counting empty ones at its end."""
    source, table = tally.source, without_title(table)
    (line, header), body = table[0], table[1:]
    if all(map(is_mark, header)) and [cell.lower() for cell in header] != ["x"]:
        header, body = [str(c + 1) for c in range(max(len(cells) for _, cells in table))], table
        tally.notes.append(Kind.NO_HEADER())
    other = other_columns((line, header), source)
    if body is not table and 0 not in other.all and _holds_labels(header, body):
        other.labels.append(0)
        tally.notes.append(Kind.LITERAL_VOTERS(column=quoted(header[0])))
    columns = sorted(set(range(len(header))) - other.all)
    if other.weight is not None:
        tally.notes.append(Kind.LITERAL_WEIGHTS(column=quoted(header[other.weight])))
    for place in columns:
        tally.add_candidate(header[place], "", f"{source}:{line}")
    spells_zeros = any(
        cell and not MARKS.get(cell.lower(), True)
        for _, cells in body[:100]
        for cell in (cells[place] for place in columns if place < len(cells))
    )
    for (line, _), (where, cells, weight) in zip(body, weighted(body, other, source)):
        width = max(len(cells), widths[line - 1])
        if len(cells) > len(header) or (spells_zeros and width <= columns[-1]):
            raise BadInput(f"{where}: the row has {width} cells, but the header has {len(header)}")
        marks = [MARKS.get(cells[place].lower()) for place in columns if place < len(cells)]
        if None in marks:
            place = columns[marks.index(None)]
            raise BadInput(f"{where}: {quoted(cells[place])} in column {quoted(header[place])} is not 0 or 1")
        tally.add_ballot([c for c, mark in enumerate(marks) if mark], weight)
    return tally.election()
