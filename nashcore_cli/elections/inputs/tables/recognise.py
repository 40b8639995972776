"""The one place that decides how a table is read.

A layout needs evidence, and exactly one may fit. Then every row, column and name must be accounted for, or a
module of `doubts/` refuses the table.
"""

from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.options import NONE, Options
from nashcore_cli.elections.inputs.parsing.lists import scored
from nashcore_cli.elections.inputs.tables import beside, prefixes, repeats, selection, words
from nashcore_cli.elections.inputs.tables.columns import MAX_COLUMNS, Column, Table, positions
from nashcore_cli.elections.inputs.tables.doubts import bare
from nashcore_cli.elections.inputs.tables.doubts import columns as column_doubts
from nashcore_cli.elections.inputs.tables.doubts import marks as mark_doubts
from nashcore_cli.elections.inputs.tables.doubts import rows as row_doubts
from nashcore_cli.elections.inputs.tables.grid import Grid
from nashcore_cli.elections.inputs.tables.header import split
from nashcore_cli.elections.inputs.tables.layouts import choices, marks, pairs, supporters
from nashcore_cli.elections.inputs.tables.layouts.packed import holds_lists
from nashcore_cli.elections.inputs.tables.rows import Rows
from nashcore_cli.elections.model import Election, Layout
from nashcore_cli.elections.notes import Kind, listing
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

