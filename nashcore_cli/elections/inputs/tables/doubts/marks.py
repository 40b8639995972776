"""Doubts about columns of marks: several races, a column too many or too few, or candidates in the rows."""

import re
from itertools import groupby

from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables.columns import Column, Table, positions, repeats
from nashcore_cli.elections.inputs.tables.doubts.columns import leave_out
from nashcore_cli.elections.inputs.tables.grid import SAMPLE
from nashcore_cli.elections.inputs.tables.layouts.marks import SIDE, race, vocabulary
from nashcore_cli.elections.model import quoted
from nashcore_cli.phrases import option

_RESPONSES = words.Words("ballot response vote stimmzettel bulletin")


def _columns_option(table: Table, used: list[Column]) -> str:
    """The options that read these columns."""
    scores = all(c.is_numeric for c in used if c.values) and not all(c.is_marks for c in used if c.values)
    columns = option("columns", positions(used))
    return columns + " " + option("approve", ">0") if scores and not table.options.approve else columns


def _check_groups(table: Table, used: list[Column]) -> None:
    """Refuse headings that fall into groups, since they may belong to several races."""
    groups = [list(group) for _, group in groupby(used, race)]
    numerals = [list(group) for _, group in groupby(used, lambda column: column.heading.isdecimal())]
    if len(numerals) == 2 and any(len(group) > 2 and group[0].heading.isdecimal() for group in numerals):
        groups = numerals
    elif 2 * sum(len(group) for group in groups if len(group) > 1 and race(group[0])) < len(used):
        return
    if len(groups) > 1:
        groups.sort(key=lambda group: -len(group))
        groups.sort(key=lambda group: not group[0].heading.isdecimal())
        remedies = [_columns_option(table, group) for group in groups[:4]]
        raise table.doubt(
            "the columns fall into groups, which may be several races",
            *remedies,
            _columns_option(table, used),
        )


def _stands_out(column: Column, others: list[Column], table: Table) -> bool:
    """Say whether this column's heading or marks are unlike those of all the others."""

    def is_side(c: Column) -> bool:
        return c.is_beside or SIDE.name(c.heading) or words.CONSENT.within(c.heading)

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
    if unanimous and _is_phrase(column.heading) and not any(_is_phrase(c.heading) for c in others):
        return True
    if (
        table.totals
        and not column.cell(table.totals[0])
        and all(c.cell(table.totals[0]) for c in filled)
        and vocabulary(column) & yes_no.YES
    ):
        return True
    if unanimous and len(column.heading.split()) > 2 + max(len(other.heading.split()) for other in others):
        return True
    theirs, own = set().union(*map(vocabulary, filled)), vocabulary(column)
    if column.is_numeric and all(other.is_numeric for other in filled):
        sizes = [max(len(value.lstrip("-")) for value in c.sample) for c in (column, *filled)]
        return not column.is_marks and (all(c.is_marks for c in filled) or sizes[0] > max(sizes[1:]))
    yes, their_yes = own & yes_no.YES, theirs & yes_no.YES
    if len(their_yes) == 1 and yes and not yes & their_yes:
        return True
    return not own & theirs and (column.is_numeric or any(c.is_numeric or c.echoes for c in filled))


def _check_edges(table: Table, used: list[Column]) -> None:
    edges = used[:2] + used[-2:] if len(used) > 4 else used[:1] + used[-1:]
    for column in edges:
        if len(used) > 1 and _stands_out(column, [c for c in used if c is not column], table):
            weights = (
                [table.refer("weight_column", column)] if column.is_numeric and table.weight is None else []
            )
            raise table.doubt(
                f"the column {column} is unlike the others, and may be no candidate",
                *(weights if SIDE.within(column.heading) or not column.is_marks else ()),
                leave_out(used, [c for c in edges if _stands_out(c, [o for o in used if o is not c], table)]),
                leave_out(used, [column]),
                option("columns", positions(used)),
            )


