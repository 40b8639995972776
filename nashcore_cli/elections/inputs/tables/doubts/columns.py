"""Doubts about columns. One that holds no votes must not hold weights, races or voided ballots either, and
those that hold names must all hold candidates'.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from nashcore_cli.elections.inputs.options import NONE, items, spans
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables import rows as by_row
from nashcore_cli.elections.inputs.tables.columns import Column, Table, positions
from nashcore_cli.elections.inputs.tables.header import mentioned
from nashcore_cli.elections.inputs.tables.layouts.packed import holds_lists
from nashcore_cli.elections.model import quoted
from nashcore_cli.phrases import Phrase, option

_UNCOUNTED = re.compile(r"(?i)\b(not (be )?count|don.t count|nicht gezählt)")
_AMOUNTS = words.AMOUNTS | words.WEIGHTS | words.Words("ballots votes voters papers bulletins tantièmes")
_RACE = words.RACES | words.IDS | words.Words("name title")


def leave_out(used: Sequence[Column], odd: Sequence[Column]) -> str:
    return option("columns", positions(column for column in used if column not in odd))


def _where(table: Table, column: Column, values: Sequence[str]) -> Phrase:
    unique = [other.heading for other in table.columns].count(
        column.heading
    ) == 1 and "=" not in column.heading
    name = column.heading if unique and column.heading else positions([column])
    return option("where", tuple(f"{name}={value}" for value in values))


def _filters(table: Table, column: Column) -> bool:
    return any(
        c.partition("=")[0].strip() in (column.heading, str(column.place + 1), positions([column]))
        for c in table.options.conditions
    )


def check_races(table: Table, used: list[Column]) -> None:
    """Refuse if some column suggests that the rows belong to several races."""
    for column in table.columns:
        named = words.RACES.within(column.heading) and _RACE.name(column.heading)
        if named and column not in used and len(column.values) > 1 and column.recurs:
            remedies = (_where(table, column, [value]) for value, _ in column.values.most_common(4))
            raise table.doubt(
                f"the column {column} may tell several races apart", *remedies, option("where", NONE)
            )


def _check_remarks(table: Table, column: Column) -> None:
    """Refuse a remark that starts like "spoiled", or says "not counted"."""
    if column.kind != "text" or table.options.skip == NONE:
        return
    if void := {
        v
        for v in column.sample
        if words.VOID.name(re.split(r"[^\w]", v.lstrip("(["))[0]) or _UNCOUNTED.search(v)
    }:
        lines = [line for line, cell in zip(by_row.lines(table.body), table.cells(column)) if cell in void]
        cause = f"{quoted(min(void))} in column {column} may mean that this ballot does not count"
        raise table.doubt(cause, option("skip", spans(lines)), option("skip", NONE), line=lines[0])


def check_void(table: Table, used: list[Column]) -> None:
    """Refuse if some column says that a ballot is spoiled, withdrawn or a test."""
    for column in table.columns:
        if column in used or column in table.voters or _filters(table, column):
            continue
        if len(column.values) > 6 or words.REMARKS.within(column.heading) or not column.heading:
            _check_remarks(table, column)
            continue
        values = [*column.values, *[""] * (column.filled < len(table.body))]
        marks = yes_no.meanings(values)
        if len(marks) == len(values) and words.VOID.within(column.heading):
            void = [value for value in values if marks[value]]
        elif len(marks) == len(values) and words.VALIDITY.within(column.heading):
            void = [value for value in values if not marks[value]]
        else:
            void = [value for value in values if words.VOID.within(value) and len(value) < 30]
        if 0 < len(void) < len(values):
            raise table.doubt(
                f"{quoted(void[0])} in column {column} may mean that this ballot does not count",
                _where(table, column, [value for value in values if value not in void]),
                _where(table, column, values) if table.options.conditions else option("where", NONE),
                line=table.line_of(column, void[0]),
            )


def check_numbers(
    table: Table, used: Sequence[Column], sizes: Sequence[int] | Callable[[], Sequence[int]]
) -> None:
    """Refuse if a column of numbers has no known use, since it may hold the voters' weights. `sizes` has each
    row's number of approvals, which such a column may count instead. The first rows are enough.
    """

    def counts_approvals(column: Column) -> bool:
        return all(column.cell(row) == str(size) for row, size in zip(table.sample, found()))

    def found() -> Sequence[int]:
        return sizes() if callable(sizes) else sizes

    if table.options.weight_column is not None:
        return
    if table.weight and len(set(found())) > 1 and len(found()) > 3 and counts_approvals(table.weight):
        raise table.doubt(
            f"the column {table.weight} may hold weights, or count each row's approvals",
            option("weight_column", NONE),
            table.refer("weight_column", table.weight),
        )
    taken, unexplained = {*used, *table.voters, table.weight}, []
    for column in table.columns:
        if column in taken or not column.is_numeric or column.kind == "time" or len(column.values) == 1:
            continue
        amounts = _AMOUNTS.within(column.heading) and not column.is_serial
        explained = column.is_serial or column.is_beside or bool(table.chosen)
        if (amounts or not explained) and not counts_approvals(column):
            unexplained.append((not amounts, column))
        elif table.chosen and not (table.weight or column.is_serial or column.is_beside or column.is_marks):
            table.alternatives.append(table.refer("weight_column", column))
    if unexplained:
        unexplained.sort(key=lambda pair: pair[0])
        weights = [table.refer("weight_column", column) for _, column in unexplained[:2]]
        codes = len(unexplained) > 1 or all(v.isdecimal() and len(v) > 4 for v in unexplained[0][1].sample)
        weights.insert(0 if unexplained[0][0] and codes else 1, option("weight_column", NONE))
        raise table.doubt(
            f"the column {unexplained[0][1]} holds numbers, which may be the voters' weights", *weights
        )


def _names(column: Column) -> set[str]:
    return mentioned([(0, list(column.sample))])


def check_named(table: Table, used: list[Column]) -> None:
    """Refuse if a column of choices has a name of its own in each row, as the voters' has, or if a column
    that was left out names the same candidates.
    """
    if not (table.header or table.chosen):
        return
    padded = len(used) > 1 and "0" in used[-1].values and "0" not in used[0].values
    if (
        padded
        and table.header
        and "0" not in items(table.options.blank, "blank") + items(table.options.candidates, "candidates")
    ):
        cause = "'0' is never a first choice, so it may stand for no vote"
        raise table.doubt(
            cause, option("blank", "0"), option("candidates", "0"), line=table.line_of(used[-1], "0")
        )
    uses = Counter(value for column in used for value in column.sample)
    for column in (used[0], used[-1]) if len(used) > 1 else ():
        own = [value for value in column.sample if uses[value] == 1]
        private = len(own) > 3 and 5 * len(own) >= 4 * sum(column.sample.values()) and max(uses.values()) > 1
        if private and (column is used[0] or 2 * column.filled > len(table.body)):
            cause = f"the column {column} has another name in each row, so it may hold no candidates"
            remedies = table.refer("voter_column", column), leave_out(used, [column])
            raise table.doubt(cause, *remedies, option("columns", positions(used)))
    names = set().union(*map(_names, used))
    more = [
        column
        for column in table.columns
        if column not in used
        and column not in table.voters
        and column.kind == "text"
        and not column.is_beside
        if column.mostly(value for value in column.sample if mentioned([(0, [value])]) & names)
    ]
    if more:
        wider = [column for column in table.columns if column in used or column in more]
        raise table.doubt(
            f"the column {more[0]} names candidates too",
            option("layout", "choices") + option("columns", positions(wider)),
            option("columns", positions(used)),
            *(option("columns", positions([column])) for column in more[:2]),
        )


def check_single(table: Table, column: Column) -> None:
    """Rows of one approval each may belong together: by a column that we do not know to name the voter, or
    because she is named on her first row only.
    """
    if table.options.voter_column is not None or table.options.layout:
        return
    rows = len(table.body)
    apart = any(c.is_distinct and c.filled == rows for c in table.columns if c is not column)
    for other in table.columns:
        if other is column or len(other.values) < 2:
            continue
        if other.filled < rows:
            labels = other in table.voters or (other.place < column.place and other.is_distinct)
            if labels and other.cell(table.body[0]) and not (apart and other.place):
                raise table.doubt(
                    f"the column {other} is often empty, so a row may continue the ballot above it",
                    option("fill_down", True) + table.refer("voter_column", other),
                    option("voter_column", NONE),
                    line=table.line_of(other, ""),
                )
        elif not other.is_distinct and not table.weight:
            if other.is_beside and not (other.kind == "time" and 4 * (rows - len(other.values)) >= rows):
                continue
            if len(by_row.distinct(table.body, sorted([other.place, column.place]))) == rows:
                raise table.doubt(
                    f"rows with the same value in column {other} may be one voter's",
                    table.refer("voter_column", other),
                    option("voter_column", NONE),
                )


def check_sides(table: Table, used: list[Column]) -> None:
    """Refuse if each row may be a candidate with her supporters, and not a voter with her candidates."""
    if table.options.layout or table.chosen or table.weight or table.options.voter_column:
        return
    label = next((c for c in table.columns[: used[0].place] if c.kind == "text" and c.is_distinct), None)
    if label is None or label.filled < len(table.body) or words.names_voters(label.heading):
        return
    if any(c.kind in ("time", "address") for c in table.columns) or not (
        len(used) > 1 or holds_lists(used[0])
    ):
        return
    names = {name for column in used for name in _names(column) if not mentioned([(0, [name])]) - {name}}
    worded = words.CANDIDATES.within(label.heading) or words.names_voters(used[0].heading)
    coded = all(map(cells.code, label.sample)) and not all(map(cells.code, names))
    if worded or (
        len(names) > max(4, len(table.body)) and not coded and not words.BALLOTS.within(used[0].heading)
    ):
        raise table.doubt(
            f"{quoted(label.cell(table.body[0]))} may be a candidate with her supporters, or a voter",
            option("layout", "supporters"),
            option("layout", table.layout),
        )
