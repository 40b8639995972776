"""The census as Markdown, CSV and LaTeX. A count that was not established is a dash, or empty in CSV."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from nashcore_cli.check.census import Line
from nashcore_cli.store.expected import expected_counts

KEYS = Line._fields[2:]
HEADER = (*Line._fields, "agrees with")


def agreement(line: Line) -> str:
    """The source of the known counts, if all that both have are equal; empty if nobody has counted."""
    source, known = expected_counts(line.rows, line.columns) or ("", {})
    equal = all(count in (None, known.get(key, count)) for key, count in line._asdict().items())
    return source if equal else f"differs from {source}"


def totals(lines: Sequence[Sequence[int | None]]) -> list[int | None]:
    return [None if None in column else sum(filter(None, column)) for column in zip(*lines)]


def by_rows(census: Sequence[Line]) -> dict[int, list[Line]]:
    return {rows: list(group) for rows, group in groupby(census, key=lambda line: line.rows)}


def _groups(census: Sequence[Line], dash: str, comma: str) -> Iterator[list[list[str]]]:
    def cells(counts: Sequence[int | None]) -> list[str]:
        return [dash if count is None else f"{count:,}".replace(",", comma) for count in counts]

    for rows, lines in by_rows(census).items():
        group = [[*cells(line), agreement(line) or dash] for line in lines]
        if len(lines) > 1:
            group.append([str(rows), "total", *cells(totals([line[2:] for line in lines])), ""])
        yield group


def markdown(census: Sequence[Line]) -> str:
    rule = ["---:"] * len(Line._fields) + ["---"]
    rows = [HEADER, rule, *(row for group in _groups(census, "–", ",") for row in group)]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def csv(census: Sequence[Line]) -> str:
    """No totals and no separators of thousands, so that it loads as numbers."""
    rows = [[*("" if count is None else str(count) for count in line), agreement(line)] for line in census]
    return "".join(",".join(row) + "\n" for row in [[*Line._fields, "agrees_with"], *rows])


def latex(census: Sequence[Line]) -> str:
    """A tabular that needs no package."""
    lines = [rf"\begin{{tabular}}{{{'r' * len(Line._fields)}l}}", r"\hline"]
    for group in [[list(HEADER)], *_groups(census, "--", "{,}")]:
        lines += [*(" & ".join(row) + r" \\" for row in group), r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", ""])
