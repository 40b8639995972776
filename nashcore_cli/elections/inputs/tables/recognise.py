"""Which layout a table has. Exactly one may fit."""

from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from nashcore_cli.elections.inputs.options import NONE, Options, typed
from nashcore_cli.elections.inputs.parsing.text import Row
from nashcore_cli.elections.inputs.tables import beside, words
from nashcore_cli.elections.inputs.tables.columns import MAX_COLUMNS, Column, Table, positions, profile
from nashcore_cli.elections.inputs.tables.grid import Grid
from nashcore_cli.elections.inputs.tables.header import split
from nashcore_cli.elections.inputs.tables.layouts import bare, choices, mark_doubts, marks, pairs
from nashcore_cli.elections.inputs.tables.layouts.packed import holds_lists
from nashcore_cli.elections.model import Election, Layout, quoted
from nashcore_cli.elections.notes import Kind, listing
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

MAX_CELLS = 50_000_000  # of a table that is transposed
READERS = {
    "marks": marks.read,
    "cell": choices.read_cell,
    "choices": choices.read_choices,
    "pairs": pairs.read,
}


class Fit(NamedTuple):
    layout: str
    columns: list[Column]


def _fits(table: Table, pool: list[Column]) -> list[Fit]:
    """The layouts for which a table with a header holds evidence."""
    if paired := pairs.find(table, pool):
        return [Fit("pairs", paired)]
    fits = [Fit("choices", run) for run in choices.find_series(table, pool)]
    taken = {column for fit in fits for column in fit.columns}
    marked = marks.find(table, [column for column in pool if column not in taken])
    if len(marked) == 1 and words.VOTES.name(marked[0].heading) and not table.options.approve:
        marked = []  # `vote` above the candidates 1, 1, 2
    taken.update(marked)
    evident, unexplained = choices.find_cells(table, [column for column in pool if column not in taken])
    filled = [column for column in marked if column.values]
    if len(filled) > 1:  # beside marks, these label the rows or count them
        evident = [c for c in evident if holds_lists(c) or not (c.is_distinct or c.is_numeric)]
    fits += [Fit("cell", [column]) for column in evident]
    if marked and not (fits and all(c.is_beside or not c.values for c in marked)):
        fits.insert(0, Fit("marks", marked))
    text = [column for column in unexplained if column.kind == "text"]
    if not fits:
        asked = [c for c in text if words.is_question(c.heading) and not words.mentions_beside(c.heading)]
        left = asked or text or unexplained
        weak = (
            len(left) == 1
            and not asked
            and (len(left[0].values) < 2 or words.REMARKS.within(left[0].heading))
        )
        return [] if weak else [Fit("cell", [column]) for column in left]
    first = filled if fits[0].layout == "marks" else fits[0].columns
    if len(first) < 2 and fits[0].layout == "marks":
        fits += [
            Fit("cell", [c])
            for c in pool
            if c.values and c.kind != "time" and not c.is_beside and c not in taken and c not in evident
        ]
    elif len(first) == 1 and (
        first[0].kind != "text"
        or not (words.is_question(first[0].heading) or words.BALLOTS.within(first[0].heading))
    ):
        answered = (c for c in text if c.recurs and 2 * c.filled > len(table.body))
        fits += [Fit("cell", [column]) for column in answered]
    return fits


def _headed(table: Table, pool: list[Column]) -> Fit:
    layout = table.options.layout
    if layout == "pairs":
        if paired := pairs.find(table, pool):
            return Fit(layout, paired)
        raise table.doubt(
            "the columns of voters and candidates are unclear",
            option("voter_column") + " and " + option("columns"),
        )
    if layout is None:
        mark_doubts.check_direction(table)
    if layout and table.chosen:
        return Fit(layout, pool)
    fits = [fit for fit in _fits(table, pool) if layout in (None, fit.layout)]
    if table.chosen and fits and fits[0].layout != "pairs":
        if len(fits) > 1 and not table.options.approve:
            raise table.doubt(
                "these columns are not all alike", option("layout", "marks"), option("layout", "choices")
            )
        return Fit(fits[0].layout, pool)
    if len(fits) == 1:
        return fits[0]
    if fits:
        remedies = [option("columns", positions(fit.columns)) + f" for {fit.columns[0]}" for fit in fits[:4]]
        raise table.doubt("the votes may be in more than one place", *remedies)
    plain = [column for column in pool if table.chosen or not column.is_beside]
    if plain and (layout or (table.chosen and len(plain) == 1)):
        return Fit(layout or "cell", plain)
    raise table.doubt(
        "no column is recognised as holding votes", option("columns") + " and " + option("layout")
    )


