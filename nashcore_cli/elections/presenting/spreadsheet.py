"""Many results as CSV, a row each. No cell can act as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction

from nashcore_cli.elections.budgets.costs import UTILITY, own_notes
from nashcore_cli.elections.readers.options import joined
from nashcore_cli.elections.result import Result
from nashcore_cli.text import printable

COLUMNS = (
    *("file", "exit_code", "verdict", "proof", "exact", "voters", "candidates", "k", "quota", "budget"),
    *("spent", "utility", "committee", "deviation", "deviation_cost", "blocking_voters", "blocking_share"),
    *("notes", "error"),
)
_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[-=+@＝＋－＠])")  # some spreadsheets cut a line at its semicolons


def _figure(value: Fraction | None) -> str:
    return "" if value is None else str(value) if value.denominator == 1 else f"{float(value):.15g}"


def row(result: Result) -> dict[str, str]:
    election, costs = result.election, bool(result.claim.budget)
    figures = {"voters": election.voters, "budget": result.budget, "spent": result.spent}
    if result.verdict == "blocked":
        figures |= {
            key: getattr(result, key) for key in ("deviation_cost", "blocking_voters", "blocking_share")
        }
    return {
        "verdict": result.verdict,
        "proof": result.proof or "",
        "exact": str(result.exact).lower(),
        "candidates": str(len(election.candidates)),
        "k": str(result.k),
        "quota": "droop" if result.claim.droop else "hare",
        "utility": UTILITY * costs,
        "committee": joined(result.committee),
        "deviation": joined(result.deviation),
        "notes": ". ".join((*own_notes(election, costs), *result.notes)),
        **{key: _figure(value) for key, value in figures.items()},
    }


def to_csv(rows: Iterable[Mapping[str, str]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows(
        [_FORMULA.sub(r"\1'", printable(cells.get(key, ""))) for key in COLUMNS] for cells in rows
    )
    return text.getvalue()
