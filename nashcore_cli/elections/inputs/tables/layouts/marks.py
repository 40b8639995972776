"""A column for each candidate, and a mark or a score in each cell."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from nashcore_cli.elections.inputs.options import items
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.lists import scored
from nashcore_cli.elections.inputs.tables import beside, words
from nashcore_cli.elections.inputs.tables import rows as by_row
from nashcore_cli.elections.inputs.tables.columns import Column, Table, repeats
from nashcore_cli.elections.inputs.tables.doubts.columns import check_numbers, leave_out
from nashcore_cli.elections.inputs.tables.grid import SAMPLE
from nashcore_cli.elections.inputs.tables.layouts.approval import approving
from nashcore_cli.elections.inputs.tables.totals import check_totals
from nashcore_cli.elections.model import Election, Tally, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option

_PREFIXED = re.compile(r"(?s)(.+?)(?:!!|::|: | [-–/|>] | ?\[(?=.+\]$)|_|\.(?=\w))(.+)")
_BRACKETED = re.compile(r"(?s).*\[(.+)\]")
SIDE = words.TOTALS | words.WEIGHTS | words.AMOUNTS


def vocabulary(column: Column) -> set[str]:
    return set(map(yes_no.folded, column.sample))


def _sums_rows(column: Column, marked: list[Column], table: Table) -> bool:
    def total(row: tuple[int, list[str]]) -> int:
        return sum(yes_no.folded(c.cell(row)) in yes_no.YES for c in marked if c is not column)

    return all(column.cell(row) == str(total(row)) for row in table.body)


def _scale(pool: list[Column], table: Table) -> list[Column]:
    """Adjacent columns of text that share a few values, which may be marks that we do not know."""
    text = [c for c in pool if c.kind == "text" and 0 < len(c.values) <= 12 and not c.is_beside]
    uses = Counter(value for column in text for value in column.values)
    return [column for column in text if column.mostly(value for value in column.sample if uses[value] > 1)]


def find(table: Table, pool: list[Column]) -> list[Column]:
    """The columns that hold marks, scores or echoes of their headings."""
    approved = set(map(yes_no.folded, items(table.options.approve, "approve")))
    found = {
        c for c in pool if c.kind == "mark" or c.echoes or (vocabulary(c) & approved and c.kind == "text")
    }
    found -= {c for c in found if not c.is_marks and c.is_beside}
    marked = [c for c in pool if c in found and c.is_marks]
    numbers = [c for c in pool if c.is_numeric and c.kind != "time" and not c.is_marks and not c.echoes]
    for column in [c for c in numbers if c in pool[:1] + pool[-1:] or SIDE.name(c.heading)][:9]:
        if marked and _sums_rows(column, marked, table):
            found.discard(column)
            numbers.remove(column)
    numbers = [c for c in numbers if not c.is_beside and not SIDE.name(c.heading)]
    amounts = [c for c in numbers if (words.AMOUNTS | words.WEIGHTS).within(c.heading)]
    if len(amounts) == 1 and max(map(len, amounts[0].sample)) > 1:  # like "Shares held"
        numbers.remove(amounts[0])
        found.discard(amounts[0])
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


def race(column: Column) -> str:
    prefixed = _PREFIXED.fullmatch(column.heading)
    return column.group or (prefixed[1] if prefixed else "")


def _names(used: Sequence[Column]) -> list[str]:
    """Without the question that a heading like `Trees [Ash]` repeats."""
    if any(column.echoes for column in used):
        return [next(iter(column.values), column.heading) for column in used]
    inner = [match[1] for column in used if (match := _BRACKETED.fullmatch(column.heading))]
    return inner if len(set(inner)) == len(used) > 1 and len(set(map(race, used))) == 1 else [""] * len(used)


def _by_rank(table: Table, used: list[Column], yes: set[str]) -> dict[Column, tuple[str, int]]:
    """Return each column's candidate and rank, if the headings are like `Ash(1)` and `Ash(2)`, and a voter
    mostly gives each rank once.
    """
    found = {c: (cut[0], int(cut[1])) for c in used if (cut := scored(c.heading)) and cut[1].isdecimal()}
    names, ranks = (set(part) for part in zip(*found.values())) if found else (set(), set())
    if not (len(found) == len(used) == len(names) * len(ranks) and min(len(names), len(ranks)) > 1):
        return {}
    given = ([rank for c, (_, rank) in found.items() if c.cell(row) in yes] for row in table.sample)
    return found if 5 * sum(len(set(own)) < len(own) for own in given) <= len(table.sample) else {}


def _merged(election: Election, ranked: Iterable[tuple[str, int]], top: int) -> Election:
    """Join each candidate's columns for the first so many ranks."""
    tally, ranked = Tally(election.source), list(ranked)
    for name in dict.fromkeys(name for name, _ in ranked):
        tally.add_candidate(name, "", election.source)
    for ballot, count in zip(election.ballots, election.counts):
        approved = (tally.places[ranked[c][0]] for c in ballot if ranked[c][1] <= top)
        tally.add_ballot(approved, Fraction(count, election.scale))
    return tally.election()


def read(table: Table, used: list[Column], empty: int) -> Election:
    tally = Tally(table.grid.source)
    if table.header is None:
        table.grid.notes.append(Kind.NO_HEADER())
    for number, (column, name) in enumerate(zip(used, _names(used)), 1):
        if table.header and not column.heading:
            raise table.doubt(f"the column {column} has marks, but no heading", leave_out(used, [column]))
        if table.header and column.heading in tally.places:
            cause = f"the candidate {quoted(column.heading)} is listed twice"
            raise table.doubt(cause, *(option("header", line) for line, _ in table.body[:2]))
        tally.add_candidate(
            column.heading if table.header else str(number), name, table.grid.place(table.line)
        )
    as_lists = not any(repeats(row, used) for row in table.body[:SAMPLE])
    yes = approving(
        table, [c for c in used if not c.echoes], [option("layout", "choices")] if as_lists else []
    )
    tests = [(c.place, set(c.values) if c.echoes else yes) for c in used]
    weights = beside.weights(table)
    check_numbers(
        table, used, lambda: [sum(by_row.cell(row, p) in marks for p, marks in tests) for row in table.sample]
    )
    for ballot, text, copies in by_row.marked(
        table.body, tests, table.weight.place if table.weight else None
    ):
        if table.weight:
            tally.add_ballot(ballot, weights[text] * copies)
        else:
            tally.weights[ballot] = copies
    tally.add_ballot((), empty)
    election = tally.election()
    if table.totals:
        counts = {place: sum(table.columns[place].values[m] for m in marks) for place, marks in tests}
        scores = {
            c.place: sum(int(v) * n for v, n in c.values.items() if v.isdecimal() and len(v) < 40)
            for c in used
        }
        others = {place: len(table.body) - count for place, count in counts.items()}
        check_totals(table, [counts, dict(zip(counts, election.approvals)), scores, others])
    ranked = _by_rank(table, used, yes)
    if table.options.ranks and ranked:
        return _merged(election, ranked.values(), table.options.ranks)
    if table.options.ranks:
        raise table.doubt(
            option("ranks") + " applies to rankings only, and to marks headed like Ash(1), Ash(2)"
        )
    if ranked and not table.options.layout:
        most = max(rank for _, rank in ranked.values())
        cause = "there may be a column for each candidate and rank"
        raise table.doubt(cause, option("ranks", most), option("layout", "marks"), option("ranks", 1))
    return election
