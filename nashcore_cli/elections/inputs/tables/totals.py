"""Rows of totals. They are no ballots, and what they state must agree with the ballots."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction

from nashcore_cli.elections.inputs.options import spans
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.text import Row
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables.columns import Column, Table, profile
from nashcore_cli.elections.inputs.tables.grid import SAMPLE
from nashcore_cli.elections.inputs.tables.rows import Rows
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option

FOOT = 6  # a row of totals is the first, or among so many last ones
_LABELS = words.TOTALS | words.AVERAGES
_WHOLE = re.compile(r"[0-9]{1,20}")
_FIGURE = re.compile(r"[0-9]{1,40}(?:[.,][0-9]{1,20})?")


def _label(row: Row) -> str:
    return next((cell for cell in row[1] if cell), "")


def _is_label(text: str) -> bool:
    return len(text) < 30 and not text[-1].isdigit() and _LABELS.name(text)


def labels_in(column: Column) -> set[str]:
    """Return the values by which a row calls itself one of totals or averages."""
    return set(filter(_is_label, column.starting(_LABELS.may_open)))


def is_labelled(row: Row) -> bool:
    return _is_label(_label(row))


def _is_totals(row: Row, ballots: Rows) -> bool:
    """Say whether this is a row of totals. It is known by its label, or by figures that no ballot has and
    that count or add up the columns.
    """
    if is_labelled(row):
        return any(map(_FIGURE.search, row[1])) and not any(map(is_labelled, ballots[:3]))
    figures = {
        c: int(c.cell(row)) for c in profile(ballots, "") if c.values and _WHOLE.fullmatch(c.cell(row))
    }
    sampled = len(ballots) >= SAMPLE - FOOT  # then only `check_totals` can compare
    marked = [column for column in figures if (len(column.values) <= 3 and column.recurs) or column.is_marks]
    marks = {value for column in marked for value in column.values}
    if len(marked) > 1 and len(marks) <= 3 and not marks >= {column.cell(row) for column in marked}:
        in_words = not any(map(cells.is_number, marks))
        counts = any(all(column.values[mark] == figures[column] for column in marked) for mark in marks)
        bits = len(ballots) > 3 and all(map(yes_no.is_mark, marks))
        highest = max(figures[column] for column in marked)
        if (counts or sampled) and (in_words or highest > (1 if bits and counts else 5)):
            return True
    scored = [column for column in figures if column.place and all(map(_WHOLE.fullmatch, column.values))]
    highest = max((int(value) for column in scored for value in column.values), default=0)
    sums = (sum(int(value) * n for value, n in c.values.items()) == figures[c] for c in scored)
    beyond = [figures[column] > highest for column in scored]
    return len(scored) > 1 and len(ballots) > 3 and (all(beyond) if sampled else any(beyond) and all(sums))


def split_totals(rows: Rows) -> tuple[Rows, Rows]:
    """The ballots, and the rows of totals. At the foot, whatever follows the first belongs to them."""
    for place in range(max(1, len(rows) - FOOT), len(rows)):
        if _is_totals(rows[place], rows[: min(place, SAMPLE)]):
            return rows[:place], rows[place:]
    if len(rows) > 1 and _is_totals(rows[0], rows[1:SAMPLE]):
        return rows[1:], rows[:1]
    return rows, []


def check_totals(table: Table, possible: Iterable[Mapping[int, int | Fraction]]) -> None:
    """Refuse a row of totals that disagrees with the ballots. `possible` lists what it may rightly state,
    each as a figure for every column's place. A row of percentages or averages always passes.
    """
    possible = list(possible)
    for row in table.totals:
        stated = {
            place: Fraction(figure[0].replace(",", "."))
            for place in possible[0]
            if (figure := _FIGURE.search(table.columns[place].cell(row)))
        }
        votes = [cell for place in possible[0] if (cell := table.columns[place].cell(row))]
        shares = words.AVERAGES.name(_label(row)) or all(cell.endswith("%") for cell in votes)
        agrees = stated and any(all(sums[p] == value for p, value in stated.items()) for sums in possible)
        numbers = [
            c for c in table.columns if c.is_numeric and not c.is_serial and c.place not in possible[0]
        ]
        if not (agrees or shares or (table.options.ignore_totals and stated)):
            raise table.doubt(
                f"this looks like a row of totals, but {quoted(_label(row))} disagrees with the ballots",
                *(table.refer("weight_column", column) for column in numbers[-2:] if not table.weight),
                option("skip", spans(line for line, _ in table.totals)),
                line=row[0],
            )
        table.grid.notes.append(Kind.TOTALS_ROW(line=row[0]))
