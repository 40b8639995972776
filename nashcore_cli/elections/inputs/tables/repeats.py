"""Voters who have more than one row: the last one may count, or the first, or all."""

import warnings
from collections import Counter
from collections.abc import Hashable, Sequence
from datetime import datetime

from nashcore_cli.elections.inputs.options import NONE
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables import rows as by_row
from nashcore_cli.elections.inputs.tables.columns import Column, Table
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind, listing
from nashcore_cli.phrases import option

REMEDIES = option("repeats", "last"), option("voter_column", NONE), option("repeats", "first")


def _moments(texts: set[str], day_first: bool) -> dict[str, float] | None:
    """Map each of these times to a number that grows with it, or return None if one cannot be read."""
    from dateutil.parser import parse

    try:
        if all(map(cells.is_number, texts)):
            return {text: float(text) for text in texts}
        with warnings.catch_warnings(action="ignore"):  # about time zones
            found = {
                t: parse(t, default=datetime(2000, 1, 1), dayfirst=day_first and not t[:4].isdigit())
                for t in texts
            }
    except (ValueError, OverflowError):
        return None
    return {
        text: (at.replace(tzinfo=None) - datetime(2000, 1, 1)).total_seconds()
        - (at.utcoffset() or at - at).total_seconds()
        for text, at in found.items()
    }


def _clock(table: Table) -> Column | None:
    timed = (
        c
        for c in table.columns
        if c.kind == "time" or (c.is_numeric and c.is_beside and words.TIMES.name(c.heading))
    )
    return next((column for column in timed if column.filled == len(table.body)), None)


def keep_one(table: Table, keys: Sequence[Hashable], together: bool = False) -> None:
    """Of the rows with equal keys, keep the last or the first, as `--repeats` says. A column of times decides
    which that is, and otherwise the order of the rows. With `together`, rows of the same time stay as well.
    """
    sizes, clock, last = Counter(keys), _clock(table), table.options.repeats == "last"
    again = [row for row, key in enumerate(keys) if sizes[key] > 1]

    def kept(order: list[int]) -> frozenset[int]:
        return frozenset({keys[row]: row for row in (order if last else order[::-1])}.values())

    choices = {kept(again)}
    if clock and again:
        times = table.cells(clock)
        readings = (_moments({times[row] for row in again}, day_first) for day_first in (False, True))
        timed = {kept(sorted(again, key=lambda row: at[times[row]])) for at in readings if at}
        choices = timed if len(timed) == 1 else choices & timed or timed or choices
        clock = clock if timed else None
    if len(choices) > 1:
        raise table.doubt(
            f"the dates in column {clock} may start with the day or with the month; sort the rows by time"
        )
    dropped = set(again) - (stay := choices.pop())
    if together and clock and again:
        moments = {(keys[row], times[row]) for row in stay}
        dropped = {row for row in dropped if (keys[row], times[row]) not in moments}
    if dropped:
        table.waived += 2 * (3 * len(dropped) > len(keys))  # so many changes of mind are unlikely
        order = f"by the column {clock}" if clock else "in the file's order"
        lines = by_row.lines(table.body)
        left_out = listing([str(lines[row]) for row in sorted(dropped)])
        table.grid.notes.append(Kind.REPEATS(which=table.options.repeats, order=order, lines=left_out))
        table.keep(by_row.chosen(table.body, (row not in dropped for row in range(len(keys)))))


def _spelling(name: str) -> str:
    return " ".join(name.casefold().split())


def _is_typed(column: Column) -> bool:
    """Say whether the column has people's names or addresses, in which case and spacing mean nothing."""
    if column.kind != "text" or words.IDS.within(column.heading):
        return column.kind == "address" and not any("//" in value for value in column.sample)
    return column.mostly(v for v in column.sample if " " in v or (v.isalpha() and v.istitle() and len(v) > 1))


def _rows_by_voter(table: Table, column: Column) -> Counter[str]:
    return Counter(filter(None, _labels(table, column))) if _is_typed(column) else column.values


def _labels(table: Table, column: Column) -> list[str]:
    return list(map(_spelling, table.cells(column))) if _is_typed(column) else table.cells(column)


def _identities(table: Table, rows: dict[Column, Counter[str]]) -> list[Column]:
    """Return the columns that together say who voted. A number for each response says nothing of that, and
    beside such numbers two equal first names may be two people. `rows` counts each column's values.
    """
    distinct = {c for c in table.voters if len(rows[c]) == c.filled}
    named = [c for c in table.voters if not all(map(words.ANONYMOUS.name, c.sample))]
    if table.options.voter_column:
        return named
    personal = [
        c
        for c in named
        if 2 * len(c.values) > c.filled
        if (c.kind == "address" and not c.mostly(v for v in c.sample if "//" in v))
        or (words.PEOPLE.within(c.heading) and words.IDS.within(c.heading))
    ]
    personal += [
        c
        for c in named
        if c.kind == "text" and not c.recurs and c.mostly(v for v in c.sample if " " in v) and not personal
    ]
    if repeating := [
        c
        for c in personal
        if c not in distinct and any(n > 1 and not _is_nobody(v) for v, n in rows[c].items())
    ]:
        return repeating[:1]
    if any(len(rows[c]) == len(table.body) for c in named):
        if table.options.repeats:
            return [c for c in named if c not in distinct] or named
        if not personal and any(
            c.kind == "text" and words.PEOPLE.within(c.heading) and c not in distinct and not c.recurs
            for c in named
        ):
            table.grid.notes.append(Kind.NAMESAKES())
        for column in named:
            if column.kind == "number" and 0 < 10 * (column.filled - len(rows[column])) <= column.filled:
                number = rows[column].most_common(1)[0][0]
                table.grid.notes.append(Kind.NUMBER_TWICE(number=quoted(number), column=column))
        return []
    return named


def _is_nobody(name: str) -> bool:
    return not name or words.ANONYMOUS.name(name) or cells.is_placeholder(name)


def settle(table: Table) -> None:
    """Leave one row for each voter, or refuse if the user has not said which."""
    rows = {column: _rows_by_voter(table, column) for column in table.voters}
    named = _identities(table, rows)
    if not named and table.options.repeats:
        raise table.doubt(
            option("repeats") + " needs a column that names the voter", option("voter_column", 1)
        )
    if not named or any(len(rows[c]) == len(table.body) for c in named):
        return
    labels, lines = list(zip(*(_labels(table, c) for c in named))), by_row.lines(table.body)
    anonymous = {label for label, size in Counter(labels).items() if size > 1 and all(map(_is_nobody, label))}
    keys = [line if label in anonymous else label for line, label in zip(lines, labels)]
    if table.options.repeats:
        return keep_one(table, keys)
    seen: dict[Hashable, int] = {}
    for line, key, label in zip(lines, keys, zip(*map(table.cells, named))):
        if seen.setdefault(key, line) != line:
            cause = f"the voter {quoted(next(filter(None, label)))} is already on line {seen[key]}"
            raise table.doubt(cause, *REMEDIES, line=line)
