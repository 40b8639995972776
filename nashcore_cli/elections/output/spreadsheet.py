"""Many results as CSV, a row each. No cell can act as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from nashcore_cli.elections.inputs.options import joined
from nashcore_cli.elections.results.remarks import all_notes
from nashcore_cli.elections.results.result import Result
from nashcore_cli.text import printable

COLUMNS = (
    *("file", "exit_code", "verdict", "proof", "exact", "voters", "candidates", "k", "quota", "budget"),
    *("spent", "utility", "committee", "deviation", "deviation_cost", "blocking_voters", "blocking_share"),
    *("notes", "error"),
)
AMOUNTS = "voters", "budget", "spent", "deviation_cost", "blocking_voters", "blocking_share"
_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[-=+@＝＋－＠])")  # some spreadsheets cut a line at its semicolons


def row(result: Result) -> dict[str, Any]:
    """Return the result's cells. They have the same types as in its JSON, so an amount is a fraction written
    as a string.
    """
    election = result.election
    figures = {"voters": election.voters, "budget": result.budget, "spent": result.spent}
    if result.verdict == "blocked":
        figures |= {key: getattr(result, key) for key in AMOUNTS[3:]}
    return {
        "verdict": result.verdict,
        "proof": result.proof,
        "exact": result.exact,
        "candidates": len(election.candidates),
        "k": result.k,
        "quota": "droop" if result.claim.droop else "hare",
        "utility": result.utility,
        "committee": list(result.committee),
        "deviation": list(result.deviation) or None,
        "notes": list(all_notes(result)),
        **{key: None if value is None else str(value) for key, value in figures.items()},
    }


def _cell(key: str, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return ". ".join(value) if key == "notes" else joined(value)
    if key in AMOUNTS and "/" in value:
        return f"{float(Fraction(value)):.15g}"
    return str(value).lower() if isinstance(value, bool) else str(value)


def to_csv(rows: Iterable[Mapping[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows(
        [_FORMULA.sub(r"\1'", printable(_cell(key, cells.get(key)))) for key in COLUMNS] for cells in rows
    )
    return text.getvalue()
