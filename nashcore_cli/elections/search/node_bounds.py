"""One node of the tree in floats, and the search for weights that close it. `exact/tree.py` has the terms."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nashcore_cli.elections.exact.tree import MAX_WEIGHT
from nashcore_cli.elections.search.sparse import Flags, Floats, Integers

SLACK = 1e-9  # far above the error of the floats: a node that is closer than this is left open
SWEEPS = 12
STEP = 2.0  # the power of price/load by which a weight moves
PATIENCE = 1.5  # a node is left open if so many times the last gain, kept up, would not close it


@dataclass(frozen=True)
class Case:
    """A node of the tree, as arrays. Money is measured in shares of the electorate. `approves` has a row for
    each undecided candidate and a column for each hopeful ballot.
    """

    chosen: tuple[int, ...]  # the seats that are in, beyond the root's
    surplus: float  # the joined voters, less the price of those seats
    joined: bool  # some voter has
    candidates: Integers
    seats: Integers
    prices: Floats
    weights: Floats  # the parent's best
    approves: Flags
    needs: Integers | Floats
    shares: Floats
    values: Floats | None = None  # with utility by cost: the candidates' costs, in the unit of `needs`
    coin: float = 1.0  # and the smallest amount of money, in that unit

    def settled(self) -> "Case":
        """Drop the ballots that have joined or never can, and the candidates that have no seat left."""
        joining, rows = self.needs <= 0, self.seats > 0
        worth = self.seats if self.values is None else self.seats * self.values
        hopeful = ~joining & (self.needs <= worth @ self.approves)
        return Case(
            self.chosen,
            self.surplus + self.shares[joining].sum(),
            self.joined or bool(joining.any()),
            self.candidates[rows],
            self.seats[rows],
            self.prices[rows],
            self.weights[rows],
            self.approves[rows].compress(hopeful, axis=1),
            self.needs[hopeful],
            self.shares[hopeful],
            None if self.values is None else self.values[rows],
            self.coin,
        )


class Bound(NamedTuple):
    value: float
    weights: Floats  # whole numbers
    loads: Floats


def _loads_by_cost(case: Case, values: Floats, weights: Floats) -> Floats:
    order = np.argsort(weights)
    ascending, seats = weights[order], case.seats[order]
    # The exact check gives a voter the need of one coin more than she has, and not of a whole unit more.
    needs = np.maximum(case.needs - 1 + case.coin, np.nextafter(case.needs - 1, np.inf))
    sizes = np.minimum(values[order, None], needs)
    sizes *= case.approves[order]
    counted = (sizes * seats[:, None]).cumsum(axis=0)
    last = np.minimum((counted < needs).sum(axis=0), len(order) - 1)
    caps = ascending[last]
    sizes *= np.minimum(ascending[:, None], caps)
    found = np.empty(len(order))
    found[order] = sizes @ (case.shares / np.maximum(seats @ sizes - (counted[-1] - needs) * caps, needs))
    return found


def loads(case: Case, weights: Floats) -> Floats:
    """For each candidate, the sum of its supporters' parts."""
    if case.values is not None:
        return _loads_by_cost(case, case.values, weights)
    order = np.argsort(weights)
    approves, ascending, seats = case.approves[order], weights[order], case.seats[order]
    # A ballot has at most 10⁴ · 10⁴ seats, which 32 bits hold.
    counted = (approves * seats.astype(np.int32)[:, None]).cumsum(axis=0, dtype=np.int32)
    caps = ascending[(counted < case.needs.astype(np.int32)).sum(axis=0, dtype=np.int32)]
    capped = np.minimum(ascending[:, None], caps)
    capped *= approves
    smallest = seats @ capped - (counted[-1] - case.needs) * caps
    found = np.empty(len(order))
    found[order] = capped @ (case.shares / smallest)
    return found


def best_bound(case: Case) -> Bound:
    """Look for weights that close the node. Each sweep lowers the weights of overloaded candidates and raises
    the others. It stops once the gains are too small to close the node.
    """
    weights, best = case.weights, Bound(np.inf, case.weights, case.prices)
    for sweep in range(SWEEPS):
        whole = np.ceil(weights / weights.max() * (MAX_WEIGHT // 16))
        found = loads(case, whole) * (1 + SLACK)
        value = case.surplus + float(case.seats @ np.maximum(found - case.prices, 0))
        gain = best.value - value
        if gain > 0:
            best = Bound(value, whole, found)
        if is_closed(case, best) or (sweep > 1 and gain * (SWEEPS - sweep) * PATIENCE < best.value):
            break
        ratio = (case.prices / np.maximum(found, case.prices / 2)).clip(0.25)
        weights = whole * ratio**STEP
        weights = np.minimum(weights, whole[found > case.prices].max(initial=1) * 4)
    return best


def is_closed(case: Case, bound: Bound) -> bool:
    """Say whether the bound closes the node. With no seat in and nobody joined the bound cannot fall below 0,
    so there every load must stay under its price.
    """
    return bound.value < -SLACK if case.chosen or case.joined else bool((bound.loads < case.prices).all())
