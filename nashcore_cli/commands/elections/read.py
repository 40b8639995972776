from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nashcore_cli.commands import output
from nashcore_cli.commands.elections import shared
from nashcore_cli.commands.help import Command
from nashcore_cli.text import amount

if TYPE_CHECKING:
    from nashcore_cli.elections import Election

MEANINGS = {
    "table": "a table",
    **dict.fromkeys(["xlsx", "xls", "ods"], "a workbook"),
    "json": "JSON",
    "abif": "ABIF",
    "condorcet": "Condorcet rankings",
    "matrix": "a 0/1 table, taken literally",
    "lists": "one ballot a line, taken literally",
    "pb": "Pabulib",
    "cat": "PrefLib categories",
    **dict.fromkeys(["soc", "soi", "toc", "toi"], "PrefLib rankings"),
    "blt": "BLT rankings",
    "yaml": "abcvoting",
    "marks": "a row for each voter, a column for each candidate",
    "transposed": "a row for each candidate, a column for each voter",
    "cell": "a row for each voter, all choices in one cell",
    "choices": "a row for each voter, a cell for each choice",
    "pairs": "a row for each voter and candidate",
    "supporters": "a row for each candidate, with her supporters' names",
    "signup": "a column for each candidate, with her supporters' names",
}


def _document(election: "Election") -> dict[str, Any]:
    from nashcore_cli.elections.model import Layout

    layout = election.layout or Layout("")
    costs = [cell.text for cell in election.projects.costs] if election.projects else []
    return {
        "command": "read",
        "format": layout.format,
        "layout": layout.name,
        "columns": [
            {"position": position, "heading": heading, "use": use}
            for position, (heading, use) in enumerate(layout.columns, 1)
        ],
        "voters": str(election.voters),
        "empty_ballots": str(Fraction(0 if election.ballots[0] else election.counts[0], election.scale)),
        "distinct_ballots": len(election.ballots),
        "candidates": [
            {"id": candidate, "name": name, "approvals": str(approvals)}
            for candidate, name, approvals in zip(election.candidates, election.names, election.approvals)
        ],
        "costs": dict(zip(election.candidates, costs)),
        "budget": election.projects.budget.text if election.projects and election.projects.budget else None,
        "comment": (election.projects and election.projects.comment) or None,
        "excluded": [election.candidates[c] for c in sorted(election.excluded)],
        "k": election.k,
        "digest": election.digest,
        "reading": dict(election.reading),
        "notes": list(election.notes),
    }


def _text(election: "Election", document: dict[str, Any]) -> str:
    from nashcore_cli.elections.inputs.options import flag

    said = [f"{election.source}: {MEANINGS[document['format']]}"]
    if layout := document["layout"]:
        said.append(f"Layout: {layout} ({MEANINGS[layout]})")
    if election.reading:
        said.append("Read with: " + " ".join(flag(key, value) for key, value in election.reading))
    for use in ("votes", "voter", "weight", "ignored"):
        if found := [c["heading"] or f"({c['position']})" for c in document["columns"] if c["use"] == use]:
            said.append(f"{'Rows' if layout == 'transposed' else 'Columns'}, {use}: {' | '.join(found)}")
    said.append(
        f"Voters: {amount(election.voters)}, of whom {amount(Fraction(document['empty_ballots']))} approve"
        f" nobody; distinct ballots: {len(election.ballots):,}; candidates: {len(election.candidates):,}"
    )
    if election.k is not None:
        said.append(f"k = {election.k}: {election.k_origin}")
    said += [f"The file's comment: {document['comment']}"] * bool(document["comment"])
    said += [f"Note: {note}" for note in election.notes]
    named = election.names != election.candidates
    rows: list[tuple[str, ...]] = [("candidate", "approvals", "name" if named else "")]
    for candidate, name, approvals in zip(election.candidates, election.names, election.approvals):
        rows.append((candidate, amount(approvals), name if named else ""))
    if any(document["costs"].values()):
        said.append(f"Budget: {document['budget'] or 'not stated'}")
        rows = [(a, b, cost, c) for (a, b, c), cost in zip(rows, ["cost", *document["costs"].values()])]
    return "\n".join(map(output.printable, said)) + "\n\n" + output.table(rows, [0, len(rows[0]) - 1])


@click.command("read", Command)
@click.argument("file", type=shared.PATH)
@shared.reading
def command(file: Path, quiet: bool, as_json: bool, **how: Any) -> None:
    """Show what is understood of FILE: the layout, the columns used and ignored, the voters, and each
    candidate's approvals. Compare them with what you know before you rely on a verdict.

    A file that could be read in two ways gives exit 2, with the options that settle it. `elect`, `check` and
    `verify` take the same options. A LIST is one line of CSV, and a COLUMN is a heading or else a position
    from 1. An option that is given twice with different values is refused, except for --where.
    """
    election = shared.load(file, how)
    document = _document(election)
    output.finish(document, "" if as_json else _text(election, document), as_json)
