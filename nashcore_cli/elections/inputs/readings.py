"""The readings that a refusal offers. Each is tried first, so that none of them fails.

A doubt names its remedies. Trying one gives an election, an error, or a further doubt with remedies of its
own. The search follows the likeliest first, and adds what `tables/proposals.py` makes of the columns.
"""

import heapq
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.options import GROWING, Options
from nashcore_cli.elections.inputs.tables import cells
from nashcore_cli.elections.inputs.tables.columns import Table
from nashcore_cli.elections.inputs.tables.doubts import names
from nashcore_cli.elections.inputs.tables.proposals import proposals
from nashcore_cli.elections.model import Election
from nashcore_cli.elections.notes import Kind, is_kind
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import Option, Phrase, listed, options_in
from nashcore_cli.reading import Candidate, Reading

OFFERED = 5
MOST_TRIES = 150
DEEPEST = 7  # doubts in a row
FAR = 3.5  # a reading that is so much less likely than the first is not offered
FARTHEST = 7  # and neither is any that is so unlikely

Attempt = Callable[[Options], Election]


def _strain(election: Election) -> float | None:
    """Say how unlike a real election this is, or return None if it is plainly none."""
    approvals, voters = election.approvals, election.voters
    layout = election.layout.name or election.layout.format if election.layout else ""
    if not (election.layout and (election.layout.name or layout == "lists")):
        return 0  # a format with a grammar
    if not any(approvals):
        return None
    strain = 2.0 * (len(approvals) == 1) + 1.5 * (len(election.ballots) == 1) + 5 * (voters == 1)
    strain += not election.ballots[0] and 2 * election.counts[0] > election.total
    strain += sum(is_kind(n, kind) for n in election.notes for kind in (Kind.NO_HEADER, Kind.IGNORED_COLUMNS))
    strain += 1.5 * election.layout.waived
    shapes = Counter(map(names.shape, election.names))
    if layout in ("cell", "choices", "pairs", "lists"):
        several = any(len(ballot) > 1 for ballot in election.ballots)
        if shapes["syntax"] or sum(1 for _ in names.composites(set(election.names), several)) > 1:
            return None
        strain += 3 * all(cells.kind(name) == "mark" for name in election.names)
        lone = approvals.count(1)
        strain += 3 * (voters > 3 and 4 * lone >= 3 * voters and 2 * lone > len(approvals))
        odd = names.unlike(Counter({name: 1 + (votes > 1) for name, votes in zip(election.names, approvals)}))
        strain += 1.5 * bool(shapes["placeholder"]) + min(4, 1.5 * len(odd)) + (layout == "lists")
    return strain


@dataclass
class _Search:
    given: Options
    waiting: list[tuple[float, int, int, Options]] = field(default_factory=list)
    seen: set[frozenset[tuple[str, Any]]] = field(default_factory=set)
    order: Iterator[int] = field(default_factory=count)

    def add(self, cost: float, depth: int, options: Options, more: dict[str, Any]) -> None:
        """Queue these options with further ones, unless that changes what the user gave."""
        fixed = {key: value for key, value in self.given.given.items() if key not in GROWING}
        try:
            wider = options.adding(more)
        except BadInput:
            return
        if fixed.items() <= wider.given.items() and (key := frozenset(wider.given.items())) not in self.seen:
            self.seen.add(key)
            heapq.heappush(self.waiting, (cost, next(self.order), depth, wider))

    def follow(self, doubt: Doubt, cost: float, depth: int, options: Options) -> None:
        for rank, remedy in enumerate(doubt.remedies if depth < DEEPEST else ()):
            self.add(cost + 0.3 + rank, depth + 1, options, remedy)
        if isinstance(doubt.table, Table) and not {
            "layout",
            "columns",
            "approve",
            "voter_column",
            "candidates",
            "blank",
        } & (options.given.keys() - self.given.given.keys()):
            for far, phrase in proposals(doubt.table) if depth < DEEPEST else ():
                self.add(cost + far, depth + 1, options, dict(options_in(phrase)))

    def run(self, attempt: Attempt, tries: int, enough: int) -> list[tuple[float, Options, Election]]:
        """Try the likeliest options. Return the different elections that they give, the likeliest first."""
        found: dict[object, tuple[float, Options, Election]] = {}
        while self.waiting and tries:
            cost, _, depth, options = heapq.heappop(self.waiting)
            best = sorted(cost for cost, _, _ in found.values())
            if cost > min([FARTHEST, *(first + FAR for first in best[:1]), *best[enough - 1 : enough]]):
                break
            tries -= 1
            try:
                election = attempt(options)
            except Doubt as doubt:
                self.follow(doubt, cost, depth, options)
            except BadInput:
                pass
            else:
                for remedy in election.layout.alternatives[:1] if election.layout else ():
                    self.add(cost + 1, depth + 1, options, dict(options_in(remedy)))
                if (strain := _strain(election)) is not None:
                    strain += (len(options.given) - len(self.given.given)) / 3
                    votes = (
                        frozenset(zip(election.names, election.approvals)),
                        election.voters,
                        len(election.ballots),
                    )
                    if votes not in found or cost + strain < found[votes][0]:
                        found[votes] = cost + strain, options, election
        ranked = sorted(found.values(), key=lambda entry: entry[0])
        return [entry for entry in ranked if entry[0] <= min(ranked[0][0] + FAR, FARTHEST)][:enough]


def find(
    doubt: Doubt, given: Options, attempt: Attempt, tries: int, sampled: Attempt | None = None
) -> tuple[Reading, ...]:
    """Return the likeliest readings of a file that raised this doubt under the options `given`.

    The whole file is read at most `tries` times. If it is large, `sampled` reads a part of it, and that picks
    the readings which are worth a try.
    """
    search = _Search(given)
    search.follow(doubt, 0, 0, given)
    if sampled:
        picked, search = search.run(sampled, MOST_TRIES, OFFERED), _Search(given)
        for cost, options, _ in picked:
            search.add(cost, 1, given, {k: v for k, v in options.given.items() if given.given.get(k) != v})
        for rank, remedy in enumerate(doubt.remedies):  # the part may lack what the doubt is about
            search.add(1 + rank, 1, given, remedy)
    return tuple(
        Reading(
            options.given,
            election.voters,
            tuple(map(Candidate, election.candidates, election.names, election.approvals)),
        )
        for _, options, election in search.run(attempt, min(tries, MOST_TRIES), OFFERED)
    )


def refusal(cause: str, readings: tuple[Reading, ...]) -> BadInput:
    """Return the error for users: the cause, and the options of each reading."""
    ways = [listed((Phrase(Option(*pair)) for pair in reading.keywords.items()), " ") for reading in readings]
    error = BadInput(cause + "; give " + listed(ways, ", or ") if ways else cause)
    error.cause, error.readings = cause, readings
    return error
