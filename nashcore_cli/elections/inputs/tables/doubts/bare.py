"""Doubts about a table without a header. Its rows must be bare marks, or lists of names and nothing else."""

from collections import Counter

from nashcore_cli.elections.inputs.options import NONE, joined, spans, spelled
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.lists import inseparable, unwrapped
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables.cells import NOBODY
from nashcore_cli.elections.inputs.tables.columns import Column, Table, positions, profile, repeats
from nashcore_cli.elections.inputs.tables.grid import SAMPLE
from nashcore_cli.elections.inputs.tables.header import mentioned
from nashcore_cli.elections.inputs.tables.prefixes import roles
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option

LITERAL = option("format", "lists")


def holds_marks(table: Table, used: list[Column]) -> bool:
    """Say whether a table without a header holds marks. Marks repeat within a row, and the names of a list do
    not.
    """
    marked = [column for column in used if column.kind == "mark"]
    rows = table.body[:SAMPLE]
    if 2 * len(marked) > len([c for c in used if c.values]) and any(repeats(row, marked) for row in rows):
        return True
    numbers = all(value.isdecimal() for column in used for value in column.sample)
    even = len({len(row) for _, row in table.body}) == 1 and len(table.body) > 1
    if numbers and even and all(yes_no.is_mark(c.cell(row)) for row in table.body[1:] for c in used):
        raise table.doubt("this may be a 0/1 table or a list of ballots", option("format", "matrix"), LITERAL)
    if any("" in row for _, row in rows) and len({yes_no.folded(v) for c in used for v in c.sample}) == 1:
        return len(marked) == len([column for column in used if column.values])
    return False


def _check_separators(table: Table, lists: list[list[str]]) -> None:
    grid = table.grid
    for other in grid.others if table.options.list_separator is None else ():
        if line := next((row[0] for row, names in zip(table.body, lists) if other in "".join(names)), None):
            cause = f"both {grid.separator!r} and {other!r} may separate candidates"
            both = option("separator", spelled(grid.separator or ",")) + option(
                "list_separator", spelled(other)
            )
            singly = (option("separator", spelled(mark)) for mark in (other, grid.separator or ","))
            raise table.doubt(cause, both, *singly, line=line)
    if grid.separator == " " and table.options.separator is None:
        pairs = list(inseparable(map(tuple, lists)))
        if all(len(names) == 2 for names in lists) and not {n[0] for n in lists} & {n[1] for n in lists}:
            pairs += [(first, second) for first, second in lists]
        for pair in pairs:
            if not all(map(cells.code, pair)):
                cause = f"{quoted(' '.join(pair))} may be one candidate or two"
                raise table.doubt(cause, option("separator", ","), option("separator", "space"))


def _check_first_row(table: Table, used: list[Column], lists: list[list[str]]) -> None:
    """A first row that shares nothing with the others could be a title, a header or a ballot."""
    first, rest = set(lists[0]), mentioned([(0, names) for names in lists[1:]])
    shown = quoted(" ".join(table.body[0][1]))
    remedies = option("header", table.line), option("header", 0)
    echoes = [column.echoes for column in _headed(table, used)]
    holes = any("" in row for _, row in table.body[1:SAMPLE]) and "" not in table.body[0][1]
    if (all(echoes) and table.grid.padded) or (holes and 2 * sum(echoes) >= len(echoes)):
        raise table.doubt(f"{shown} may be a header or a ballot", *remedies)
    if mentioned([(0, lists[0])]) & rest or first & set(NOBODY) or not first or not rest - set(NOBODY):
        return
    families = set(map(cells.code, rest))
    coded = None not in (own := set(map(cells.code, first))) and own <= families
    short = max(map(len, first)) <= 2 * max(map(len, rest)) + 6
    narrow = 1 < len(first) < max(map(len, lists)) and table.grid.separator != " "
    if not (coded or table.body[0][1][0][:1] in "[{" or (short and (len(lists) < 3 or narrow))):
        raise table.doubt(f"{shown} may be a title or a ballot", *remedies)
    table.grid.notes.append(Kind.FIRST_ROW_IS_BALLOT(line=table.line))


