"""One approval a row: a voter, a candidate, and perhaps a mark or a score."""

from collections import Counter
from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import compress, repeat

from nashcore_cli.elections.inputs.options import NONE, spans
from nashcore_cli.elections.inputs.tables import beside, repeats, words
from nashcore_cli.elections.inputs.tables import rows as by_row
from nashcore_cli.elections.inputs.tables.columns import Column, Table, positions
from nashcore_cli.elections.inputs.tables.doubts.columns import check_numbers
from nashcore_cli.elections.inputs.tables.layouts.approval import approving
from nashcore_cli.elections.inputs.tables.layouts.names import Lists
from nashcore_cli.elections.inputs.tables.layouts.packed import holds_lists
from nashcore_cli.elections.model import MAX_CANDIDATES, Election, quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

_VALUES = words.Words("vote value score rank ranking rating answer response preference mark points")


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
    if table.chosen and len(pool) == 2 and len(named) != 1:  # the values are marks, or else are fewer
        named = [min(pool, key=lambda c: (c.is_marks or bool(_VALUES.name(c.heading)), c.kind != "text"))]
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


def _check_alike(
    table: Table, keys: Sequence[Hashable], values: Sequence[Hashable], cause: str, *remedies: str
) -> None:
    """Refuse unless all rows with one key have one value. The cause may mention the `{line}` of the first."""
    last = dict(zip(keys, values))
    if list(map(last.__getitem__, keys)) == values:
        return
    seen: dict[Hashable, tuple[int, Hashable]] = {}
    for row, key, value in zip(table.body, keys, values):
        line, first = seen.setdefault(key, (row[0], value))
        if value != first:
            voter = quoted(_keys(table)[0].cell(row))
            raise table.doubt(f"the voter {voter} {cause} line {line}", *remedies, line=row[0])


def _voters(table: Table, keys: list[Column]) -> Sequence[Hashable]:
    if all(column.filled < len(table.body) for column in keys):
        for row in table.body:
            if not any(column.cell(row) for column in keys):
                cause = f"the row names no voter in column {keys[0]}"
                raise table.doubt(cause, option("fill_down", True), line=row[0])
    return table.cells(keys[0]) if len(keys) == 1 else list(zip(*map(table.cells, keys)))


def _members(bits: int, names: list[str]) -> list[str]:
    found = []
    while bits:
        found.append(names[place := bits.bit_length() - 1])
        bits ^= 1 << place
    return found


def read(table: Table, used: list[Column], empty: int) -> Election:
    (named, *valued), keys, lists = used, _keys(table), Lists(table)
    for row in table.totals:
        raise table.doubt(
            "this looks like a row of totals, not a ballot",
            option("skip", spans(n for n, _ in table.totals)),
            line=row[0],
        )
    others: list[str] = [option("layout", "pairs") + option("columns", positions([named]))]
    others += [table.refer("weight_column", column) for column in valued if column.is_numeric]
    if valued and valued[0].is_numeric and not valued[0].is_marks and not table.options.approve:
        sizes = (
            len(by_row.distinct(table.sample, sorted(c.place for c in columns)))
            for columns in (keys, keys + valued)
        )
        if len(set(sizes)) == 1:
            cause = f"the column {valued[0]} has one number for each voter, which may be her weight"
            raise table.doubt(cause, others[1], others[0], option("approve", ">0"))
    yes = approving(table, valued, others) if valued else None
    if (
        table.options.repeats
    ):  # with values each row changes one vote, and without them a whole ballot is sent again
        voters = _voters(table, keys)
        repeats.keep_one(
            table, list(zip(voters, table.cells(named))) if valued else voters, together=not valued
        )
    voters, names = _voters(table, keys), table.cells(named)
    approved: dict[Hashable, int] = dict.fromkeys(voters, 0) if valued else {}
    approves = list(map(yes.__contains__, table.cells(valued[0]))) if yes is not None else None
    order = list(named.values)
    if len(order) > MAX_CANDIDATES:
        raise BadInput(f"{table.grid.source}: there are more candidates than the limit of {MAX_CANDIDATES:,}")
    bits = {"": 0} | {name: 1 << place for place, name in enumerate(order)}
    for voter, bit in compress(zip(voters, map(bits.__getitem__, names)), approves or repeat(True)):
        approved[voter] = approved.get(voter, 0) | bit
    again = ("is already on", repeats.REMEDIES[0], option("layout", "pairs"), *repeats.REMEDIES[1:])
    if valued or sum(map(int.bit_count, approved.values())) < named.filled:
        lines = by_row.lines(table.body)
        _check_alike(
            table, list(zip(voters, names)), (approves or names) if table.options.layout else lines, *again
        )
    if not (table.options.layout or table.options.repeats or valued):
        for column in (column for column in table.columns if column.kind == "time"):
            _check_alike(table, voters, table.cells(column), again[0], again[2], again[1], *again[3:])
    ballots: dict[int, int | Fraction] = dict(Counter(approved.values()))
    if table.weight:
        numbers = list(map(beside.weights(table).__getitem__, table.cells(table.weight)))
        _check_alike(table, voters, numbers, "has another weight on", option("weight_column", NONE))
        ballots = dict.fromkeys(ballots, 0)
        for voter, weight in dict(zip(voters, numbers)).items():
            ballots[approved[voter]] += weight
    lists.extend([_members(ballot, order) for ballot in ballots], ballots.values(), ())
    lists.uses = named.values.copy()
    check_numbers(table, used, [-1])
    return lists.election(empty)
