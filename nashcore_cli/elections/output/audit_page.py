"""A page for an official who knows no voting theory. It answers four questions in turn: was any group
short-changed, how badly, which projects did it want, and what would a fair outcome change?
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from nashcore_cli import __version__
from nashcore_cli.elections.exact.claim import Claim, utilities
from nashcore_cli.elections.notes import Kind, Note
from nashcore_cli.elections.output.page_parts import Bar, chart, figures, folded, projects, share, table
from nashcore_cli.elections.output.summary import PROOFS, amount, other_size
from nashcore_cli.elections.output.wording import ignored_costs, other_budget, priced, spending, worth
from nashcore_cli.elections.results.remarks import all_notes
from nashcore_cli.elections.results.result import Result
from nashcore_cli.markup import Content, document, isolated, tag

SHOWN = 10  # ballots
LISTED = 5  # projects, before the others are folded
VERDICTS = {
    "core": ("No. No group of voters was short-changed.", "verdict"),
    "blocked": ("Yes. A group of voters was short-changed.", "verdict failed"),
    "unknown": ("We could not tell in the time that was allowed.", "verdict open"),
}
FAIRNESS = {
    "core": "",
    "blocked": " It is fair if voters count their funded projects, but not if they add up the costs. By that"
    " measure there may be no fair outcome at all.",
    "unknown": " It is fair if voters count their funded projects. We could not tell whether it is fair if"
    " they add up the costs.",
}
_BELOW = (
    "Take care: this rests on {projects}, with fewer votes than the local threshold of {threshold};"
    " {without}."
)


class _Words(NamedTuple):
    whole: str
    things: str
    given: str
    more: str


def _words(claim: Claim) -> _Words:
    if not claim.budget:
        return _Words("seats", "candidates", "elected", "more of the candidates they voted for")
    more = (
        "more money spent on projects they voted for"
        if claim.by_cost
        else "more of the projects they voted for"
    )
    return _Words("budget", "projects", "funded", more)


def _empty_handed(claim: Claim, ballots: Iterable[int]) -> Fraction:
    """Count the voters of these ballots who voted for something, and get none of it."""
    election = claim.election
    got = utilities(election, claim.seats)
    return Fraction(
        sum(election.counts[b] for b in ballots if election.ballots[b] and not got[b]), election.scale
    )


def _answer(result: Result) -> Iterator[Content]:
    claim, (whole, things, _, more) = result.claim, _words(result.claim)
    verdict, style = VERDICTS[result.verdict]
    each = f", which comes to {priced(claim, claim.limit / claim.election.voters)}" if claim.budget else ""
    said = [
        f"Every voter has an equal share of the {whole}{each}. A group is short-changed if its members'"
        " shares"
        f" together could pay for a list of {things} that gives every one of them {more}."
    ]
    if claim.droop:
        said.append(
            "The test is the stricter one, known as Droop's: shares count as if there were one more seat."
        )
    if result.verdict == "core":
        said.append(
            "That was proved for every possible group."
            if result.exact
            else "A solver says so, but gave no proof that could be checked."
        )
    for note in result.notes:
        if isinstance(note, Note) and note.kind is Kind.RESTS_BELOW_THRESHOLD:
            said.append(_BELOW.format(**note.facts))
    said += filter(
        None,
        [other_budget(claim) if claim.budget else other_size(claim.election, claim.k), *ignored_costs(claim)],
    )
    yield tag("h2", "Was any group short-changed?")
    yield tag("div", tag("h2", verdict), [tag("p", isolated(line.strip())) for line in said], style=style)


def _group(result: Result) -> Iterator[Content]:
    election, claim, (whole, things, given, more) = result.election, result.claim, _words(result.claim)
    voters, part = result.blocking_voters, result.blocking_voters / election.voters
    yield tag("h2", "How badly?")
    yield figures(
        [
            (amount(voters), "voters are in the group"),
            (share(part), "of all voters"),
            (priced(claim, part * (claim.limit + claim.droop)), f"is their share of the {whole}"),
            (
                priced(claim, claim.cost(result.blocking_seats)),
                f"is what their {things} {'cost' if claim.budget else 'take'}",
            ),
            (amount(_empty_handed(claim, result.blockers)), "of them got nothing that they voted for"),
        ]
    )
    yield tag(
        "p",
        f"These {amount(voters)} of the {amount(election.voters)} voters are known only by their ballots."
        " They are"
        " one such group that our search found, and need not be the largest.",
    )
    yield tag("h2", f"Which {things}?")
    yield tag(
        "p",
        "The group could pay for this list by itself. With it alone, in place of the whole outcome, every"
        f" member would have {more}.",
    )
    new = sum(max(0, x - y) for x, y in zip(result.blocking_seats, claim.seats))
    yield tag(
        "p", f"{things.capitalize()} on the list: {sum(result.blocking_seats)}. Of those, not {given}: {new}."
    )
    yield projects(claim, result.blocking_seats, f"Was it {given}?", LISTED)


def _instead(result: Result) -> Iterator[Content]:
    from nashcore_cli.elections.rules.alternative import alternative
    from nashcore_cli.elections.rules.by_votes import preferences

    election, claim, (_, things, given, more) = result.election, result.claim, _words(result.claim)
    yield tag("h2", f"What would a fair outcome {'fund' if claim.budget else 'be'} instead?")
    if not (found := alternative(claim)):
        yield tag("p", "Time ran out before one was found.")
        return
    other, everyone = found.claim, range(len(election.ballots))
    fair = (
        "Here is one outcome that short-changes no group; there may be others."
        if found.verdict == "core"
        else "Here is one other outcome." + FAIRNESS[found.verdict]
    )
    cost = f" It costs {priced(other, other.cost(other.seats))}." if claim.budget else ""
    kept = sum(map(min, claim.seats, other.seats))
    yield tag(
        "p", fair, isolated(cost), f" It keeps {kept} of the {sum(claim.seats)} {things} that were {given}."
    )
    yield tag("p", f"Popular {things} may give way to less popular ones whose voters got little or nothing.")
    for title, after, before in (("It adds", other, claim), ("It leaves out", claim, other)):
        if any(change := tuple(max(0, a - b) for a, b in zip(after.seats, before.seats))):
            yield tag("h3", f"{title} {sum(change)}"), projects(claim, change, shown=LISTED)
    gain, loss = preferences(claim, other)
    yield tag("h3", "Who would gain, and who would lose?")
    yield tag("p", f"A voter gains if they would have {more}, and loses if the reverse holds.")
    yield chart(
        [
            Bar("Voters who gain", gain, "gain"),
            Bar("No change", election.voters - gain - loss),
            Bar("Voters who lose", loss, "loss"),
        ],
        election.voters,
    )
    now, then = (amount(_empty_handed(outcome, everyone)) for outcome in (claim, other))
    yield tag(
        "p", f"Among all voters, {now} got nothing that they voted for. With the other outcome, {then} would."
    )


def _ballots(result: Result) -> Content:
    election, claim = result.election, result.claim
    after, rows = claim.worth(result.blocking_seats), list[list[Content]]()
    for place in sorted(result.blockers, key=lambda ballot: -election.counts[ballot])[:SHOWN]:
        names = tag("ul", [tag("li", isolated(election.names[c])) for c in election.ballots[place]])
        voters = amount(Fraction(election.counts[place], election.scale))
        rows.append(
            [
                names,
                voters,
                isolated(worth(claim, claim.utilities[place])),
                isolated(worth(claim, after[place])),
            ]
        )
    more = f"These are the most common of {len(result.blockers):,} different ballots."
    return folded(
        "How the members of the group voted",
        table(["Voted for", "Voters", "Get now", "Would get"], rows),
        tag("p", more, style="soft") if len(result.blockers) > SHOWN else "",
    )


def _background(result: Result) -> Iterator[Content]:
    election, claim, (_, things, given, _) = result.election, result.claim, _words(result.claim)
    yield tag("h2", "About the audited outcome" if result.method == "check" else "About this outcome")
    yield tag("p", isolated(spending(claim))) if claim.budget else ""
    if election.projects and election.projects.comment:
        yield tag("p", "The file says: ", isolated(election.projects.comment))
    yield [tag("p", "Note: ", isolated(note), ".", style="soft") for note in all_notes(result)]
    others = tuple(int(not x) for x in claim.seats)
    for title, seats in ((f"that are {given}", claim.seats), (f"that are not {given}", others)):
        if any(seats):
            shown = tag("h3", f"The {things} {title}"), projects(claim, seats)
            yield (
                shown
                if result.method != "check" and seats is claim.seats
                else folded(f"The {things} {title} ({sum(map(bool, seats))})", shown[1])
            )
    if result.verdict == "blocked":
        yield _ballots(result)


def _parts(result: Result, source: str) -> Iterator[Content]:
    election, claim, elected = result.election, result.claim, result.method != "check"
    size = f"a budget of {priced(claim, claim.limit)}" if claim.budget else priced(claim, claim.k)
    yield tag("h1", "An outcome that is fair to every group" if elected else "An audit of the outcome")
    counts = (
        f"{amount(election.voters)} voters, {len(election.candidates):,} {_words(claim).things}, and {size}"
    )
    yield tag("p", isolated(source), ": ", isolated(counts), style="soft")
    if elected:
        yield tag(
            "p", "nashcore computed this outcome from the ballots. It need not be the one that was funded."
        )
    yield from _answer(result)
    if result.verdict == "blocked":
        yield from _group(result)
        yield from _instead(result)
    yield from _background(result)
    proof = f" Proof: {PROOFS[result.proof]}." if result.proof in PROOFS else ""
    yield tag(
        "footer",
        f"For specialists: an outcome that short-changes no group is in the core.{proof} nashcore"
        f" {__version__}."
        f" SHA-256 of the ballots: {election.digest}. This page is not the certificate. The option --out"
        " saves that, and nashcore verify checks it.",
    )


def audit_page(result: Result) -> str:
    source = Path(result.election.source).name
    return document(
        f"{'Audit of' if result.method == 'check' else 'Outcome for'} {source}", _parts(result, source)
    )
