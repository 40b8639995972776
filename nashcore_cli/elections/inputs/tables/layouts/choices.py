"""Ballots that name their candidates: in one cell, or in a cell each."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import groupby

from nashcore_cli.elections.inputs.options import NONE, character, items, spans
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.lists import printed, unwrapped
from nashcore_cli.elections.inputs.parsing.text import Row
from nashcore_cli.elections.inputs.tables import beside, cells, words
from nashcore_cli.elections.inputs.tables import rows as by_row
from nashcore_cli.elections.inputs.tables.columns import Column, Table, positions, repeats
from nashcore_cli.elections.inputs.tables.doubts import columns as doubts
from nashcore_cli.elections.inputs.tables.grid import SAMPLE
from nashcore_cli.elections.inputs.tables.layouts.names import Lists
from nashcore_cli.elections.inputs.tables.layouts.packed import cut_all, cutter, holds_lists
from nashcore_cli.elections.model import Election, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option


def _are_choices(table: Table, run: list[Column]) -> bool:
    """Columns under a series of headings hold names, and neither marks nor answers to several questions."""
    filled = [column for column in run if column.values]
    if not filled or all(
        column.kind == "mark" and (column.is_marks or not column.is_numeric) for column in filled
    ):
        return False
    if any(column.echoes for column in filled) or any(
        holds_lists(c) and not all(map(printed, c.sample)) for c in filled
    ):
        return False
    rows, heading = table.body[:SAMPLE], run[0].heading
    fillers = {
        yes_no.folded(v) for c in filled for v in c.sample if cells.is_placeholder(v) or printed(v) == ()
    }
    fillers |= set(map(yes_no.folded, items(table.options.blank, "blank")))
    fillers |= {"0"} if filled[0].kind == "text" or "0" not in filled[0].values else set()
    if 3 * sum(repeats(row, filled, fillers) for row in rows) > len(rows):
        return False
    uses = Counter(value for column in filled for value in column.sample)
    parts = (row[run[0].place : run[-1].place + 1] for _, row in rows)
    holes = any("" in part and any(part[part.index("") :]) for part in parts)
    if all(column.is_numeric for column in filled):
        return (
            words.VOTES.within(heading)
            and not holes
            and not any(repeats(row, filled, fillers) for row in rows)
        )
    if len(filled) > 1 and len(uses) == 1:
        return False
    own = all(len(column.values) == 1 for column in filled) and len(uses) == len(filled)
    ordered = words.VOTES.within(heading) or not holes
    return own or (words.BALLOTS.name(heading) and ordered) or (ordered and max(uses.values()) > 1)


def find_series(table: Table, pool: list[Column]) -> list[list[Column]]:
    """The runs of columns headed like `Choice 1, Choice 2`, or by one heading that spans them."""
    stems: dict[Column, tuple[str, ...]] = {}
    for column in pool:
        before = table.columns[column.place - 1] if column.place else None
        if not column.heading and before in stems and column.values:
            stems[column] = stems[before]
        elif column.heading and not column.is_beside:
            numbered = re.sub(r"\d+(?:st|nd|rd|th)?", "", column.heading)
            stems[column] = words.tokens(re.sub(r"\b[a-zA-Z]$", "", column.heading)) or (numbered,)
    runs = (list(run) for _, run in groupby(stems, stems.__getitem__))
    return [run for run in runs if len(run) > 1 and _are_choices(table, run)]


def find_cells(table: Table, pool: list[Column]) -> tuple[list[Column], list[Column]]:
    """The columns that by their cells or headings hold a vote, and those that nothing explains."""
    evident, unexplained = [], []
    for column in pool:
        heading, named = column.heading, words.names_candidates(column.heading)
        if not column.values or column.is_beside or (column.kind != "text" and not named):
            if column.kind == "number" and holds_lists(column) and not column.is_serial:
                evident.append(column)
            elif column.kind == "number" and not column.is_beside:
                unexplained.append(column)
        elif (named and not column.is_serial) or holds_lists(column):
            evident.append(column)
        elif (words.is_question(heading) or words.BALLOTS.within(heading)) and not words.REMARKS.within(
            heading
        ):
            varied = column.recurs and len(column.values) > 1
            (evident if varied and not words.mentions_beside(heading) else unexplained).append(column)
        elif len(column.values) > 1 or column.filled < len(table.body) or len(pool) == 1:
            unexplained.append(column)
    return evident, unexplained


def _finish(
    table: Table, lists: Lists, used: list[Column], names: Callable[[Row], Iterable[str]], empty: int
) -> Election:
    doubts.check_numbers(table, used, lambda: [lists.size(names(row)) for row in table.sample])
    for row in table.totals:
        if any(column.cell(row) in lists.uses for column in used):
            cause = f"{quoted(row[1][0])} may be a row of totals, or follow one"
            raise table.doubt(cause, option("skip", spans(line for line, _ in table.totals)), line=row[0])
        table.grid.notes.append(Kind.TOTALS_ROW(line=row[0]))
    return lists.election(empty)


def read_cell(table: Table, used: list[Column], empty: int) -> Election:
    if len(used) > 1:
        singly = (option("columns", positions([column])) for column in used[:4])
        raise table.doubt("the choices can be in one cell only", *singly)
    (column,), lists = used, Lists(table)
    stem = words.tokens(column.heading)
    series = [c for c in table.columns if stem and c.values and words.tokens(c.heading) == stem]
    if len(series) > 1 and not table.chosen:
        raise table.doubt(
            f"the column {column} is one of a series",
            option("layout", "choices") + option("columns", positions(series)),
            option("columns", positions(used)),
        )
    cut = cut_all(table, column)
    if all(lists.size(names) < 2 for names in cut):
        doubts.check_single(table, column)

    @cache
    def names() -> dict[str, Sequence[str]]:
        return {"": (), **dict(zip(column.values, cut))}

    if table.weight:
        weights, places = beside.weights(table), [column.place, table.weight.place]
        groups = Counter(zip(*(by_row.cells(table.body, place) for place in places)))
        totals = (weights[text] * rows for (_, text), rows in groups.items())
        lists.extend([names()[value] for value, _ in groups], totals, groups.values())
    else:
        lists.extend(cut, column.values.values(), column.values.values())
        empty += len(table.body) - column.filled
    return _finish(table, lists, used, lambda row: names()[column.cell(row)], empty)


def _cutting(table: Table, used: list[Column]) -> Callable[[Sequence[str]], list[str]]:
    """Return the function that gives the names in a row's cells. A cell is cut only if it is a printed list,
    or if the user named a separator.
    """
    joint = character(table.options.list_separator)
    if joint and joint != NONE:
        cut = cutter([joint], items(table.options.candidates, "candidates"))
        return lambda row: [name for cell in unwrapped(list(row)) for name in cut(cell)]
    lists = {v: names for column in used for v in column.values if (names := printed(v)) is not None}
    if any(lists.values()):
        return lambda row: [name for cell in row for name in lists.get(cell, [cell]) if name]
    return lambda row: unwrapped(list(filter(None, row)))


def read_choices(table: Table, used: list[Column], empty: int) -> Election:
    lists, cut, weights = Lists(table), _cutting(table, used), beside.weights(table)
    places = sorted(column.place for column in (*used, table.weight) if column)
    groups = by_row.distinct(table.body, places)
    rows, texts = [list(row) for _, row, _ in groups], [""] * len(groups)
    if table.weight:
        texts = [row.pop(places.index(table.weight.place)) for row in rows]
    sizes = [size for _, _, size in groups]
    lists.extend(list(map(cut, rows)), (weights[text] * size for text, size in zip(texts, sizes)), sizes)
    named = lists.size(lists.uses)
    complete = named > 1 and all(lists.size(names) == named for names in lists.lists)
    if (
        complete
        and table.header
        and len(table.body) > 1
        and not (table.options.layout or table.options.ranks)
    ):
        raise table.doubt(
            "every row names every candidate, as a ranking or a scale does",
            option("layout", "choices"),
            option("layout", "marks"),
            *(option("ranks", top) for top in (1, 2, 3)),
        )
    if (
        table.header
        and not table.options.ranks
        and any({"rank", "preference"} & {*words.tokens(c.heading)} for c in used)
    ):
        table.grid.notes.append(Kind.RANKED_COLUMNS())
    return _finish(table, lists, used, lambda row: cut([column.cell(row) for column in used]), empty)
