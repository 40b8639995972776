"""Each candidate with the names of her voters: in a row (`supporters`), or in a column (`signup`)."""

from collections import defaultdict
from collections.abc import Iterable

from nashcore_cli.elections.inputs.tables import cells
from nashcore_cli.elections.inputs.tables.columns import Column, Table
from nashcore_cli.elections.inputs.tables.doubts.names import spelling
from nashcore_cli.elections.inputs.tables.layouts.packed import lists_of
from nashcore_cli.elections.model import Election, Tally, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option


def _election(table: Table, supporters: Iterable[tuple[str, int, Iterable[str]]]) -> Election:
    tally, ballots, spelled = Tally(table.grid.source), defaultdict(list), dict[str, str]()
    for place, (candidate, line, voters) in enumerate(supporters):
        tally.add_candidate(candidate, "", table.grid.place(line))
        for voter in voters:
            if voter not in cells.NOBODY and not cells.is_placeholder(voter):
                if (
                    other := spelled.setdefault(spelling(voter), voter)
                ) != voter and not table.options.ignore_case:
                    cause = (
                        f"the voters {quoted(voter)} and {quoted(other)} differ only in case or punctuation"
                    )
                    raise table.doubt(cause, option("ignore_case", True), line=line)
                ballots[other].append(place)
    for ballot in ballots.values():
        tally.add_ballot(ballot)
    table.grid.notes.append(Kind.ONLY_SUPPORTERS())
    return tally.election()


def find(table: Table) -> list[Column]:
    """Return the column of candidates, and then those of their supporters."""
    named = [
        column for column in table.columns if column.values and column.kind in ("text", "time", "address")
    ]
    label = next((column for column in named if column not in table.chosen), table.columns[0])
    voters = table.chosen or [column for column in named if column.place > label.place]
    if not voters:
        raise table.doubt("no column lists the supporters")
    return [label, *voters]


def read_rows(table: Table, used: list[Column], empty: int) -> Election:
    label, *columns = used
    if len(columns) == 1:
        names = lists_of(table, columns[0])
        return _election(table, ((label.cell(r), r[0], names[columns[0].cell(r)]) for r in table.body))
    return _election(table, ((label.cell(r), r[0], [c.cell(r) for c in columns]) for r in table.body))


def read_columns(table: Table, used: list[Column], empty: int) -> Election:
    return _election(table, ((column.heading, table.line, column.values) for column in used))
