"""A column for each candidate, and a mark or a score in each cell."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from nashcore_cli.elections.model import Election, Tally, quoted
from nashcore_cli.elections.readers.layouts import beside, cells, words
from nashcore_cli.elections.readers.layouts.approval import approving
from nashcore_cli.elections.readers.layouts.columns import Column, Table, positions, repeats
from nashcore_cli.elections.readers.layouts.grid import SAMPLE
from nashcore_cli.elections.readers.layouts.totals import check_totals
from nashcore_cli.elections.readers.options import flag, items

_PREFIXED = re.compile(r"(?s)(.+?)(?:!!|::|: | [-–/|>] | ?\[(?=.+\]$)|_|\.(?=\w))(.+)")
_BRACKETED = re.compile(r"(?s).*\[(.+)\]")
_RESPONSES = words.Words("ballot response vote stimmzettel bulletin")
_SIDE = words.TOTALS | words.WEIGHTS | words.AMOUNTS


def _vocabulary(column: Column) -> set[str]:
    return set(map(cells.folded, column.sample))


def _sums_rows(column: Column, marked: list[Column], table: Table) -> bool:
    def total(row: tuple[int, list[str]]) -> int:
        return sum(cells.folded(c.cell(row)) in cells.YES for c in marked if c is not column)

    return all(column.cell(row) == str(total(row)) for row in table.body)


def _scale(pool: list[Column], table: Table) -> list[Column]:
    """Adjacent columns of text that share a few values, which may be marks that we do not know."""
    text = [c for c in pool if c.kind == "text" and 0 < len(c.values) <= 12 and not c.is_beside]
    uses = Counter(value for column in text for value in column.values)
    return [column for column in text if column.mostly(value for value in column.sample if uses[value] > 1)]


def find(table: Table, pool: list[Column]) -> list[Column]:
    """The columns that hold marks, scores or echoes of their headings."""
    approved = set(map(cells.folded, items(table.options.approve, "approve")))
    found = {
        c for c in pool if c.kind == "mark" or c.echoes or (_vocabulary(c) & approved and c.kind == "text")
    }
    found -= {c for c in found if not c.is_marks and c.is_beside}
    marked = [c for c in pool if c in found and c.is_marks]
    numbers = [c for c in pool if c.is_numeric and c.kind != "time" and not c.is_marks and not c.echoes]
    for column in [c for c in numbers if c in pool[:1] + pool[-1:] or _SIDE.name(c.heading)][:9]:
        if marked and _sums_rows(column, marked, table):
            found.discard(column)
            numbers.remove(column)
    numbers = [c for c in numbers if not c.is_beside and not _SIDE.name(c.heading)]
    in_words = [column for column in found if not column.is_numeric]
    if 2 * len(in_words) > max(2, len(found)):
        found -= {column for column in found if column.is_numeric and column.is_beside}
    elif len(numbers) > 1 or (len(marked) < 2 and found) or table.options.approve:
        found.update(numbers)
    if len(found) < 2 or approved:
        found.update(_scale(pool, table))
    if not found:
        return []
    first, last = min(c.place for c in found), max(c.place for c in found)
    found.update(c for c in numbers if first < c.place < last)
    spelled = all(column.filled == len(table.body) for column in found)
    for column in pool:
        inner = first < column.place < last
        if not column.values and column.heading and not column.is_beside:
            between = table.columns[min(column.place, last) : max(column.place, first)]
            adjacent = all(not other.values or other in found for other in between)
            if inner or (
                adjacent
                and not spelled
                and not words.is_question(column.heading)
                and not words.REMARKS.within(column.heading)
            ):
                found.add(column)
    return [column for column in pool if column in found]


def _race(column: Column) -> str:
    prefixed = _PREFIXED.fullmatch(column.heading)
    return column.group or (prefixed[1] if prefixed else "")


def columns_option(table: Table, used: list[Column]) -> str:
    """The options that read these columns."""
    scores = all(c.is_numeric for c in used if c.values) and not all(c.is_marks for c in used if c.values)
    return flag("columns", positions(used)) + f" {flag('approve', '>0')}" * (
        scores and not table.options.approve
    )


def _check_groups(table: Table, used: list[Column]) -> None:
    """Headings that fall into groups may belong to several races."""
    groups = [list(group) for _, group in groupby(used, _race)]
    numerals = [list(group) for _, group in groupby(used, lambda column: column.heading.isdecimal())]
    if len(numerals) == 2 and any(len(group) > 2 and group[0].heading.isdecimal() for group in numerals):
        groups = numerals
    elif 2 * sum(len(group) for group in groups if len(group) > 1 and _race(group[0])) < len(used):
        return
    if len(groups) > 1:
        groups.sort(key=lambda group: -len(group))
        groups.sort(key=lambda group: not group[0].heading.isdecimal())
        remedies = [f"{columns_option(table, group)} for {group[0]} and on" for group in groups[:4]]
        raise table.doubt(
            "the columns fall into groups, which may be several races",
            *remedies,
            f"{columns_option(table, used)} for all",
        )


def _stands_out(column: Column, others: list[Column], table: Table) -> bool:
    """A column at the edge whose heading or marks are unlike those of all the others."""

    def is_side(c: Column) -> bool:
        return c.is_beside or _SIDE.name(c.heading) or words.CONSENT.within(c.heading)

    if not column.values:
        return False
    if is_side(column) and 2 * sum(map(is_side, others)) < len(others):
        return True
    if words.is_question(column.heading) and 2 * sum(words.is_question(c.heading) for c in others) < len(
        others
    ):
        return True
    filled = [other for other in others if other.values]
    if len(filled) < 2 or column.echoes:
        return bool(filled) and column.echoes != any(other.echoes for other in filled) and len(filled) > 1
    unanimous = column.filled == len(table.body) and len(column.values) == 1
    if (
        unanimous
        and words.mentions_beside(column.heading)
        and not all(words.mentions_beside(c.heading) for c in others)
    ):
        return True
    if unanimous and len(column.heading.split()) > 2 + max(len(other.heading.split()) for other in others):
        return True
    theirs, own = set().union(*map(_vocabulary, filled)), _vocabulary(column)
    if column.is_numeric and all(other.is_numeric for other in filled):
        sizes = [max(len(value.lstrip("-")) for value in c.sample) for c in (column, *filled)]
        return not column.is_marks and (all(c.is_marks for c in filled) or sizes[0] > max(sizes[1:]))
    yes, their_yes = own & cells.YES, theirs & cells.YES
    if len(their_yes) == 1 and yes and not yes & their_yes:
        return True
    return not own & theirs and (column.is_numeric or any(c.is_numeric or c.echoes for c in filled))


def _check_edges(table: Table, used: list[Column]) -> None:
    for column in used[:2] + used[-2:] if len(used) > 4 else used[:1] + used[-1:]:
        if len(used) > 1 and _stands_out(column, [c for c in used if c is not column], table):
            weights = [table.refer("weight_column", column)] * (column.is_numeric and table.weight is None)
            raise table.doubt(
                f"the column {column} is unlike the others, and may be no candidate",
                beside.leave_out(used, [column]),
                *weights,
                f"{flag('columns', positions(used))} if it is one",
            )


def _check_neighbours(table: Table, used: list[Column], pool: list[Column]) -> None:
    """A column of a candidate must not pass for remarks because of some odd cells."""
    marks = set().union(*map(_vocabulary, used))
    for column in set(pool) - set(used):
        if not column.values or column.is_beside or words.REMARKS.within(column.heading):
            continue
        inner = used[0].place < column.place < used[-1].place
        next_to = column.place in (used[0].place - 1, used[-1].place + 1) and not column.is_numeric
        uniform = len(column.values) == 1 < column.filled
        short = (uniform or all(len(value) <= 2 for value in column.sample)) and column.filled < len(
            table.body
        )
        if inner or (next_to and (short or _vocabulary(column) & marks)):
            wider = [c for c in table.columns if c is column or c in used]
            value = next((v for v in column.values if not cells.is_mark(v)), next(iter(column.values)))
            raise table.doubt(
                f"{quoted(value)} in column {column} is no mark, though its neighbours hold marks",
                f"{flag('columns', positions(used))} to leave the column out",
                f"{flag('columns', positions(wider))} with --approve",
                line=table.line_of(column, value),
            )


def _check_serial(table: Table, used: list[Column]) -> None:
    """In a short table, a candidate's scores can look like the numbers of the voters."""
    first, scores = table.columns[0], {value for column in used for value in column.sample}
    if first in table.voters and first.is_numeric and first.heading and not first.is_beside:
        highest = max((int(value) for value in scores if value.isdecimal() and len(value) < 9), default=0)
        if highest > 1 and first.filled <= highest + 1:
            remedies = columns_option(table, used), f"{columns_option(table, [first, *used])} if it is one"
            raise table.doubt(f"the column {first} may number the voters, or be a candidate", *remedies)


