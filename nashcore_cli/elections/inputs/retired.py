"""Names that an earlier release offered, and that nothing here uses. Only `old_paths.py` leads to them."""

from collections.abc import Iterator
from fractions import Fraction

from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.text import Row
from nashcore_cli.elections.inputs.tables import beside, repeats
from nashcore_cli.elections.inputs.tables.columns import Table

DECIDING_SECONDS = 10
LEFT_OUT = ": it stays a candidate, but its cost is left out of the mean"
MARKS = {mark: str(int(yes)) for mark, yes in yes_no.meanings(["", *yes_no.PLAIN, "y", "n"]).items()}


def voters(table: Table) -> Iterator[tuple[Row, int | Fraction]]:
    """Yield each row with its weight. A voter who appears twice is refused."""
    repeats.settle(table)
    return ((row, beside.weight(table, row)) for row in table.body)