MAX_CELLS = 50_000_000  # of a table that is transposed
READERS = {
    "marks": marks.read,
    "cell": choices.read_cell,
    "choices": choices.read_choices,
    "pairs": pairs.read,
    "supporters": supporters.read_rows,
    "signup": supporters.read_columns,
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


def _remedies(table: Table, fits: list[Fit]) -> list[str]:
    """Several columns, or lists in one, are likelier to be the votes than one column of single answers."""
    fits = sorted(
        fits, key=lambda fit: (len(fit.columns) == 1 and not holds_lists(fit.columns[0]), -len(fit.columns))
    )
    remedies: list[str] = [option("columns", positions(fit.columns)) for fit in fits[:5]]
    firsts = [fit.columns[0] for fit in fits]
    if len({words.tokens(column.heading) for column in firsts}) == 1:
        remedies.insert(0, option("layout", "choices") + option("columns", positions(firsts)))
    for column in [column for column in firsts[1:] if column.is_numeric and table.weight is None][:1]:
        remedies.insert(1, table.refer("weight_column", column))
    return remedies


def _headed(table: Table, pool: list[Column]) -> Fit:
    layout = table.options.layout
    if layout == "pairs":
        if paired := pairs.find(table, pool):
            return Fit(layout, paired)
        raise table.doubt("the columns of voters and candidates are unclear")
    if layout is None:
        mark_doubts.check_direction(table)
    if layout and table.chosen:
        return Fit(layout, pool)
    fits = [fit for fit in _fits(table, pool) if layout in (None, fit.layout)]
    if table.chosen and fits and fits[0].layout != "pairs":
        if len(fits) > 1 and table.grid.separator:
            row_doubts.check_widths(table, pool)
        if len(fits) > 1 and not table.options.approve:
            raise table.doubt(
                "these columns are not all alike", option("layout", "marks"), option("layout", "choices")
            )
        return Fit(fits[0].layout, pool)
    if len(fits) == 1:
        return fits[0]
    if fits:
        raise table.doubt("the votes may be in more than one place", *_remedies(table, fits))
    plain = [column for column in pool if table.chosen or not column.is_beside]
    if plain and (layout or (table.chosen and len(plain) == 1)):
        return Fit(layout or "cell", plain)
    raise table.doubt("no column is recognised as holding votes")


def _unheaded(table: Table, pool: list[Column]) -> Fit:
    layout = table.options.layout
    if layout == "pairs":
        return _headed(table, pool)
    if len(pool) <= 2 and (paired := pairs.find(table, pool)):
        return Fit("pairs", paired)
    scores = table.options.approve and not any(c.mostly(filter(scored, c.sample)) for c in pool)
    if layout == "marks" or (not layout and (scores or bare.holds_marks(table, pool))):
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
        raise table.doubt("no column is left for the votes")
    bare.check_lists(table, pool)
    return Fit("cell" if len(pool) == 1 or layout == "cell" else "choices", pool)


def _transposed(grid: Grid, rows: Rows, options: Options) -> Rows:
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


def _uses(table: Table, fit: Fit) -> tuple[tuple[str, str], ...]:
    uses = dict.fromkeys(table.voters, "voter") | dict.fromkeys(fit.columns, "votes")
    if table.weight:
        uses[table.weight] = "weight"
        table.grid.notes.append(Kind.WEIGHT_COLUMN(column=str(table.weight)))
    unsure = [c for c in table.columns if c not in uses and c.kind != "time" and (c.values or c.heading)]
    if unsure := [column for column in unsure if not column.is_beside]:
        table.grid.notes.append(Kind.IGNORED_COLUMNS(columns=listing(list(map(str, unsure)))))
    return tuple((column.heading, uses.get(column, "ignored")) for column in table.columns)


def _table(grid: Grid, options: Options) -> Table:
    """Cut the grid into its header and the rows that count."""
    rows = selection.unskipped(grid.rows, options.skipped(grid.source))
    if options.layout == "transposed":
        rows = _transposed(grid, rows, options)
        grid = Grid(f"{grid.source}, transposed", rows, notes=grid.notes)
        header = rows[0][0] if rows and options.header != 0 else 0
        options = replace(
            options, layout="marks", header=header, skip=options.skip if options.skip == NONE else None
        )
    elif options.layout == "signup" and options.header is None and rows:
        options = replace(options, header=next((line for line, row in rows if len(row) > 1), rows[0][0]))
    if not rows:
        why = ", only comments" if grid.comments else ""
        raise Doubt(f"{grid.source}: there are no ballots{why}", option("comment", NONE))
    table = split(grid, rows, options)
    table.waived += 2 * (len(grid.rows) > 2 * len(table.body) + 6)  # most of the file goes unread
    selection.fill_merged(table)
    row_doubts.check_comments(table)
    row_doubts.check_rules(table)
    if table.header:
        prefixes.split_counted_marks(table)
    elif options.weight_column == "last":
        prefixes.move_last_cells(table)
    elif not grid.entries:
        prefixes.split_prefixes(table)
    selection.fill_down(table)
    selection.filter_rows(table)
    return table


def _fit(table: Table) -> tuple[Fit, list[Column]]:
    """Return the layout with its columns, and all columns that could have held votes."""
    if table.options.layout == "supporters":
        table.weight, table.voters = None, []
        return Fit("supporters", supporters.find(table)), []
    if table.options.layout == "signup":
        return Fit("signup", table.chosen or [column for column in table.columns if column.heading]), []
    table.weight = beside.find_weight(table) or table.weight
    if table.header or table.options.voter_column:
        table.voters = [column for column in beside.find_voters(table) if column is not table.weight]
    pool = beside.open_columns(table)
    if table.chosen and (both := [c for c in (table.weight, *table.voters) if c in pool]):
        raise table.doubt(
            f"the column {both[0]} cannot hold votes as well", column_doubts.leave_out(pool, both)
        )
    return (_headed if table.header else _unheaded)(table, pool), pool


def _account(table: Table, fit: Fit, pool: list[Column]) -> None:
    """Raise a doubt about any row or column that the layout does not explain."""
    if fit.layout in ("supporters", "signup"):
        return
    if table.header or fit.layout == "marks":
        row_doubts.check_rows(table, fit.columns)
    row_doubts.check_widths(table, fit.columns)
    if fit.layout == "marks":
        mark_doubts.check(table, fit.columns, pool)
    elif fit.layout != "pairs":
        column_doubts.check_sides(table, fit.columns)
        with table.unless_chosen():
            column_doubts.check_named(table, fit.columns)
    if table.header and table.options.where is None:
        column_doubts.check_races(table, fit.columns)
    if table.header and table.options.where != NONE:
        column_doubts.check_void(table, fit.columns)
    if fit.layout != "pairs":
        repeats.settle(table)


def recognise(grid: Grid, options: Options, format: str) -> Election:
    table = _table(grid, options)
    fit, pool = _fit(table)
    table.layout = fit.layout
    if options.ranks and fit.layout != "marks" and (fit.layout != "choices" or not table.header):
        raise table.doubt(option("ranks") + " applies to rankings only")
    _account(table, fit, pool)
    if options.ranks and fit.layout == "choices":
        fit = Fit("choices", fit.columns[: options.ranks])
    inverted = fit.layout in ("supporters", "signup")
    empty = 0 if inverted else row_doubts.empty_ballots(table, fit.columns, options.skipped(grid.source))
    election = READERS[fit.layout](table, fit.columns, empty)
    layout = Layout(
        format, options.layout or fit.layout, _uses(table, fit), table.waived, tuple(table.alternatives)
    )
    return replace(election, notes=tuple(grid.notes), layout=layout)
