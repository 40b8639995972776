"""What stands beside the votes: who voted, and with what weight."""

from fractions import Fraction

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.options import NONE, typed
from nashcore_cli.elections.inputs.parsing.numbers import number
from nashcore_cli.elections.inputs.parsing.text import Row, keyword
from nashcore_cli.elections.inputs.tables import rows as by_row
from nashcore_cli.elections.inputs.tables import words
from nashcore_cli.elections.inputs.tables.columns import Column, Table
from nashcore_cli.elections.inputs.tables.headings import REMARK, VOTER, WEIGHT
from nashcore_cli.elections.inputs.tables.layouts.packed import holds_lists
from nashcore_cli.errors import BadInput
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
    return number(table.weight.cell(row), "the weight", table.grid.place(row[0]))


def weights(table: Table) -> dict[str, int | Fraction]:
    """Map each cell of the column of weights to its number. Without such a column, the empty text is 1."""
    if table.weight is None:
        return {"": 1}
    found = {}
    for line, cell, _ in by_row.distinct(table.body, [table.weight.place]):
        text = "".join(cell)
        try:
            found[text] = number(text, "the weight", table.grid.place(line))
        except BadInput as error:
            remedy = "" if table.weight.is_numeric else option("weight_column", NONE)
            raise Doubt(error.message, remedy, line=line) from None
    return found
