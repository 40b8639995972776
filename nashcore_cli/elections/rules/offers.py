"""The plan of the rule of payments: what each voter offers to each winner, and the two moves that change it.

A voter's *reserve* r solves Σ min(offer, r) + r = her money. Her reserve *without* a winner leaves that offer
out, and caps the *useful* part of it. Voters with equal ballots move together.

The same code runs in floats, where a voter has 1, and in Python's integers, where she has many coins.
"""

from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nashcore_cli.elections.model import Election
from nashcore_cli.elections.search.sparse import Approvals, Integers

Amounts = NDArray[Any]


class Winner(NamedTuple):
    candidate: int
    rows: Integers  # its supporters' ballots
    slots: Integers  # where each of them keeps its offer


class Plan:
    def __init__(self, election: Election, approvals: Approvals, coins: int | None) -> None:
        self.whole, self.money = coins is not None, coins or 1.0
        kind: Any = object if self.whole else float
        self.matrix, by_candidate = approvals.matrix, approvals.matrix.tocsc()
        self.supporters = np.split(by_candidate.indices, by_candidate.indptr[1:-1])
        self.counts = np.array(election.counts, kind)
        self.offers = np.zeros((len(self.counts), 1), kind)
        self.taken = np.zeros(self.offers.shape, bool)
        self.reserves = np.full(len(self.counts), self.money, kind)
        self.winners: dict[int, Winner] = {}
        self.seats = np.zeros(len(self.supporters), np.int64)
        self._numbers = count()

    def _divided(self, amounts: Amounts, divisor: Any) -> Amounts:
        return amounts // divisor if self.whole else amounts / divisor  # type: ignore[no-any-return]

    def _reserves(self, offers: Amounts) -> Amounts:
        """Solve for each row's reserve. Paying its j smallest offers in full gives a lower bound, and the
        largest of those is exact.
        """
        width = offers.shape[1]
        left = self.money - np.sort(offers, axis=1).cumsum(axis=1)
        found: Amounts = self._divided(left, np.arange(width, 0, -1).astype(offers.dtype)).max(axis=1)
        return np.maximum(found, self._divided(np.array([self.money], offers.dtype), width + 1))

    def _offer(self, winner: Winner, amounts: Amounts | int) -> None:
        self.offers[winner.rows, winner.slots] = amounts
        self.reserves[winner.rows] = self._reserves(self.offers[winner.rows])

    def supports(self) -> Amounts:
        """For each candidate, the reserves of its supporters."""
        held = self.counts * self.reserves
        if self.whole:
            return np.array([held[rows].sum() for rows in self.supporters], object)
        return np.asarray(held @ self.matrix)

    def add(self, candidate: int, high: Any) -> None:
        """Give the candidate a seat. The offers are its supporters' reserves, scaled down to add up to
        `high`.
        """
        rows = self.supporters[candidate]
        if self.taken[rows].all(axis=1).any():
            self.offers, self.taken = (
                np.hstack([part, np.zeros((len(part), 1), part.dtype)]) for part in (self.offers, self.taken)
            )
        winner = self.winners[next(self._numbers)] = Winner(candidate, rows, self.taken[rows].argmin(axis=1))
        self.taken[rows, winner.slots] = True
        self.seats[candidate] += 1
        reserves = self.reserves[rows]
        self._offer(winner, self._divided(reserves * high, reserves @ self.counts[rows]))

    def limit(self, highs: Amounts) -> None:
        """Scale down the offers to each winner whose load is above its candidate's entry."""
        for winner in self.winners.values():
            offers = self.offers[winner.rows, winner.slots]
            if (load := offers @ self.counts[winner.rows]) > highs[winner.candidate]:
                self._offer(winner, self._divided(offers * highs[winner.candidate], load))

    def payments(self, winner: Winner) -> Amounts:
        paid: Amounts = np.minimum(self.offers[winner.rows, winner.slots], self.reserves[winner.rows])
        return paid

    def review(self, number: int, low: Any, middle: Any, high: Any) -> bool:
        """If a winner's useful offers add up to less than `low`, raise them or drop it. Say whether that was
        so.
        """
        winner = self.winners[number]
        counts = self.counts[winner.rows]
        if self.payments(winner) @ counts >= low:  # a payment is never more than the useful offer
            return False
        others = self.offers[winner.rows]
        others[np.arange(len(others)), winner.slots] = 0
        without = self._reserves(others)
        useful = np.minimum(self.offers[winner.rows, winner.slots], without)
        if (offered := useful @ counts) >= low:
            return False
        if (possible := without @ counts) < middle:
            del self.winners[number]
            self.taken[winner.rows, winner.slots] = False
            self.seats[winner.candidate] -= 1
            self._offer(winner, 0)
        else:
            self._offer(
                winner,
                useful
                + self._divided((without - useful) * (min(high, possible) - offered), possible - offered),
            )
        return True

    def by_candidate(self) -> Iterator[tuple[int, Integers, Amounts]]:
        """Yield each winning candidate with its supporters, and what each pays for all its seats together."""
        totals: dict[int, Amounts] = {}
        for winner in self.winners.values():
            totals[winner.candidate] = totals.get(winner.candidate, 0) + self.payments(winner)
        return ((candidate, self.supporters[candidate], totals[candidate]) for candidate in sorted(totals))
