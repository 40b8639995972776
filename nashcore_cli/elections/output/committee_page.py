"""One self-contained HTML page for a result: no script, and nothing loaded from elsewhere."""

from collections.abc import Iterator
from pathlib import Path
from shlex import quote
from typing import TYPE_CHECKING

from nashcore_cli import __version__
from nashcore_cli.elections.inputs.options import flag
from nashcore_cli.elections.output.audit_page import audit_page
from nashcore_cli.elections.output.summary import Line, amount, conclusion, describe, lines, percent
from nashcore_cli.elections.results.remarks import implied_size
from nashcore_cli.elections.results.result import Result
from nashcore_cli.markup import Markup, document, isolated, tag

if TYPE_CHECKING:
    from nashcore_cli.elections.rules.fractional.nash import FractionalResult

MEANING = (
    "A committee is in the core if no group of voters could use its share of the seats for candidates whom"
    " all"
    " its members prefer. The number of seats is k, and the quota is the number of voters that earns one"
    " seat."
    " Several committees may be in the core, and this is one of them. It need not consist of the most"
    " approved"
    " candidates, since voters who are already represented count for less."
)
LEGENDS = {
    "weights": "A candidate's load is its support, with each voter counted for less the more she already has,"
    " times its weight. While every load stays short of the quota, no group of voters can afford a committee"
    " that all of them prefer.",
    "payments": "A winner's load is what the voters pay for its seat. Any other load is what the candidate's"
    " supporters have in reserve.",
    "fractional": "A candidate's load is what its supporters would pay for a seat at their Lindahl prices. It"
    " equals the quota for every candidate who is selected at all, and exceeds it for none.",
    "approvals": "Each bar is the number of voters who approve the candidate. A bar may pass the quota when"
    " those voters are represented by others.",
}


def _row(line: Line, figures: dict[str, str], share: float | None, quota_at: float) -> str:
    name = isolated(line.name) + (
        f" <small>{isolated(line.candidate)}</small>" if line.name != line.candidate else ""
    )
    cells = "".join(f'<td data-label="{label}">{value}</td>' for label, value in figures.items())
    chart = ""
    if share is not None:
        chart = (
            f'<svg role="img" aria-label="{share:.1%} of the quota">'
            f'<rect y="20%" height="60%" width="{share * quota_at:.2f}%"/>'
            f'<line x1="{quota_at:.2f}%" x2="{quota_at:.2f}%" y1="0" y2="100%"/></svg>'
        )
    return f'<tr><th scope="row">{name}</th>{cells}<td>{chart}</td></tr>'


def _figures(line: Line, weighted: bool) -> dict[str, str]:
    figures = {"Seats": amount(line.seats), "Approvals": amount(line.approvals)}
    if line.weight:
        figures["Weight"] = line.weight
    if weighted:
        figures["Load"] = "-" if line.load is None else percent(line.load)
    return figures


def verify_command(result: Result) -> str | None:
    """Return the command that checks a saved copy of this result for seats, if options can state its
    question.
    """
    election, reading = result.election, dict(result.election.reading)
    if not election.layout or (election.excluded and not reading.keys() & {"exclude", "threshold"}):
        return None
    copies = [("capacity", f"{c}={h}") for c, h in zip(election.candidates, election.capacities) if h > 1]
    asked = [("k", result.k), *[("quota", "droop")] * result.claim.droop, *reading.items(), *copies]
    flags = " ".join(flag(*pair) for pair in asked)
    return (
        None
        if "projects" in reading
        else f"nashcore verify {quote(Path(election.source).name)} result.json --strict {flags}"
    )


def _checking(result: Result) -> Iterator[Markup]:
    yield tag("h2", "What this shows")
    yield tag("p", MEANING)
    if command := verify_command(result):
        yield tag("p", "With the ballots and the saved result, anyone can check this by the command")
        yield tag("p", tag("code", command))


def to_html(result: "Result | FractionalResult") -> str:
    """Return a self-contained page with the winners, and a chart of each candidate's support against the
    quota.

    A result of `check_committee`, or one with costs, gets the page of an audit.
    """
    if isinstance(result, Result) and (result.method == "check" or result.claim.budget):
        return audit_page(result)
    election, everyone = result.election, lines(result)
    droop, kind = (result.claim.droop, result.proof) if isinstance(result, Result) else (False, "fractional")
    weighted, quota = kind in LEGENDS, election.voters / (result.k + droop)
    shares = [line.load if weighted else line.approvals / quota for line in everyone]
    quota_at = 96 / max(1.0, *(float(share or 0) for share in shares))
    labels = "".join(f'<th scope="col">{label}</th>' for label in _figures(everyone[0], weighted))
    measure = "Load" if weighted else "Approvals"
    head = (
        f'<thead><tr><th scope="col">Candidate</th>{labels}<th scope="col">{measure}'
        ' against the <span class="quota">quota |</span></th></tr></thead>'
    )
    sections = ""
    for title, won in (
        ("Selected" if kind == "fractional" else "Winners", True),
        ("Other candidates", False),
    ):
        rows = "\n".join(
            _row(line, _figures(line, weighted), None if share is None else float(share), quota_at)
            for line, share in zip(everyone, shares)
            if (line.seats > 0) == won
        )
        if rows:
            sections += (
                f"<h2>{title}</h2>\n"
                f'<table class="cards bars{" won" if won else ""}">{head}<tbody>\n{rows}</tbody></table>\n'
            )
    source = Path(election.source).name
    notes = [*implied_size(election, result.k), *election.notes, *result.notes]
    legend = LEGENDS[str(kind) if weighted else "approvals"]
    digest = f"nashcore {__version__}. SHA-256 of the election's content: {election.digest}."
    parts = [
        tag("h1", "Committee for ", isolated(source)),
        tag("p", describe(election, result.k, droop), style="soft"),
        tag("div", [tag("p", isolated(sentence)) for sentence in conclusion(result)], style="verdict"),
        *(tag("p", "Note: ", isolated(note), ".", style="soft") for note in notes),
        tag("p", legend, " The ", tag("span", "red line", style="quota"), " is the quota."),
        Markup(sections),
        *(_checking(result) if isinstance(result, Result) else ()),
        tag("footer", digest, " This page is not the certificate, which ", tag("code", "--out"), " saves."),
    ]
    return document(f"Committee for {source}", parts)
