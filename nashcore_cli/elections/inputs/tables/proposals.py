"""Other ways to read a refused table, from the look of its columns. Each is tried before it is offered."""

from bisect import bisect
from collections.abc import Iterator
from itertools import groupby

from nashcore_cli.elections.inputs.options import NONE
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables import rows as by_row
from nashcore_cli.elections.inputs.tables.columns import Column, Table, positions, repeats
from nashcore_cli.elections.inputs.tables.header import mentioned
from nashcore_cli.elections.inputs.tables.layouts.packed import holds_lists
from nashcore_cli.elections.inputs.tables.rows import SAMPLE
from nashcore_cli.phrases import Phrase, option

Proposal = tuple[float, Phrase]  # how far-fetched it is, and its options
WIDEST = 30  # of a table that may have one approval to a row
FEW = 12  # values of a column of marks or scores


def _layout(name: str, columns: list[Column]) -> Phrase:
    return option("layout", name) + option("columns", positions(columns))


def _is_free(column: Column, table: Table) -> bool:
    return not (column.is_beside or column is table.weight or column.kind == "address") and (
        column not in table.voters or column.recurs
    )


def _runs(table: Table) -> list[list[Column]]:
    """Return the runs of adjacent columns that are of one kind or share values, the longest first."""
    runs: list[list[Column]] = []
    seen: set[str] = set()
    for column in table.columns:
        last = runs[-1][-1] if runs else None
        if not _is_free(column, table) or (column.is_distinct and column.filled == len(table.body) > FEW):
            continue
        alike = last and (
            not column.values
            or seen & column.sample.keys()
            or (column.echoes and any(c.echoes for c in runs[-1]))
            or (column.kind == last.kind != "text")
        )
        if last and last.place == column.place - 1 and alike:
            runs[-1].append(column)
            seen.update(column.sample)
        elif column.values:
            runs.append([column])
            seen = set(column.sample)
    for run in runs:
        while not (run[-1].values or run[-1].heading):
            run.pop()
    return sorted((run for run in runs if len(run) > 1), key=lambda run: -len(run))[:3]


def _blocks(table: Table) -> Iterator[Proposal]:
    for rank, run in enumerate(_runs(table)):
        values = {value for column in run for value in column.sample}
        fillers = {"0", *filter(cells.is_placeholder, values)}
        lists = 5 * sum(repeats(row, run, fillers) for row in table.sample) <= len(table.sample)
        series = max(len(list(alike)) for _, alike in groupby(run, lambda c: words.tokens(c.heading))) > 1
        if lists and not all(column.is_marks or not column.values for column in run):
            yield rank + (1.0 if series else 2.5), _layout("choices", run)
            if "0" in values:
                yield rank + 1.5, _layout("choices", run) + option("blank", "0")
        if not lists or len(values) <= FEW:
            yield rank + (2.5 if lists and series else 1.5), _layout("marks", run)


def _pairs(table: Table) -> Iterator[Proposal]:
    """Propose a voter's column and a candidate's, if few rows agree in both."""
    rows = len(table.sample)
    full = [c for c in table.columns if c.filled == len(table.body) and 1 < len(c.values) < c.filled]
    if len(table.columns) > WIDEST or sum(column.kind == "mark" for column in table.columns) > 3:
        return

    def combinations(*columns: Column) -> int:
        return len(by_row.distinct(table.sample, sorted(column.place for column in columns)))

    for voter in (
        c
        for c in full
        if (not c.is_marks and not holds_lists(c) and not words.BALLOTS.name(c.heading))
        or words.names_voters(c.heading)
    ):
        known = words.names_voters(voter.heading) or voter.kind == "address"
        if voter.is_beside and not known:
            continue
        for named in (c for c in full if c is not voter and not words.names_voters(c.heading)):
            if 5 * combinations(voter, named) < 4 * rows or (named.is_marks and not named.is_numeric):
                continue
            cost = 3.5 - 2 * known - words.CANDIDATES.within(named.heading) - (named.kind == "text") / 2
            cost += (len(named.values) > len(voter.values)) / 2 + 2 * (
                named.kind == "time" and named.is_beside
            )
            values = [
                c
                for c in table.columns
                if c not in (voter, named)
                and c.values
                and len(c.values) <= max(FEW, rows // 2)
                and c.kind != "time"
                if combinations(c, voter) > combinations(voter)
                and combinations(c, named) > combinations(named)
            ]
            options = table.refer("voter_column", voter)
            for value in values[:3]:
                yield cost, options + _layout("pairs", sorted([named, value], key=lambda c: c.place))
            yield cost + bool(values), options + _layout("pairs", [named])


def _headers(table: Table) -> Iterator[Proposal]:
    """Propose the first row of a table that has no header, and the top of the longest block of like rows."""
    (line, row), grid = table.body[0], table.grid
    filled = list(filter(None, row))
    if not table.header and len(set(filled)) == len(filled) and 2 * len(filled) >= len(table.columns):
        echoed = mentioned(table.sample[:1]) & mentioned(table.sample[1:])
        yield (4.5 if echoed and row[0] else 1), option("header", line)
    breaks = sorted([*grid.gaps, *grid.empty])
    blocks = [list(rows) for _, rows in groupby(grid.rows[:SAMPLE], lambda row: bisect(breaks, row[0]))]
    if 1 < len(blocks) < 20:
        for rank, block in enumerate(sorted(blocks, key=lambda rows: -sum(len(row) for _, row in rows))[:2]):
            top = next((row for row in block[:-2] if len(row[1]) > 1), None)
            rest = option("skip", f"{block[-1][0] + 1}-{grid.rows[-1][0]}") if block is not blocks[-1] else ""
            if top and (rest or top != table.header):
                yield 0.5 + 2 * rank, option("header", top[0]) + rest


def _sideways(table: Table) -> Iterator[Proposal]:
    """Propose the layouts in which a row is not a voter's."""
    label, *others = table.columns
    timed = any(column.kind == "time" for column in others) or words.SUBMITTED.within(label.heading)
    if timed or not others or not label.is_distinct or words.names_voters(label.heading):
        return
    if table.header and len(others) > 1:
        yield (1 if words.CANDIDATES.within(label.heading) else 4.5), option("layout", "transposed")
    for column in (c for c in others[:9] if c.kind == "text" and holds_lists(c)):
        worded = words.CANDIDATES.within(label.heading) or words.PEOPLE.within(column.heading)
        yield (0 if worded else 4.5), _layout("supporters", [column])
    texts = all(c.kind in ("text", "address") and c.is_distinct for c in table.columns if c.values)
    if texts and not any(map(holds_lists, table.columns)):
        yield 1.5, option("layout", "signup")


def proposals(table: Table) -> Iterator[Proposal]:
    options = table.options
    if options.header is None and not table.grid.entries:
        yield from _headers(table)
    if options.layout or options.columns:
        return
    yield from _blocks(table)
    for column in table.columns[:200]:
        if column.values and _is_free(column, table) and len(table.columns) > 1:
            if holds_lists(column):
                yield 1.5, _layout("cell", [column])
            elif (
                column.recurs
                and not column.is_marks
                and words.BALLOTS.within(column.heading)
                and not _runs(table)
            ):
                yield 4, _layout("cell", [column])
    if options.voter_column != NONE:
        yield from _pairs(table)
    yield from _sideways(table)
