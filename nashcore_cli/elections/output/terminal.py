"""Results of elections as text for a terminal."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from nashcore_cli.elections.model import Election
from nashcore_cli.elections.output.summary import Line, amount, conclusion, describe, heading, lines, percent
from nashcore_cli.elections.output.wording import priced, worth
from nashcore_cli.elections.results.result import Result
from nashcore_cli.text import printable, table

if TYPE_CHECKING:
    from nashcore_cli.elections.rules.fractional.nash import FractionalResult

SHOWN = 12  # ballots
WIDTH = 60


def _cut(text: str) -> str:
    return text if len(text) <= WIDTH else text[: WIDTH - 3] + "..."


def _candidates(chosen: list[Line], costs: dict[str, str]) -> str:
    several = any(line.seats != 1 for line in chosen)
    columns = {
        "candidate": [line.candidate for line in chosen],
        "seats": [amount(line.seats) if several else "" for line in chosen],
        "cost": [costs.get(line.candidate, "") for line in chosen],
        "approvals": [amount(line.approvals) for line in chosen],
        "weight": [line.weight for line in chosen],
        "load/quota": ["" if line.load is None else percent(line.load) for line in chosen],
        "name": ["" if line.name == line.candidate else _cut(line.name) for line in chosen],
    }
    used = [(title, *cells) for title, cells in columns.items() if any(cells)]
    left = [place for place, column in enumerate(used) if column[0] in ("candidate", "name")]
    return table(list(zip(*used)), left) if chosen else "(nobody)"


def _named(election: Election, candidate: str) -> str:
    name = election.names[election.places[candidate]]
    return printable(candidate if name == candidate else f"{candidate} ({_cut(name)})")


def _blocking(result: Result) -> str:
    election = result.election
    largest = sorted(result.blockers, key=lambda ballot: -election.counts[ballot])
    rows = [("voters", "have", "would have", "approve")]
    claim, after = result.claim, result.claim.worth(result.blocking_seats)
    for place in largest[:SHOWN]:
        ballot, voters = election.ballots[place], Fraction(election.counts[place], election.scale)
        approves = _cut(", ".join(election.candidates[c] for c in ballot))
        rows.append(
            (amount(voters), worth(claim, claim.utilities[place]), worth(claim, after[place]), approves)
        )
    more = (
        f"\n... and {len(largest) - SHOWN:,} more ballots; --json lists all" if len(largest) > SHOWN else ""
    )
    deviation = ", ".join(_named(election, candidate) for candidate in result.deviation)
    return f"The group would choose: {deviation}\n{table(rows, [3])}{more}"


def _payments(ballots: list[dict[str, Any]] | None, everything: bool) -> str:
    if ballots is None or (len(ballots) > SHOWN and not everything):
        return "--payments lists each ballot's payments and Lindahl prices."
    rows = [("voters", "ballot", "candidate", "each pays", "Lindahl price")]
    for ballot in ballots:
        label = amount(Fraction(ballot["voters"])), _cut(", ".join(ballot["approves"]) or "-")
        if not ballot["prices"]:
            rows.append((*label, "(set aside)", "", ""))
        for candidate, price in ballot["prices"].items():
            rows.append((*label, candidate, f"{ballot['payments'].get(candidate, 0):.6g}", f"{price:.6g}"))
            label = "", ""
    return table(rows, [1, 2])


def text(result: "Result | FractionalResult", document: dict[str, Any], payments: bool = False) -> str:
    election, everyone = result.election, lines(result)
    head, costs = heading(result.claim) if isinstance(result, Result) else describe(election, result.k), {}
    if isinstance(result, Result) and (claim := result.claim).budget:
        costs = {c: priced(claim, cost) for c, cost in zip(election.candidates, claim.costs)}
    parts = [
        printable(f"{election.source}: {head}"),
        _candidates([line for line in everyone if line.seats], costs),
    ]
    closing = conclusion(result)
    if not isinstance(result, Result):
        parts.append(_payments(document["ballots"], payments))
    elif result.verdict == "blocked":
        parts.append(_blocking(result))
    elif (loser := next((line for line in everyone if not line.seats), None)) and loser.load:
        closing.append(
            f"Closest loser: {_named(election, loser.candidate)}, at {percent(loser.load)} of the quota."
        )
    return "\n\n".join([*parts, "\n".join(map(printable, closing))])
