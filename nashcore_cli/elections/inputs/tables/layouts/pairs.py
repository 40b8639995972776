"""One approval a row: a voter, a candidate, and perhaps a mark or a score."""

from fractions import Fraction

from nashcore_cli.elections.inputs.options import NONE
from nashcore_cli.elections.inputs.tables import beside, words
from nashcore_cli.elections.inputs.tables.columns import Column, Table, positions
from nashcore_cli.elections.inputs.tables.layouts.approval import approving
from nashcore_cli.elections.inputs.tables.layouts.names import Lists
from nashcore_cli.elections.inputs.tables.layouts.packed import holds_lists
from nashcore_cli.elections.model import Election, quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

_RACE = words.RACES | words.IDS | words.Words("name title")


def _keys(table: Table) -> list[Column]:
    """Return the columns of voters in which some voter has several rows."""
    repeating = [
        c for c in table.voters if not c.is_distinct and not any(map(words.ANONYMOUS.name, c.sample))
    ]
    return repeating or (table.voters[:1] if table.options.layout == "pairs" else [])


def find(table: Table, pool: list[Column]) -> list[Column]:
    """The column of candidates, and then that of values if there is one."""
    forced, keys = table.options.layout == "pairs", _keys(table)
    if not keys or not (
        forced
        or table.options.voter_column
        or all(words.names_voters(c.heading) or c.kind == "address" for c in keys)
    ):
        return []
    pool = [c for c in pool if c.values and c.kind != "time" and (table.chosen or not c.is_beside)]
    pool = [
        c
        for c in pool
        if table.chosen or not (words.RACES.name(c.heading) or (c.is_serial and len(pool) > 1))
    ]
    named = [c for c in pool if words.CANDIDATES.within(c.heading)]
    named = (
        named
        or [c for c in pool if c.kind == "text" and c.filled == len(table.body)][: 1 if table.chosen else 2]
        or pool[:1]
    )
    values = [
        c
        for c in pool
        if c not in named[:1] and (c.kind != "text" or c.values.most_common(1)[0][1] < len(table.body))
    ]
    if len(named) != 1 or len(values) > 1 or (not forced and (named[0].is_marks or holds_lists(named[0]))):
        return []
    return named + values


def check_races(table: Table, used: list[Column]) -> None:
    """Refuse if some column suggests that the rows belong to several races."""
    for column in set(table.columns) - set(used):
        heading = column.heading
        if words.RACES.within(heading) and _RACE.name(heading) and len(column.values) > 1 and column.recurs:
            remedies = (option("where", f"{heading}={value}") for value in list(column.values)[:3])
            raise table.doubt(
                f"the column {column} may tell several races apart", *remedies, option("where", NONE)
            )


def read(table: Table, used: list[Column], empty: int) -> Election:
    (named, *valued), keys, lists = used, _keys(table), Lists(table)
    others: list[str] = [option("columns", positions([named])) + " if every row approves"]
    others += [table.refer("weight_column", column) for column in valued if column.is_numeric]
    yes = approving(table, valued, others) if valued else None
    times = [] if table.options.layout else [column for column in table.columns if column.kind == "time"]
    voters: dict[tuple[str, ...], tuple[int, int | Fraction, list[str], dict[str, bool]]] = {}
    for row in table.body:
        where, key, name = f"{table.grid.source}:{row[0]}", tuple(c.cell(row) for c in keys), named.cell(row)
        if not any(key):
            raise BadInput(f"{where}: the row names no voter; fill in the column {keys[0]}")
        weight, when = beside.weight(table, row), [column.cell(row) for column in times]
        line, first_weight, first_time, votes = voters.setdefault(key, (row[0], weight, when, {}))
        approves = yes is None or valued[0].cell(row) in yes
        if weight != first_weight:
            raise BadInput(f"{where}: the voter {quoted(key[0])} has another weight on line {line}")
        again = (when != first_time or name in votes) and not table.options.layout
        if again or votes.get(name, approves) != approves:
            raise table.doubt(
                f"the voter {quoted(key[0])} is already on line {line}",
                option("skip", row[0]),
                option("layout", "pairs") + " to join her rows",
                option("voter_column", NONE) + " to count both",
                line=row[0],
            )
        votes.update(dict.fromkeys(lists.mention([name], row[0]), approves))
    for line, weight, _, votes in voters.values():
        lists.add([name for name, approves in votes.items() if approves], weight, line)
    for row in table.totals:
        raise table.doubt(
            "this looks like a row of totals, not a ballot", option("skip", row[0]), line=row[0]
        )
    beside.check_numbers(table, used, [-1] * len(table.body))
    return lists.election(empty)