def _check_neighbours(table: Table, used: list[Column], pool: list[Column]) -> None:
    """Refuse if a column beside the marks was left out only because of some odd cells, since it may be a
    candidate's.
    """
    marks = set().union(*map(vocabulary, used))
    for column in (c for c in pool if c not in used and c not in table.voters and c is not table.weight):
        if not column.values or column.is_beside or words.REMARKS.within(column.heading):
            continue
        inner = used[0].place < column.place < used[-1].place
        next_to = column.place in (used[0].place - 1, used[-1].place + 1) and not column.is_numeric
        uniform = len(column.values) == 1 < column.filled
        short = (uniform or all(len(value) <= 2 for value in column.sample)) and column.filled < len(
            table.body
        )
        if table.chosen and not inner and race(column) != race(used[0]):
            continue
        if inner or (next_to and (short or vocabulary(column) & marks)):
            wider = [c for c in table.columns if c is column or c in used]
            value = next((v for v in column.values if not yes_no.is_mark(v)), next(iter(column.values)))
            raise table.doubt(
                f"{quoted(value)} in column {column} is no mark, though its neighbours hold marks",
                option("columns", positions(used)),
                option("columns", positions(wider)),
                line=table.line_of(column, value),
            )


def _check_serial(table: Table, used: list[Column]) -> None:
    """In a short table, a candidate's scores can look like the numbers of the voters."""
    first, scores = table.columns[0], {value for column in used for value in column.sample}
    if first in table.voters and first.is_numeric and first.heading and not first.is_beside:
        highest = max((int(value) for value in scores if value.isdecimal() and len(value) < 9), default=0)
        if highest > 1 and first.filled <= highest + 1:
            remedies = _columns_option(table, used), _columns_option(table, [first, *used])
            raise table.doubt(f"the column {first} may number the voters, or be a candidate", *remedies)


def _are_slots(column: Column) -> bool:
    """Say whether these are times that were offered, and not those at which votes came in: they are whole
    days, or fall on the quarters of the hour.
    """
    values = list(column.sample)
    if len(values) < 3 or words.SUBMITTED.within(column.heading):
        return False
    if all(re.fullmatch("[0-9]{10}(000)?", value) for value in values):
        return all((int(value[:10]) - int(values[0][:10])) % 900 == 0 for value in values)
    clocks = (re.search(r"[0-9]:([0-9]{2})(?::([0-9]{2}))?", value) for value in values)
    return column.kind == "time" and all(
        not c or (int(c[1]) % 15 == 0 and c[2] in (None, "00")) for c in clocks
    )


def _is_phrase(text: str) -> bool:
    """Say whether this reads like "New bridge", and not like a person's name."""
    return (
        bool(re.fullmatch(r"[^\W\d].* [^\W\d]{4,}", text))
        and text.split()[-1].islower()
        and text[0].isupper()
    )


def check_direction(table: Table) -> None:
    """Refuse if the candidates may be in the rows, and the voters in the columns."""
    label, used = (
        table.columns[0],
        [c for c in table.columns[1:] if not c.is_beside and c is not table.weight],
    )
    if (
        not label.is_distinct
        or label.filled < len(table.body)
        or not (label.kind in ("text", "time") or _are_slots(label))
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
    if not sideways and not words.names_voters(label.heading):
        phrases = 2 * sum(map(_is_phrase, label.sample)) > len(label.sample) and not any(
            map(_is_phrase, headings)
        )
        sideways = (
            phrases or _are_slots(label) or (label.kind == "text" and words.THINGS.name(label.heading))
        ) and not table.weight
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
            option("layout", "transposed"),
            option("layout", "marks"),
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
                "this row may be a header or a ballot", option("header", table.line), option("header", 0)
            )
        return
    with table.unless_chosen():
        _check_groups(table, used)
    with table.unless_chosen():
        _check_neighbours(table, used, table.columns if table.chosen else pool)
    with table.unless_chosen():
        _check_edges(table, used)
    with table.unless_chosen():
        _check_serial(table, used)
    if table.chosen and sum(c.is_beside or not c.values for c in used) * 3 > len(used):
        table.waived += 1
    table.waived += bool(table.chosen) and used[-1].place - used[0].place >= len(used)
    texts = [c for c in used if c.kind == "text" and not c.echoes]
    if len(set().union(*(c.sample for c in texts))) > 2 and not any(
        repeats(row, used) for row in table.sample
    ):
        table.waived += 2  # these are likelier names than marks