def _unheaded(table: Table, pool: list[Column]) -> Fit:
    layout = table.options.layout
    if layout == "pairs":
        return _headed(table, pool)
    if len(pool) <= 2 and (paired := pairs.find(table, pool)):
        return Fit("pairs", paired)
    if layout == "marks" or table.options.approve or (not layout and bare.holds_marks(table, pool)):
        labels = [
            c
            for c in pool
            if c.values
            and c.kind != "mark"
            and not table.chosen
            and (not c.is_numeric or (c.place == 0 and c.is_serial))
        ]
        labels = [c for c in labels if c.kind != "text" or (c.place == 0 and not c.recurs)]
        table.voters += [column for column in labels if column.kind != "time"]
        return Fit("marks", [column for column in pool if column not in labels] or pool)
    if not pool:
        raise table.doubt("no column is left for the votes", option("columns"))
    bare.check_lists(table, pool)
    return Fit("cell" if len(pool) == 1 or layout == "cell" else "choices", pool)


def _transposed(grid: Grid, rows: list[Row], options: Options) -> list[Row]:
    """Each column as a row. It keeps its number as a line."""
    if options.header:
        rows = [row for row in rows if row[0] >= options.header]
    while len(rows) > 1 and len(rows[0][1]) == 1:
        rows = rows[1:]
    if len(rows) > MAX_COLUMNS or len(rows) * max((len(row) for _, row in rows), default=0) > MAX_CELLS:
        raise BadInput(f"{grid.source}: past the limit of {MAX_COLUMNS:,} rows or {MAX_CELLS:,} cells")
    turned = Grid(grid.source)
    for number, column in enumerate(zip_longest(*(row for _, row in rows), fillvalue=""), 1):
        turned.add(number, list(column))
    return turned.rows


def _filter(table: Table, where: str) -> None:
    name, equals, value = (typed(part) for part in where.partition("="))
    if not equals:
        raise BadInput(f"{table.grid.source}: " + option("where", where) + " is not of the form COLUMN=VALUE")
    column = table.one("where", name)
    if value not in column.values:
        raise table.doubt(f"no row has {quoted(value)} in column {column}", "another " + option("where"))
    table.body = [row for row in table.body if column.cell(row) == value]
    for old, new in zip(table.columns, profile(table.body, table.grid.source, len(table.columns))):
        table.columns[old.place] = replace(old, values=new.values)


def _uses(table: Table, fit: Fit) -> tuple[tuple[str, str], ...]:
    uses = dict.fromkeys(table.voters, "voter") | dict.fromkeys(fit.columns, "votes")
    if table.weight:
        uses[table.weight] = "weight"
        table.grid.notes.append(Kind.WEIGHT_COLUMN(column=str(table.weight)))
    unsure = [c for c in table.columns if c not in uses and c.kind != "time" and (c.values or c.heading)]
    if unsure := [column for column in unsure if not column.is_beside]:
        table.grid.notes.append(Kind.IGNORED_COLUMNS(columns=listing(list(map(str, unsure)))))
    return tuple((column.heading, uses.get(column, "ignored")) for column in table.columns)


def recognise(grid: Grid, options: Options, format: str) -> Election:
    skipped = options.skipped(grid.source)
    rows = [row for row in grid.rows if not any(row[0] in part for part in skipped)] if skipped else grid.rows
    name = options.layout
    if name == "transposed":
        rows = _transposed(grid, rows, options)
        grid = Grid(f"{grid.source}, transposed", rows, notes=grid.notes)
        options = replace(options, layout="marks", header=rows[0][0] if rows and options.header != 0 else 0)
    if not rows:
        why = ", only comments (" + option("comment") + ")" if grid.comments else ""
        raise BadInput(f"{grid.source}: there are no ballots" + why)
    table = split(grid, rows, options)
    beside.check_comments(table)
    if table.header is None:
        bare.split_prefixes(table)
    if options.where not in (None, NONE):
        _filter(table, str(options.where))
    table.weight = beside.find_weight(table) or table.weight
    if table.header or options.voter_column:
        table.voters = [column for column in beside.find_voters(table) if column is not table.weight]
    pool = beside.open_columns(table)
    if table.chosen and (both := [c for c in (table.weight, *table.voters) if c in pool]):
        raise table.doubt(f"the column {both[0]} cannot hold votes as well", beside.leave_out(pool, both))
    fit = (_headed if table.header else _unheaded)(table, pool)
    if fit.layout == "marks":
        mark_doubts.check(table, fit.columns, pool)
    elif options.approve and fit.layout != "pairs":
        raise table.doubt(
            option("approve") + " goes with marks, but the cells name candidates", option("layout", "marks")
        )
    if options.where is None and table.header:
        pairs.check_races(table, fit.columns)
    if table.header:
        beside.check_rows(table, fit.columns)
    election = READERS[fit.layout](table, fit.columns, beside.empty_ballots(table, fit.columns, skipped))
    layout = Layout(format, name or fit.layout, _uses(table, fit))
    return replace(election, notes=tuple(grid.notes), layout=layout)