def _check_last_rows(table: Table, lists: list[list[str]]) -> None:
    """Last rows that share no name with the others, and stand apart from them, may be a footer."""
    breaks = [line for line in (*table.grid.gaps, *table.grid.empty) if table.line < line < table.body[-1][0]]
    if not breaks or 2 * len(breaks) > len(lists):
        return
    foot = [(row[0], names) for row, names in zip(table.body, lists) if row[0] > max(breaks)]
    if len(foot) < len(lists) / 2 and not mentioned(foot[:1]) & (
        mentioned([(0, names) for names in lists[: -len(foot)]]) | set(NOBODY)
    ):
        cause = f"{quoted(' '.join(foot[0][1]))} may be a footer or a ballot"
        raise table.doubt(
            cause, option("skip", spans(line for line, _ in foot)), option("skip", NONE), line=foot[0][0]
        )


def _headed(table: Table, used: list[Column]) -> list[Column]:
    """The columns as they would be if the first row were their header."""
    columns = profile(table.body[1:SAMPLE], table.grid.source, len(table.columns))
    for column in columns:
        column.heading = column.cell(table.body[0])
    return [columns[c.place] for c in used if columns[c.place].values] or [Column(0)]


def _check_ends(table: Table, used: list[Column], lists: list[list[str]]) -> None:
    """The first or the last cell of each row may be a count, a voter, a time or a remark."""
    uses = Counter(name for names in lists for name in names)
    if max(map(len, lists)) < 2:
        return
    for end in (0, -1):
        rows = [names for names in lists if set(names) - set(NOBODY)]
        edge = Counter(names[end] for names in rows)
        inner = {name for name in uses if uses[name] > edge[name]} - set(NOBODY)
        if not inner:
            continue
        kinds = {cells.is_number(name) or cells.kind(name) in ("time", "address") for name in edge}
        typed = kinds == {True} and 2 * sum(
            cells.is_number(n) or cells.kind(n) == "time" for n in inner
        ) < len(inner)
        unique = len(edge) == len(rows) > 2 and 4 * len(inner & edge.keys()) <= len(edge)
        alike = None not in (own := set(map(cells.code, edge))) and own <= set(map(cells.code, inner))
        serial = end == 0 and used[0].is_serial and len(rows) > 3
        counts = (
            end == 0
            and kinds == {True}
            and any(repeats(row, used) and row[1][0] in row[1][1:] for row in table.body[:SAMPLE])
        )
        if typed or serial or counts or (unique and not alike and any(uses[name] > 1 for name in inner)):
            even = len(set(map(len, rows))) == 1
            mixed = any(inner.intersection(name.split()) for name in edge)
            remedies = roles(table, used[end]) if (end == 0 or even) and not mixed else []
            remedies += [option("weight_column", "last")] if end and typed and not even else []
            remedies += [option("blank", joined(edge))] if end and len(edge) <= 20 and not typed else []
            which = "last" if end else "first"
            cause = f"the {which} cell of each row, like {quoted(rows[0][end])}, may be no candidate"
            raise table.doubt(cause, *remedies, LITERAL)


def _check_races(table: Table, used: list[Column], lists: list[list[str]]) -> None:
    """In a list, a name is not tied to one column."""
    uses = Counter(name for names in lists for name in names if name not in NOBODY)
    tied = sum(len(column.values) for column in used) == len(uses) and len(set(map(len, lists))) == 1
    mixed = len(set(map(tuple, lists))) > max(len(column.values) for column in used)
    if tied and mixed and len(lists) > 5 and not all(map(cells.code, uses)):
        raise table.doubt(
            "each column has names of its own, as in several races",
            option("voter_column", 1),
            *(option("columns", positions([column])) for column in used[:3]),
            LITERAL,
        )


def check_lists(table: Table, used: list[Column]) -> None:
    """Refuse unless the rows are lists of candidates and nothing else."""
    places = {column.place for column in used}
    lists = [unwrapped([cell for place, cell in enumerate(row) if place in places]) for _, row in table.body]
    lists = [[name for name in names if name] for names in lists]
    _check_separators(table, lists)
    explained = table.weight is not None and all(map(cells.is_number, table.weight.sample))
    explained |= table.grid.entries or words.is_question(table.heading) or words.is_known(table.heading)
    if table.options.header is None and not explained:
        _check_first_row(table, used, lists)
    if table.options.skip != NONE and not table.grid.entries:
        _check_last_rows(table, lists)
    if not table.chosen and not table.options.layout:
        if (
            not table.voters
            and not table.weight
            and NONE not in (table.options.voter_column, table.options.weight_column)
        ):
            _check_ends(table, used, lists)
        _check_races(table, used, lists)
