"""Whether the order of the candidates decided an election.

A search makes each choice through an `Order`, which records the ties. If one of them may have mattered, the
search runs again with ties broken the other way, and in a small election also with a tied loser first or a
tied winner last. Only a committee that then differs earns a note.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Literal

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.model import Election, Seats
from nashcore_cli.elections.notes import Kind, listing
from nashcore_cli.elections.results.result import Result
from nashcore_cli.elections.search.sparse import Deadline, Floats, Integers
from nashcore_cli.errors import NoVerdict

TOLERANCE = 1e-12  # values this close, in proportion, are equal but for rounding
MAX_MOVED = 12  # candidates that are moved, each for one more search
SMALL = 2_000  # distinct ballots times candidates


class Order:
    """Picks among tied values the `earlier` or the `later` candidate, or by default as the floats fall.

    `moved` gives some candidates another place in the order.
    """

    def __init__(
        self, favours: Literal["earlier", "later"] | None = None, moved: dict[int, int] | None = None
    ) -> None:
        self.favours, self.moved = favours, moved or {}
        self.ties: set[bytes] = set()  # each a mask of candidates
        self.rounded = False  # rounding, and not the order, broke some tie

    def _pick(self, values: Floats, found: int, end: int) -> int:
        """Choose among the values that tie with the one at `found`. `end` is 0 when the best is picked and -1
        when the worst is, so that it always points to the choice that favours the earlier candidate.
        """
        tied = np.abs(values - values[found]) <= abs(values[found]) * TOLERANCE
        places = np.flatnonzero(tied)
        if len(places) > 1:
            self.ties.add(np.packbits(tied).tobytes())
            self.rounded |= found != places[end]
        if self.moved:
            places = np.array(sorted(map(int, places), key=lambda c: self.moved.get(c, c)))
        return int(found if self.favours is None else places[end if self.favours == "earlier" else -1 - end])

    def best(self, values: Floats) -> int:
        return self._pick(values, int(values.argmax()), 0)

    def worst(self, values: Floats) -> int:
        return self._pick(values, len(values) - 1 - int(values[::-1].argmin()), -1)

    def groups(self) -> Iterable[Integers]:
        return (np.flatnonzero(np.unpackbits(np.frombuffer(mask, np.uint8))) for mask in self.ties)


def tie_note(claim: Claim, other: Seats, groups: Iterable[Integers] = ()) -> tuple[str, ...]:
    """Write the note for a committee that becomes `other` in another order of the candidates. It names those
    whose seats differ, and those who were tied with them.
    """
    seats, ids = np.array(claim.seats), claim.election.candidates
    change = seats - np.array(other)
    if not change.any():
        return ()
    tied = change != 0
    for group in groups:
        if change[group].min() < 0 < change[group].max():
            tied[group] = True
    won = (change > 0) | ((change == 0) & (seats == np.array(claim.election.capacities)))
    sides = [listing([ids[c] for c in np.flatnonzero(tied & side)]) or "none" for side in (won, ~won)]
    return (Kind.DECISIVE_TIE(won=sides[0], lost=sides[1]),)


def tie_notes(claim: Claim, order: Order, again: Callable[[Order], Seats | None]) -> tuple[str, ...]:
    """Return a note if ties decided the committee. `order` recorded the ties of the search that found it, and
    `again` repeats that search in another order.
    """
    seats, capacities = np.array(claim.seats), np.array(claim.election.eligible)
    split = [g for g in order.groups() if seats[g].any() and (seats[g] < capacities[g]).any()]
    if not split:
        return ()
    others = [Order("later"), Order("earlier")][: 1 + order.rounded]
    if len(claim.election.ballots) * len(seats) <= SMALL:
        tied = sorted({int(c) for group in split for c in group})[:MAX_MOVED]
        others += [Order("earlier", {c: len(seats) if seats[c] == capacities[c] else -1}) for c in tied]
    for other in others:
        if (found := again(other)) and found != claim.seats:
            return tie_note(claim, found, order.groups())
    return ()


def with_ties(
    method: Callable[[Election, int, Deadline], Result], election: Election, k: int, deadline: Deadline
) -> Result:
    """Run a method that takes no `Order`. It runs a second time with the candidates reversed, and a different
    committee earns a note.
    """
    result, last = method(election, k, deadline), len(election.candidates) - 1
    mirrored = (tuple(last - c for c in reversed(ballot)) for ballot in election.ballots)
    ballots, counts = zip(*sorted(zip(mirrored, election.counts)))
    candidates = election.candidates[::-1], election.names[::-1], election.capacities[::-1]
    try:
        other = method(Election(*candidates, ballots, counts, election.scale), k, deadline)
    except NoVerdict:
        return result
    return replace(result, notes=(*result.notes, *tie_note(result.claim, other.claim.seats[::-1])))
