"""The refusal of a file that some options might still read."""

from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import options_in


class Doubt(BadInput):
    """The message names only the cause. Each remedy is a phrase of options that might settle it, and the
    likeliest comes first. Users see a remedy only after `readings.py` has tried it.
    """

    def __init__(self, cause: str, *remedies: str, line: int | None = None, table: object = None) -> None:
        super().__init__(cause)
        self.remedies = [dict(options_in(remedy)) for remedy in remedies if options_in(remedy)]
        self.line, self.table = line, table
