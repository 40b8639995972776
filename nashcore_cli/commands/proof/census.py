"""The census as a table, beside the known counts."""

from collections.abc import Sequence
from itertools import groupby

from nashcore_cli.check.census import Line
from nashcore_cli.commands.output import table
from nashcore_cli.errors import FalseClaim, NoVerdict
from nashcore_cli.store.expected import expected, expected_counts

KEYS = Line._fields[2:]


def _cells(counts: Sequence[int | None]) -> list[str]:
    return ["-" if count is None else f"{count:,}" for count in counts]


def _beside(line: Line) -> str:
    known = expected_counts(line.rows, line.columns)
    if known is None:
        return "no known count"
    source, counts = known
    differences = [
        f"{key} {counts[key]:,}"
        for key in KEYS
        if key in counts and getattr(line, key) not in (None, counts[key])
    ]
    return f"DIFFERS: the {source} has {', '.join(differences)}" if differences else f"= {source}"


def census_table(census: Sequence[Line], compare: bool) -> str:
    rows = [["rows", "columns", *KEYS, ""]]
    for n, group in groupby(census, key=lambda line: line.rows):
        lines = list(group)
        rows += [
            [str(n), str(line.columns), *_cells(line[2:]), _beside(line) if compare else ""] for line in lines
        ]
        if len(lines) > 1:
            totals = [None if None in column else sum(column) for column in list(zip(*lines))[2:]]
            rows.append([str(n), "total", *_cells(totals), ""])
    return table(rows, left=[len(KEYS) + 2])


def check_digest(rows: int, stage: str, digest: str | None, place: object) -> None:
    known = expected("digests").get(f"rows-{rows}", {}).get(stage)
    if known is None or digest is None:
        raise NoVerdict(f"{place}: reference digests exist only for whole runs with 4 to 8 rows")
    if digest != known:
        raise FalseClaim(
            f"{place}: the {stage} have the digest {digest}, and the reference run's have {known}"
        )
