"""What stands beside the votes: who voted, with what weight, and rows that may be no ballots."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from nashcore_cli.elections.inputs.options import NONE, typed
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.numbers import number
from nashcore_cli.elections.inputs.parsing.text import Row, keyword
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables.columns import Column, Table, positions
from nashcore_cli.elections.inputs.tables.headings import REMARK, VOTER, WEIGHT
from nashcore_cli.elections.inputs.tables.layouts.packed import holds_lists
from nashcore_cli.elections.inputs.tables.totals import is_labelled
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option


def find_weight(table: Table) -> Column | None:
    if (given := table.options.weight_column) is not None:
        return None if given == NONE else table.one("weight_column", typed(given))
    found = [
        column
        for column in table.columns
        if column not in table.chosen
        and (
            keyword(column.heading) in WEIGHT
            or (words.WEIGHTS.name(column.heading) and column.is_numeric and not column.is_marks)
        )
    ]
    if len(found) > 1:
        remedies = (table.refer("weight_column", column) for column in found)
        raise table.doubt("there is more than one column of weights", *remedies)
    if found and keyword(found[0].heading) == "voters" and not found[0].is_numeric:
        return None
    return next(iter(found), None)


def _labels_rows(column: Column, table: Table) -> bool:
    """Say whether this column's cells tell the rows apart, as voters' names or numbers do."""
    if column.place == 0 and table.options.layout == "marks" and column.kind == "text":
        return column.is_distinct and not column.echoes
    if not column.values or words.AMOUNTS.within(column.heading) or words.names_candidates(column.heading):
        return False
    if column.is_numeric:
        unheaded = table.header is not None and not column.heading and column.is_distinct
        return column.place == 0 and (unheaded or (column.is_serial and not column.is_marks))
    first = column.place == 0 and column.kind == "text" and not column.recurs and not column.echoes
    series = any(words.tokens(c.heading) == words.tokens(column.heading) != () for c in table.columns[1:2])
    return column.kind == "address" or (
        first and not (series or words.is_question(column.heading) or holds_lists(column))
    )


def find_voters(table: Table) -> list[Column]:
    if (given := table.options.voter_column) is not None:
        return [] if given == NONE else [table.one("voter_column", typed(given))]
    free = [column for column in table.columns if column is not table.weight and column not in table.chosen]
    return [
        column
        for column in free
        if keyword(column.heading) in VOTER - {"timestamp"}
        or (
            column.is_beside
            and words.names_voters(column.heading)
            and column.values
            and column.kind != "mark"
        )
        or (len(free) + len(table.chosen) > 1 and _labels_rows(column, table))
    ]


def open_columns(table: Table) -> list[Column]:
    """Return the columns that may hold votes: those that the user chose, or else all that have no other known
    use.
    """
    return table.chosen or [
        column
        for column in table.columns
        if column is not table.weight
        and column not in table.voters
        and keyword(column.heading) not in VOTER | REMARK
    ]


def weight(table: Table, row: Row) -> int | Fraction:
    if table.weight is None:
        return 1
    return number(table.weight.cell(row), "the weight", f"{table.grid.source}:{row[0]}")


def voters(table: Table) -> Iterator[tuple[Row, int | Fraction]]:
    """Yield each row with its weight. A voter who appears twice is refused, unless her rows have different
    times.
    """
    times = [column for column in table.columns if column.kind == "time" and column not in table.voters]
    named = [c for c in table.voters if not all(map(words.ANONYMOUS.name, c.sample))]
    repeated = named and not any(c.is_distinct and c.filled == len(table.body) for c in named)
    seen: dict[tuple[str, ...], int] = {}
    for row in table.body:
        label = [v for c in named if (v := c.cell(row)) and not words.ANONYMOUS.name(v)] if repeated else []
        if label and (line := seen.setdefault((*label, *(c.cell(row) for c in times)), row[0])) != row[0]:
            raise table.doubt(
                f"the voter {quoted(label[0])} is already on line {line}",
                option("skip", line),
                option("voter_column", NONE) + " to count both",
                line=row[0],
            )
        yield row, weight(table, row)
    if len({key[: len(key) - len(times)] for key in seen}) < len(seen):
        table.grid.notes.append(Kind.VOTER_AT_TWO_TIMES())


def check_numbers(table: Table, used: Sequence[Column], sizes: Sequence[int]) -> None:
    """Refuse if a column of numbers has no known use, since it may hold the voters' weights. `sizes` has each
    row's number of approvals, which such a column may count instead.
    """

    def counts_approvals(column: Column) -> bool:
        return all(column.cell(row) == str(size) for row, size in zip(table.body, sizes))

    if table.options.weight_column is not None:
        return
    if table.weight and len(set(sizes)) > 1 and len(sizes) > 3 and counts_approvals(table.weight):
        raise table.doubt(
            f"the column {table.weight} may hold weights, or count each row's approvals",
            table.refer("weight_column", table.weight),
            option("weight_column", NONE),
        )
    taken = {*used, *table.voters, table.weight}
    for column in table.columns:
        if column in taken or not column.is_numeric or column.kind == "time" or len(column.values) == 1:
            continue
        amounts = (words.AMOUNTS | words.WEIGHTS).within(column.heading)
        explained = column.is_serial or column.is_beside or bool(table.chosen)
        if (amounts or not explained) and not counts_approvals(column):
            raise table.doubt(
                f"the column {column} holds numbers, which may be the voters' weights",
                table.refer("weight_column", column),
                option("weight_column", NONE) + " to ignore it",
            )


def _is_alien(column: Column, row: Row) -> bool:
    """Say whether this row has the only word in a column of times, addresses or numbers."""
    cell = column.cell(row)
    others = (value for value in column.sample if value != cell)
    lone = column.values[cell] == 1 and cells.kind(cell) == "text" and not words.ANONYMOUS.name(cell)
    return lone and all(cells.kind(value) != "text" for value in others)


def check_rows(table: Table, used: Sequence[Column]) -> None:
    """Refuse a row that may be a footer, a subtotal or a second header."""
    taken = set(used)
    kinded = [c for c in table.columns if c not in taken and c.kind in ("time", "address", "number")]
    labelled = table.columns[0] not in taken and not table.options.voter_column
    breaks, last = {*table.grid.gaps, *table.grid.empty}, table.body[-1]
    for row in table.body:
        edge = row is last or row is table.body[0]
        alien = edge and any(_is_alien(column, row) for column in kinded)
        again = table.header is not None and row[1] == table.header[1] and not any(c.echoes for c in used)
        if (
            again
            or (alien and not table.options.voter_column)
            or (labelled and row[1][0] and is_labelled(row))
        ):
            cause = "a row of totals" if is_labelled(row) else "a header or a footer"
            remedies = [option("skip", row[0]), *([option("header", row[0])] if row is table.body[0] else [])]
            raise table.doubt(f"this looks like {cause}, not a ballot", *remedies, line=row[0])
    if labelled and len(last[1]) == 1 and len(table.body) > 1:
        text, others = last[1][0], table.body[:-1]
        apart = last[0] - 1 in breaks and others[-1][0] - 1 not in breaks
        unpadded = table.grid.width(last) == 1 and all(
            table.grid.width(r) >= len(table.columns) for r in others
        )
        wordy = len(text.split()) > 1 + max(len(row[0].split()) for _, row in others)
        if apart or wordy or (unpadded and table.grid.padded) or (":" in text and ":" not in others[0][1][0]):
            raise table.doubt(
                f"{quoted(text)} may be a footer, or a voter who approves nobody",
                option("skip", last[0]),
                table.refer("voter_column", table.columns[0]),
                line=last[0],
            )


def empty_ballots(table: Table, used: Sequence[Column], skipped: Sequence[range]) -> int:
    """Count the empty rows that are voters who approve nobody. Refuse if that cannot be told."""
    grid, choice = table.grid, table.options.blank_rows
    start = table.header[0] if table.header else table.body[0][0] - 1
    if table.heading:
        start = max(line for line, _ in grid.rows[:99] if line < table.body[0][0])
    end = table.totals[0][0] if table.totals and table.totals[0][0] > table.body[-1][0] else None

    def inside(lines: list[int], end: int | None) -> list[int]:
        return [n for n in lines if start < n < (end or n + 1) and not any(n in part for part in skipped)]

    empty, gaps = inside(grid.empty, end), inside(grid.gaps, table.body[-1][0])
    if choice == "count":
        return len(empty) + len(gaps)
    # Where every ballot shows somewhere, in a name or in a mark for no, an empty row is none.
    labels = [*table.voters, *(c for c in table.columns if c.kind in ("time", "number") and c not in used)]
    beside = table.weight or any(column.filled == len(table.body) for column in labels)
    marks = [column for column in used if column.values]
    spelled = all(c.kind == "mark" and not c.echoes for c in marks) and any(
        yes_no.folded(value) in yes_no.NO for column in marks for value in column.values
    )
    if choice is None and not beside and not spelled and not any("-" in c.values for c in used):
        one_column = table.heading and len(gaps) != len(table.body)
        if doubtful := empty + (gaps if one_column else []):
            raise table.doubt(
                "an empty row may be a voter who approves nobody",
                option("blank_rows", "count"),
                option("blank_rows", "skip"),
                line=min(doubtful),
            )
        if gaps:
            grid.notes.append(Kind.BLANK_LINES())
    return 0


def check_comments(table: Table) -> None:
    """Refuse a comment line that is shaped like a ballot, since a name like #12 also starts with #."""
    separator = table.grid.separator
    if table.options.comment is None and separator:
        for line, text in table.grid.comments:
            shaped = table.header is None or text.count(separator) >= len(table.header[1]) - 1
            inside = line > table.line or table.header is None
            if inside and shaped and text.lstrip('"')[1:2].isdigit():
                raise table.doubt(
                    f"{quoted(text)} may be a comment or a ballot",
                    option("comment", "#"),
                    option("comment", NONE),
                    line=line,
                )


def leave_out(used: Sequence[Column], odd: Sequence[Column]) -> str:
    return option("columns", positions(column for column in used if column not in odd))
