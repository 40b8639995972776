"""An election as floating-point arrays, for the searches. Nothing here decides anything."""

import time
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.model import Election
from nashcore_cli.errors import BadInput

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


class Deadline:
    def __init__(self, seconds: float) -> None:
        if not seconds >= 0:
            raise BadInput(f"the time limit {seconds} is not a number of seconds")
        self._end = time.monotonic() + min(seconds, 1e9)

    @property
    def left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    def part(self, share: float) -> "Deadline":
        return Deadline(self.left * share)

    def spend(self, work: float) -> None:
        """Searches report their work here, in units of about a nanosecond. Only an `Effort` counts it."""


class Effort(Deadline):
    """A bound on work, which does not depend on the machine. The user's own deadline still applies."""

    def __init__(self, work: float, outer: Deadline) -> None:
        self.work, self.outer = work, outer

    @property
    def left(self) -> float:
        return self.outer.left if self.work > 0 else 0.0

    def part(self, share: float) -> "Effort":
        return Effort(self.work * share, self)

    def spend(self, work: float) -> None:
        self.work -= work
        self.outer.spend(work)


@dataclass(frozen=True)
class Approvals:
    matrix: Any  # sparse, distinct ballots by candidates
    shares: Floats  # each ballot's part of the total weight
    capacities: Integers  # 0 for a candidate who is excluded

    @staticmethod
    def of(election: Election) -> "Approvals":
        # The file size limit keeps the number of approvals far below 2³¹; scipy widens larger indices.
        starts = np.cumsum([0, *map(len, election.ballots)])
        places = np.fromiter(chain.from_iterable(election.ballots), np.int32, starts[-1])
        shape = len(election.ballots), len(election.candidates)
        matrix = csr_array((np.ones(len(places)), places, starts), shape)
        shares = np.array(election.counts, float) / float(election.total)
        return Approvals(matrix, shares, np.array(election.eligible))

    @property
    def work(self) -> int:
        """The work of going through the approvals there and back."""
        return int(60_000 + 4 * self.matrix.nnz + 10 * len(self.shares))

    def utilities(self, values: NDArray[Any]) -> Floats:
        """For each ballot, the sum of its candidates' values."""
        result: Floats = self.matrix @ values.astype(float)
        return result

    def support(self, values: NDArray[Any] | float) -> Floats:
        """For each candidate, the sum of its supporters' values, each times the ballot's share. An
        excluded candidate has no support.
        """
        result: Floats = ((self.shares * values) @ self.matrix) * (self.capacities > 0)
        return result

    def restricted(self, ballots: Flags, candidates: Flags) -> "Approvals":
        matrix = self.matrix if ballots.all() and candidates.all() else self.matrix[ballots][:, candidates]
        return Approvals(
            matrix, self.shares[ballots] / self.shares[ballots].sum(), self.capacities[candidates]
        )


def prices(claim: Claim) -> Floats:
    """For each candidate, the share of the electorate that pays for one seat."""
    return np.array([cost / (claim.limit + claim.droop) for cost in claim.costs])


def coarse_counts(election: Election, total: int, limit: int) -> tuple[list[int], int]:
    """The counts rounded up and a total rounded down, in a unit that brings the total within the limit.

    A group that affords something still does. Below the limit, nothing changes.
    """
    unit = -(-total // limit)
    return [-(-count // unit) for count in election.counts], total // unit