def check_direction(table: Table) -> None:
    """The candidates may be in the rows."""
    label, used = (
        table.columns[0],
        [c for c in table.columns[1:] if not c.is_beside and c is not table.weight],
    )
    if (
        not label.is_distinct
        or label.filled < len(table.body)
        or label.kind not in ("text", "time")
        or len(used) < 2
    ):
        return
    if len(set().union(*(column.sample for column in used))) > 12 or any(column.echoes for column in used):
        return
    repeating = any(repeats(row, used) or "" in row[1] for row in table.body[:SAMPLE])
    if not repeating and not any(column.kind == "mark" for column in used):
        return
    headings = [column.heading for column in used]
    people = all(
        words.names_voters(h)
        or _RESPONSES.name(h)
        or cells.kind(h) == "address"
        or cells.code(h) in ("v0", "V0")
        for h in headings
    )
    sideways = (
        people or words.CANDIDATES.within(label.heading) or all(map(words.CANDIDATES.name, label.sample))
    )
    if not sideways and len(used) > max(4, len(table.body)) and not words.names_voters(label.heading):
        timed = any(c.kind in ("time", "address") and c.heading for c in table.columns)
        timed |= all(words.VOTES.within(heading) for heading in headings)
        listed = all(cells.kind(h) == "time" or cells.code(h) not in (None, "0") for h in headings)
        numbered = all(
            cells.code(value) in ("v0", "V0") or words.names_voters(value) for value in label.sample
        )
        sideways = not (timed or listed or numbered or table.weight)
    if sideways:
        raise table.doubt(
            "the candidates may be in the rows or in the columns",
            f"{flag('layout', 'transposed')} for rows",
            f"{flag('layout', 'marks')} for columns",
        )


