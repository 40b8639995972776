"""One ballot a line: the approved candidates, or `-` for none."""

import re
from collections import Counter
from fractions import Fraction

from nashcore_cli.elections.inputs.parsing.numbers import natural_order
from nashcore_cli.elections.inputs.parsing.text import Row, keyword
from nashcore_cli.elections.inputs.tables.cells import NOBODY, folded_name
from nashcore_cli.elections.inputs.tables.headings import REMARK, VOTER, WEIGHT, other_columns, weighted
from nashcore_cli.elections.model import Election, Tally, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

_HEADING = re.compile(r"(ballot|vote|approval|approved|approves|choice|candidate)s?_?[0-9]*")


def is_header(table: list[Row]) -> bool:
    """The first row consists of headings like `voter` and `choice 1`, and no later row uses them."""
    names = [keyword(cell) for cell in table[0][1]]
    known = all(name in VOTER | WEIGHT | REMARK or _HEADING.fullmatch(name) for name in names)
    first = set(table[0][1])
    return known and all(first.isdisjoint(cells) for _, cells in table[1:])


def _unwrapped(cells: list[str]) -> list[str]:
    """A ballot without the braces or brackets around it."""
    if cells and cells[0][:1] + cells[-1][-1:] in ("{}", "[]"):
        cells = [cells[0][1:], *cells[1:]]
        return [cell.strip() for cell in (*cells[:-1], cells[-1][:-1])]
    return cells


def _refuse_title(table: list[Row], tally: Tally, spaced: bool) -> None:
    """A first row that shares nothing with the others could be a title, a header or a ballot."""
    line, cells = table[0]
    later = {cell for _, row in table[1:] for cell in row}
    if len(table) < 3 or not later.isdisjoint(cells) or not set(_unwrapped(cells)).isdisjoint(NOBODY):
        return
    length = len(" ".join(cells)) if spaced else max(map(len, cells))
    if table[1][0] > line + 1 == table[2][0] - 2 or length > 2 * max(map(len, later)) + 6:
        raise BadInput(
            f"{tally.source}:{line}: {quoted(' '.join(cells))} may be a title or a ballot; start a title"
            " with #, or give " + option("format", "lists")
        )
    tally.notes.append(Kind.LITERAL_BALLOT(line=line))


def read_lists(table: list[Row], tally: Tally, literal: bool, spaced: bool) -> Election:
    """Read one ballot from each row. With `literal`, a row that may be a title and names that are spelled
    almost alike are taken as they stand.
    """
    columns, packed = other_columns(table[0], tally.source), False
    skipped = columns.all
    if skipped or is_header(table):
        packed = len(table[0][1]) - len(skipped) == 1  # one cell holds the whole list
        tally.notes.append(Kind.LITERAL_HEADER(line=table[0][0]))
        table = table[1:]
    elif not literal:
        _refuse_title(table, tally, spaced)
    ballots: Counter[tuple[tuple[str, ...], int | Fraction]] = Counter()
    first_seen: dict[str, str] = {}
    for where, cells, weight in weighted(table, columns, tally.source):
        listed = [cell for place, cell in enumerate(cells) if place not in skipped]
        if packed:
            listed = [part.strip() for cell in listed for part in re.split("[,;]", cell)]
        ids = tuple(cell for cell in _unwrapped(listed) if cell not in NOBODY)
        ballots[ids, weight] += 1
        for candidate in ids:
            first_seen.setdefault(candidate, where)
    spellings: dict[str, str] = {}
    for candidate, where in first_seen.items():
        if (other := spellings.setdefault(folded_name(candidate), candidate)) != candidate and not literal:
            raise BadInput(
                f"{where}: {quoted(candidate)} and {quoted(other)} differ only in case or punctuation;"
                " spell them alike, or give " + option("format", "lists") + " if they are two candidates"
            )
    for candidate in sorted(first_seen, key=natural_order):
        tally.add_candidate(candidate, "", first_seen[candidate])
    for (ids, weight), copies in ballots.items():
        tally.add_ballot([tally.places[candidate] for candidate in ids], weight * copies)
    return tally.election()
