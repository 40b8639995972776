"""The reduction for elections where Assumption 1 fails.

The assumption says that every group S approves more than k·|S|/n seats in all. A group that does not is
given all that it approves and set aside, and the rest is solved with the remaining seats (the paper's
Lemma "Reduction when Assumption 1 fails"). An empty ballot is such a group.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import compress

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from nashcore_cli.elections.model import Election
from nashcore_cli.elections.notes import Kind
from nashcore_cli.elections.search.sparse import Approvals, Flags, coarse_counts
from nashcore_cli.errors import NoVerdict


@dataclass(frozen=True)
class Step:
    """A group that was set aside, and the candidates that it was given."""

    voters: Fraction
    candidates: tuple[str, ...]


class Residual:
    """What is left of an election. It starts as the whole."""

    def __init__(self, election: Election, k: int) -> None:
        self.election, self.approvals = election, Approvals.of(election)
        self.k, self.total = k, election.total
        self.ballots = np.ones(len(election.ballots), bool)
        self.granted = np.zeros(len(election.candidates), bool)
        self.steps: list[Step] = []

    def within(self, candidates: Flags) -> Flags:
        """The remaining ballots that approve only these candidates and the granted ones."""
        inside: Flags = self.ballots & (self.approvals.utilities(~(candidates | self.granted)) == 0)
        return inside

    def grant(self, candidates: Flags) -> bool:
        """Set aside the voters who want nothing but these, if an exact count shows that they afford them."""
        candidates = candidates & ~self.granted
        group, seats = self.within(candidates), int(self.approvals.capacities[candidates].sum())
        weight = sum(compress(self.election.counts, group.tolist()))
        if not weight or seats * self.total > self.k * weight:
            return False
        self.ballots, self.granted = self.ballots & ~group, self.granted | candidates
        self.k, self.total = self.k - seats, self.total - weight
        ids = tuple(compress(self.election.candidates, candidates.tolist()))
        self.steps.append(Step(Fraction(weight, self.election.scale), ids))
        return True

    @property
    def candidates(self) -> Flags:
        """Those not granted that a remaining voter approves."""
        wanted: Flags = ~self.granted & (self.approvals.support(self.ballots) > 0)
        return wanted

    def notes(self) -> tuple[str, ...]:
        if not self.steps:
            return ()
        voters, seats = sum(step.voters for step in self.steps), self.approvals.capacities[self.granted].sum()
        return (Kind.REDUCTION(voters=float(voters), seats=int(seats), rest=self.k),)


def _suspects(residual: Residual) -> Flags:
    """Narrow down the candidates that the most violating group can approve. Each of them must have a quota of
    supporters within that group.
    """
    approvals, kept = residual.approvals, residual.candidates
    price = approvals.capacities * (residual.total / residual.election.total / residual.k)
    while True:
        enough = kept & (approvals.support(residual.within(kept)) >= price * (1 - 1e-9))
        if (enough == kept).all():
            return kept
        kept = enough


def _violating(residual: Residual) -> Flags:
    """The candidates of the largest group that maximises k·|S| - n·(seats approved), by a minimum cut."""
    suspects = _suspects(residual)
    if not suspects.any():
        return suspects
    group = residual.within(suspects)
    arcs = residual.approvals.matrix[group][:, suspects].tocoo()
    capacities = residual.approvals.capacities[suspects]
    # The capacities at the source, and those at the sink, each sum to less than 2⁶².
    counts, total = coarse_counts(
        residual.election, residual.total, (1 << 60) // int(capacities.sum() + residual.k)
    )
    money = np.array(list(compress(counts, group.tolist())), np.int64) * residual.k
    source, sink, candidates = 0, 1, 2 + np.arange(len(capacities))
    ballots = 2 + len(capacities) + np.arange(len(money))
    flow = SimpleMaxFlow()
    flow.add_arcs_with_capacity(np.full(len(money), source), ballots, money)
    flow.add_arcs_with_capacity(ballots[arcs.row], candidates[arcs.col], money[arcs.row] + 1)
    flow.add_arcs_with_capacity(candidates, np.full(len(capacities), sink), capacities * total)
    if flow.solve(source, sink) != flow.OPTIMAL:
        raise NoVerdict(f"{residual.election.source}: the max-flow solver failed")
    suspects[suspects.nonzero()] = ~np.isin(candidates, flow.get_sink_side_min_cut())
    return suspects


def reduce(election: Election, k: int) -> Residual:
    """Set groups aside until Assumption 1 holds, or no voter is left."""
    residual = Residual(election, k)
    while residual.total and residual.grant(_violating(residual)):
        pass
    return residual
