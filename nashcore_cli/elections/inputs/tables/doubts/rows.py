"""Doubts about rows. Each must be a ballot, and so be of the same kind as the others."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise, takewhile

from nashcore_cli.elections.inputs.options import NONE, spans
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.text import Row
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables import rows as by_row
from nashcore_cli.elections.inputs.tables.columns import Column, Table
from nashcore_cli.elections.inputs.tables.header import LEAD, mentioned
from nashcore_cli.elections.inputs.tables.totals import is_labelled, labels_in
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option

_SUBTOTAL = re.compile(r"(?i)\b(sub-?)?totals?\b|zwischensumme")
_BALLOTS = option("skip", NONE)


def _starting_with(table: Table, column: Column, values: set[str]) -> Sequence[Row]:
    return by_row.chosen(table.body, map(values.__contains__, table.cells(column))) if values else []


def check_rules(table: Table) -> None:
    """Refuse a line that is drawn across the table. Single dashes count only where they fill every column."""
    first = next((column for column in table.columns if column.values), table.columns[0])
    if table.options.skip == NONE or not (
        dashes := set(filter(cells.is_rule, first.starting(lambda start: not start[0].isalnum())))
    ):
        return
    plain = len(table.columns) == 1 or first.kind == "mark"
    drawn = [
        line
        for line, row in _starting_with(table, first, dashes)
        if all(cells.is_rule(cell) for cell in row if cell)
        if len(first.cell((line, row))) > 2
        or (
            not plain
            and table.header
            and len(row) == len(table.columns)
            and (first.values[row[first.place]] == 1 or line == table.body[0][0])
        )
    ]
    if drawn:
        remedies = [option("skip", spans(drawn)), _BALLOTS]
        if below := [
            line for line, _ in table.body[-4:] if line > drawn[-1] > table.body[len(table.body) // 2][0]
        ]:
            remedies.insert(
                len(below) > 3, option("skip", spans(drawn + below))
            )  # a sum often follows a rule
        raise table.doubt("this is a rule of dashes, not a ballot", *remedies, line=drawn[0])


class _Kinds:
    """Tells the rows that are of another kind than most."""

    def __init__(self, table: Table, used: Sequence[Column]) -> None:
        self.table, self.used = table, used
        self.beside = [c for c in table.columns if c.values and c not in set(used) and c is not table.weight]
        self.values: Counter[str] = Counter()
        for column in used:
            self.values.update(column.sample)
        classes: Counter[str] = Counter()
        for value, count in self.values.items():
            classes[self._class(value)] += count
        self.usual = classes.most_common(1)[0][0] if classes else ""
        self.in_rows = Counter(v for row in table.sample for v in {c.cell(row) for c in used[: len(row[1])]})
        common = [v for v, rows in self.in_rows.items() if 5 * rows > len(table.sample)]
        self.bits = (
            self.usual == "number"
            and 10 * (self.values["0"] + self.values["1"]) > 7 * self.values.total()
            and set(common) <= {"", "0", "1"}
        )

    @staticmethod
    def _class(value: str) -> str:
        return "number" if cells.is_number(value) else cells.kind(value)

    def _is_strange_mark(self, column: Column, value: str) -> bool:
        if self.bits and value.isdecimal():
            return len(value) > 1 or value > "2"
        if self.usual == "text":
            return (
                self.in_rows[value] < 2
                and not column.mostly([value] if value in column.sample else [])
                and value != column.heading
            )
        known = cells.kind(value) == "mark" or cells.is_placeholder(value)
        return (
            self._class(value) != self.usual
            and not known
            and 4 * self.in_rows[value] <= len(self.table.sample) + 3
        )

    def _is_strange_label(self, column: Column, value: str) -> bool:
        """Say whether this is one of a few words in a column of times, addresses or numbers."""
        if (
            column.kind not in ("time", "address", "number")
            or cells.kind(value) != "text"
            or words.ANONYMOUS.name(value)
        ):
            return False
        texts = sum(count for other, count in column.sample.items() if cells.kind(other) == "text")
        return texts <= (
            3 if column.kind == "time" or column.is_distinct else 1
        ) and not cells.is_placeholder(value)

    def _is_remark(self, row: Row) -> bool:
        """Say whether this row has one cell, beside the votes, that is unlike the others in its column."""
        table, text, place = self.table, row[1][-1], len(row[1]) - 1
        if any(row[1][:-1]) or table.columns[place] not in self.beside:
            return False
        others = [other for other in table.sample if len(other[1]) > place + 1]
        if not others:
            return False
        wordy = len(text.split()) > 1 + max(len(other[place].split()) for _, other in others)
        unpadded = (
            table.grid.width(row) == 1
            and (table.grid.padded or table.grid.even[1])
            and all(table.grid.width(other) >= len(table.columns) for other in others)
        )
        apart = {*table.grid.gaps, *table.grid.empty}
        alone = row[0] - 1 in apart and others[-1][0] - 1 not in apart and row[0] > others[-1][0]
        return bool(wordy or unpadded or alone or (":" in text and ":" not in others[0][1][place]))

    def is_other(self, row: Row) -> bool:
        filled = [(column, value) for column in self.used if (value := column.cell(row))]
        if self._is_remark(row) or any(
            self._is_strange_label(c, c.cell(row)) for c in self.beside if c.cell(row)
        ):
            self.table.waived += bool(self.table.options.voter_column)  # then any label is a voter's
            if not self.table.options.voter_column:
                return True
        if self.table.layout == "marks":
            strange = sum(self._is_strange_mark(*pair) for pair in filled)
            return strange == len(filled) > 0 or 2 * strange >= len(filled) > 2
        full = [c for c in self.beside if c.filled >= len(self.table.body) - 2 > 3]
        unlabelled = bool(full) and not any(column.cell(row) for column in full)
        own = mentioned([(0, [value for _, value in filled])])
        if not own or not (unlabelled or all(map(words.is_known, own))):
            return False
        return (
            own.isdisjoint(mentioned([other for other in self.table.sample if other[0] != row[0]]))
            and not any(map(cells.code, own))
            and (unlabelled or not any(map(words.is_known, self.values.keys() - own)))
        )


def _foot(table: Table, kinds: _Kinds) -> list[Row]:
    """Return the last rows that are of another kind, or a whole block that starts with one after a gap."""
    last = list(table.body[-min(len(table.body) - 1, 2 * LEAD) :])
    breaks = sorted(
        line for line in (*table.grid.gaps, *table.grid.empty) if table.body[0][0] < line < last[-1][0]
    )
    block = [row for row in last if row[0] > breaks[0]] if breaks and breaks[0] >= last[0][0] - 1 else []
    if block and len(breaks) < len(table.body) // 2 and any(map(kinds.is_other, block[:2])):
        return block
    return list(takewhile(kinds.is_other, reversed(last)))[::-1]


def _sections(table: Table, odd: list[Row]) -> list[Row]:
    """Where subtotals divide the table, return the rows of one cell that open its sections."""
    lines = {line for line, _ in odd}
    opening = [row for above, row in pairwise(table.sample) if above[0] in lines and row[0] not in lines]
    if not opening or any(len(row) > 1 for _, row in opening):
        return []
    return [row for row in (table.body[0], *opening) if len(row[1]) == 1 and row[0] not in lines]


def _refuse(table: Table, rows: Iterable[Row], what: str) -> None:
    if not (rows := list(rows)):
        return
    remedies, top = [option("skip", spans(line for line, _ in rows))], table.body[:LEAD]
    for row in takewhile(rows.__contains__, top):  # one of the first rows may be the true header
        rest = option("skip", spans(n for n, _ in rows if n > row[0])) if row != rows[-1] else ""
        remedies.append(option("header", row[0]) + rest)
    first = next(filter(None, rows[0][1]))
    raise table.doubt(
        f"this looks like {what}, not a ballot: {quoted(first)}", *remedies, _BALLOTS, line=rows[0][0]
    )


def check_rows(table: Table, used: Sequence[Column]) -> None:
    """Refuse a row that may be a second header, a subtotal or a footer."""
    first = table.columns[0]
    if table.options.skip == NONE or len(table.body) < 2:
        return
    if table.header and not any(column.echoes for column in used):
        corner = table.header[1][0]
        again = corner in first.values if corner else first.filled < len(table.body)
        alike = _starting_with(table, first, {corner} if again else set())
        _refuse(table, (row for row in alike if row[1] == table.header[1]), "a second header")
    kinds = _Kinds(table, used)
    odd = [*takewhile(kinds.is_other, table.body[: min(LEAD, len(table.body) - 1)]), *_foot(table, kinds)]
    if first not in used and not table.options.voter_column:
        labels = labels_in(first) | {v for v in first.sample if _SUBTOTAL.search(v)}
        odd += [row for row in _starting_with(table, first, labels) if row not in odd]
        odd += _sections(table, odd)
    if odd and len(odd) < len(table.body):
        _refuse(table, sorted(odd), "a row of totals" if is_labelled(min(odd)) else "a header or a footer")


def check_widths(table: Table, used: Sequence[Column]) -> None:
    """Refuse a row that runs past the header or is cut short, since its cells may have slipped. Only a list
    under one last heading may be of any length.
    """
    grid = table.grid
    headed = [column for column in used if column.heading]
    open_ended = table.layout in ("choices", "supporters") and len(headed) < 2 and table.columns[-1] in used
    length, line = by_row.widest(table.body)
    if table.header and length > table.width and not open_ended and (grid.separator or not table.chosen):
        named = (
            ""
            if grid.separator
            else option("columns", ",".join(f"{c.place + 1}-{c.place + 1}" for c in headed))
        )
        raise table.doubt(f"the row has {length} cells, but the header has {table.width}", named, line=line)
    noes = any(yes_no.folded(value) in yes_no.NO for column in used for value in column.sample)
    for row in by_row.uneven(table.body) if table.layout == "marks" and noes and grid.separator else ():
        if grid.width(row) <= used[-1].place:
            width = table.width or len(table.columns)
            cause = f"the row has {grid.width(row)} cells, but the header has {width}"
            raise table.doubt(cause, option("skip", row[0]) if len(row[1]) < 3 else "", line=row[0])


def empty_ballots(table: Table, used: Sequence[Column], skipped: Sequence[range]) -> int:
    """Count the empty rows that are voters who approve nobody. Refuse if that cannot be told."""
    grid, choice = table.grid, table.options.blank_rows
    start = table.header[0] if table.header else 0 if grid.entries else table.body[0][0] - 1
    if table.heading:
        start = max(line for line, _ in grid.rows[:99] if line < table.body[0][0])
    end = table.totals[0][0] if table.totals and table.totals[0][0] > table.body[-1][0] else None

    def inside(lines: list[int], end: int | None) -> list[int]:
        return [n for n in lines if start < n < (end or n + 1) and not any(n in part for part in skipped)]

    empty, gaps = inside(grid.empty, end), inside(grid.gaps, table.body[-1][0])
    if choice == "count" or (grid.entries and choice is None):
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
