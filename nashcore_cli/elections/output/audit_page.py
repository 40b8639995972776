"""A page for readers who do not know the mathematics: is this outcome fair, and if not, to whom?"""

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from nashcore_cli import __version__
from nashcore_cli.elections.model import Seats
from nashcore_cli.elections.output.summary import amount, conclusion, heading
from nashcore_cli.elections.output.wording import priced
from nashcore_cli.elections.results.remarks import all_notes
from nashcore_cli.elections.results.result import Result
from nashcore_cli.markup import Content, Markup, document, isolated, tag

SHOWN = 10  # ballots
VERDICTS = {
    "core": ("No group of voters is short-changed", "verdict"),
    "blocked": ("A group of voters gets less than its share can pay for", "verdict failed"),
    "unknown": ("The question is still open", "verdict open"),
}


def _table(header: list[str], rows: list[list[Content]]) -> Markup:
    """On a narrow screen each row is a card, and each figure carries its heading."""
    body = [
        tag("tr", tag("th", name), [tag("td", cell, label=label) for label, cell in zip(header[1:], cells)])
        for name, *cells in rows
    ]
    head = tag("thead", tag("tr", [tag("th", label) for label in header]))
    return tag("table", head, tag("tbody", body), style="cards")


def _projects(result: Result, seats: Seats, status: bool = False) -> Markup:
    election, claim = result.election, result.claim
    rows: list[list[Content]] = []
    for c in sorted((c for c, x in enumerate(seats) if x), key=lambda c: -election.approvals[c]):
        name, candidate = election.names[c], election.candidates[c]
        label = (
            isolated(name),
            f" × {seats[c]}" if seats[c] > 1 else "",
            tag("small", isolated("" if name == candidate else candidate)),
        )
        cost = [isolated(priced(claim, claim.costs[c] * seats[c]))] if claim.budget else []
        chosen = ["yes" if claim.seats[c] else "no"] if status else []
        rows.append([label, *cost, amount(election.approvals[c]), *chosen])
    first = ["Project", "Cost"] if claim.budget else ["Candidate"]
    return _table([*first, "Votes", *(["In the outcome"] if status else [])], rows)


def _group(result: Result) -> Iterator[Content]:
    election, claim = result.election, result.claim
    part = result.blocking_voters / election.voters
    share, cost = (
        priced(claim, part * (claim.limit + claim.droop)),
        priced(claim, claim.cost(result.blocking_seats)),
    )
    yield tag("h2", "The group, and what it would choose")
    yield tag(
        "p",
        f"The group has {amount(result.blocking_voters)} of the {amount(election.voters)} voters,"
        f" which is {float(part):.1%}. Its share comes to ",
        tag("b", isolated(share)),
        ". For ",
        tag("b", isolated(cost)),
        " it could have the following, and each of its members would get more of what they voted for.",
    )
    yield _projects(result, result.blocking_seats, status=True)
    yield tag("h2", "How its members voted")
    rows: list[list[Content]] = []
    for place in sorted(result.blockers, key=lambda ballot: -election.counts[ballot])[:SHOWN]:
        ballot, voters = election.ballots[place], Fraction(election.counts[place], election.scale)
        names = tag("ul", [tag("li", isolated(election.names[c])) for c in ballot])
        after = sum(result.blocking_seats[c] for c in ballot)
        rows.append([names, amount(voters), str(claim.utilities[place]), str(after)])
    yield _table(["Voted for", "Voters", "Get now", "Would get"], rows)
    if len(result.blockers) > SHOWN:
        yield tag(
            "p", f"These are the most common of {len(result.blockers):,} different ballots.", style="soft"
        )


def _parts(result: Result, source: str) -> Iterator[Content]:
    election, claim = result.election, result.claim
    verdict, style = VERDICTS[result.verdict]
    elected = result.method != "check"
    yield tag(
        "h1", "An outcome that is fair to every group" if elected else "Is the outcome fair to every group?"
    )
    yield tag("p", isolated(source), ": ", isolated(heading(claim)), style="soft")
    yield tag(
        "div", tag("h2", verdict), [tag("p", isolated(line)) for line in conclusion(result)], style=style
    )
    if elected:
        yield tag(
            "p", "nashcore computed this outcome from the ballots. It need not be the one that was funded."
        )
    for note in all_notes(result):
        yield tag("p", "Note: ", isolated(note), ".", style="soft")
    yield tag(
        "p",
        f"The test gives every voter an equal share of the {'budget' if claim.budget else 'seats'}. A group"
        " blocks the outcome if its shares together pay for a list on which each member finds more of what"
        " they voted for than in the outcome. An outcome that no group blocks is in the core. Groups are"
        " known by their ballots alone. Local rules, such as a least number of votes, play no part.",
    )
    if result.verdict == "blocked":
        yield from _group(result)
    others = tuple(int(not x) for x in claim.seats)
    for title, seats in (("In the outcome", claim.seats), ("Not in the outcome", others)):
        if any(seats):
            yield tag("h2", title), _projects(result, seats)
    yield tag(
        "footer",
        f"nashcore {__version__}. SHA-256 of the ballots: {election.digest}. This page is not the"
        " certificate: save that with --out, and check it with nashcore verify.",
    )


def audit_page(result: Result) -> str:
    source = Path(result.election.source).name
    return document(
        f"{'Audit of' if result.method == 'check' else 'Outcome for'} {source}", _parts(result, source)
    )
