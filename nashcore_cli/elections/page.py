"""One self-contained HTML page for a result: no script, and nothing loaded from elsewhere."""

from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from nashcore_cli import __version__
from nashcore_cli.elections.result import Result
from nashcore_cli.elections.summary import Line, amount, conclusion, describe, lines, percent

if TYPE_CHECKING:
    from nashcore_cli.elections.fractional import FractionalResult

STYLE = """
:root { color-scheme: light dark; --ink: #1c2530; --soft: #566170; --paper: #fff; --rule: #dde2e8;
  --won: #1f63b5; --lost: #97a3b1; --quota: #b3261e; --panel: #f1f5fa; }
@media (prefers-color-scheme: dark) { :root { --ink: #e6eaef; --soft: #a3adba; --paper: #14181d;
  --rule: #303842; --won: #6aa9f2; --lost: #66717f; --quota: #ff8f85; --panel: #1d242c; } }
body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); margin: 0 auto;
  max-width: 62rem; padding: 1.5rem 1rem; overflow-wrap: anywhere; print-color-adjust: exact; }
h1 { font-size: 1.5rem; margin: 0; } h2 { font-size: 1.15rem; margin: 1.8rem 0 .3rem; }
.verdict { background: var(--panel); border-left: 4px solid var(--won); padding: .6rem 1rem; }
.verdict p { margin: .2rem 0; } .verdict p:first-child { font-weight: 600; }
.soft, small, footer, thead { color: var(--soft); } footer { font-size: .8rem; margin-top: 2rem; }
table { border-collapse: collapse; width: 100%; table-layout: fixed; font-size: .9rem; }
tr { border-bottom: 1px solid var(--rule); break-inside: avoid; }
th, td { padding: .3rem .4rem; text-align: right; font-variant-numeric: tabular-nums; }
th:first-child { text-align: left; width: 32%; } tbody th { font-weight: 400; }
th:last-child { width: 26%; text-align: left; }
svg { display: block; width: 100%; height: 1.3rem; overflow: visible; }
rect { fill: var(--lost); } .won rect { fill: var(--won); }
line { stroke: var(--quota); stroke-width: 2; } .quota { color: var(--quota); }
@media (max-width: 44rem) {
  table, tbody { display: block; } thead { display: none; }
  tr { display: flex; flex-wrap: wrap; column-gap: .9rem; padding: .4rem 0; }
  th, td { padding: 0; } tbody th:first-child, td:last-child { width: 100%; }
  tbody th { font-weight: 600; } td[data-label]::before { content: attr(data-label) " "; color: var(--soft); }
}
"""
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


def _text(text: str) -> str:
    """Users' text, unable to act as markup or to reorder what is around it."""
    return f"<bdi>{escape(text)}</bdi>"


def _row(line: Line, figures: dict[str, str], share: float | None, quota_at: float) -> str:
    name = _text(line.name) + (
        f" <small>{_text(line.candidate)}</small>" if line.name != line.candidate else ""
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


def to_html(result: "Result | FractionalResult") -> str:
    """The winners, their weights, and a chart of each candidate's support against the quota."""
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
                f'<h2>{title}</h2>\n<table class="{"won" * won}">{head}<tbody>\n{rows}</tbody></table>\n'
            )
    source = Path(election.source).name
    notes = [*election.notes, *result.notes]
    if result.k == election.k:
        notes.insert(0, f"k is {election.k_origin}")
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Committee for {escape(source)}</title><style>{STYLE}</style></head><body>
<h1>Committee for {_text(source)}</h1>
<p class="soft">{describe(election, result.k, droop)}</p>
<div class="verdict">{"".join(f"<p>{_text(sentence)}</p>" for sentence in conclusion(result))}</div>
{"".join(f'<p class="soft">Note: {_text(note)}.</p>' for note in notes)}
<p>{LEGENDS[str(kind) if weighted else "approvals"]} The <span class="quota">red line</span> is the quota.</p>
{sections}<footer>nashcore {__version__}. SHA-256 of the election's content: {election.digest}.
This page is not the certificate: save that with <code>--out</code>, and check it with
<code>nashcore verify</code>.</footer></body></html>
"""
