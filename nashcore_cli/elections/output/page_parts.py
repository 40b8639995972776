"""The tables and the chart of an audit's page."""

from fractions import Fraction
from typing import NamedTuple

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.model import Seats
from nashcore_cli.elections.output.summary import amount
from nashcore_cli.elections.output.wording import priced
from nashcore_cli.markup import Content, Markup, isolated, join, tag


class Bar(NamedTuple):
    label: str
    voters: Fraction
    style: str = ""


def share(part: Fraction) -> str:
    return "under 0.1%" if 0 < part < Fraction(1, 1000) else f"{float(part):.1%}".replace(".0%", "%")


def table(header: list[str], rows: list[list[Content]]) -> Markup:
    """On a narrow screen each row is a card, and each figure carries its heading."""
    body = [
        tag("tr", tag("th", name), [tag("td", cell, label=label) for label, cell in zip(header[1:], cells)])
        for name, *cells in rows
    ]
    head = tag("thead", tag("tr", [tag("th", label) for label in header]))
    return tag("table", head, tag("tbody", body), style="cards")


def projects(claim: Claim, seats: Seats, status: str = "", shown: int = 0) -> Markup:
    """List these projects, the most approved first. Under the heading `status`, say which the claim funds,
    and put those last. Past the first `shown`, a long list is folded.
    """
    election = claim.election
    rows: list[list[Content]] = []
    for c in sorted(
        (c for c, x in enumerate(seats) if x),
        key=lambda c: (bool(status and claim.seats[c]), -election.approvals[c]),
    ):
        name, candidate = election.names[c], election.candidates[c]
        beside = [*[f"(no. {candidate})"] * (name != candidate), *["excluded"] * (c in election.excluded)]
        label = (
            isolated(name),
            f" × {seats[c]}" if seats[c] > 1 else "",
            tag("small", isolated(", ".join(beside))),
        )
        cost = [isolated(priced(claim, claim.costs[c] * seats[c]))] if claim.budget else []
        chosen = ["yes" if claim.seats[c] else "no"] if status else []
        rows.append([label, *cost, amount(election.approvals[c]), *chosen])
    first = ["Project", "Cost"] if claim.budget else ["Candidate"]
    header = [*first, "Votes", *([status] if status else [])]
    if not shown or len(rows) <= shown + 2:
        return table(header, rows)
    return join(
        [table(header, rows[:shown]), folded(f"The other {len(rows) - shown}", table(header, rows[shown:]))]
    )


def figures(pairs: list[tuple[str, str]]) -> Markup:
    """Show a few figures in large type, each with what it means."""
    return tag(
        "div",
        [tag("p", tag("b", isolated(figure)), tag("span", meaning)) for figure, meaning in pairs],
        style="figures",
    )


def chart(bars: list[Bar], voters: Fraction) -> Markup:
    """Draw a bar for each set of voters. The full width stands for all of them."""
    rows = []
    for label, count, style in bars:
        width = float(100 * count / voters)
        drawn = Markup(
            '<svg aria-hidden="true"><rect width="100%" height="100%"/>'
            f'<rect width="{width:.2f}%" height="100%"/></svg>'
        )
        said = tag("span", tag("b", amount(count)), f" ({share(count / voters)})")
        rows.append(tag("div", tag("span", label), said, drawn, style=style))
    return tag("figure", rows, style="chart")


def folded(title: str, *content: Content) -> Markup:
    return tag("details", tag("summary", title), content)