def _check_widths(table: Table, used: list[Column]) -> None:
    """A row that is cut short, or runs past the header, has lost its alignment."""
    width = len(table.header[1]) if table.header else len(table.columns)
    width = max(width, *(column.place + 1 for column in table.columns if column.heading), 0)
    noes = any(cells.folded(value) in cells.NO for column in used for value in column.sample)
    for row in table.body:
        if len(row[1]) > width or (noes and table.grid.separator and table.grid.width(row) <= used[-1].place):
            raise table.doubt(
                f"the row has {table.grid.width(row)} cells, but the header has {width}",
                f"{flag('skip', row[0])} if it is no ballot",
                line=row[0],
            )


def check(table: Table, used: list[Column], pool: list[Column]) -> None:
    """Refuse unless these columns, and no others, are the candidates."""
    if table.header is None:
        if (
            len(used) < len(table.columns)
            and table.options.header is None
            and not repeats(table.body[0], used)
        ):
            raise table.doubt(
                "this row may be a header or a ballot", flag("header", table.line), flag("header", 0)
            )
        return
    if not table.chosen:
        _check_groups(table, used)
        _check_neighbours(table, used, pool)
        _check_edges(table, used)
        _check_serial(table, used)


def _names(used: Sequence[Column]) -> list[str]:
    """Without the question that a heading like `Trees [Ash]` repeats."""
    if any(column.echoes for column in used):
        return [next(iter(column.values), column.heading) for column in used]
    inner = [match[1] for column in used if (match := _BRACKETED.fullmatch(column.heading))]
    return inner if len(set(inner)) == len(used) > 1 and len(set(map(_race, used))) == 1 else [""] * len(used)


def read(table: Table, used: list[Column], empty: int) -> Election:
    tally = Tally(table.grid.source)
    if table.header is None:
        table.grid.notes.append("the table has no header row, so the candidates are numbered from 1")
    for number, (column, name) in enumerate(zip(used, _names(used)), 1):
        if table.header and not column.heading:
            raise table.doubt(
                f"the column {column} has marks, but no heading", "it one", "--columns", "--header"
            )
        tally.add_candidate(
            column.heading if table.header else str(number), name, f"{tally.source}:{table.line}"
        )
    _check_widths(table, used)
    as_lists = not any(repeats(row, used) for row in table.body[:SAMPLE])
    yes = approving(table, [c for c in used if not c.echoes], [flag("layout", "choices")] * as_lists)
    tests = [(c.place, number, set(c.values) if c.echoes else yes) for number, c in enumerate(used)]
    ballots: Counter[tuple[tuple[int, ...], int | Fraction]] = Counter()
    sizes = []
    for (_, row), weight in beside.voters(table):
        width = len(row)
        ballot = tuple(
            [number for place, number, marks in tests[:width] if place < width and row[place] in marks]
        )
        ballots[ballot, weight] += 1
        sizes.append(len(ballot))
    beside.check_numbers(table, used, sizes)
    for (ballot, weight), copies in ballots.items():
        tally.add_ballot(ballot, weight * copies)
    tally.add_ballot((), empty)
    election = tally.election()
    if table.totals:
        counts = {place: sum(table.columns[place].values[m] for m in marks) for place, _, marks in tests}
        scores = {
            c.place: sum(int(v) * n for v, n in c.values.items() if v.isdecimal() and len(v) < 40)
            for c in used
        }
        others = {place: len(table.body) - count for place, count in counts.items()}
        check_totals(table, [counts, dict(zip(counts, election.approvals)), scores, others])
    return election
