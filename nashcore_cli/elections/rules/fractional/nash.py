"""The fractional Nash core, with its payments and prices. The result is numerical, never exact."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from nashcore_cli.elections.inputs.profiles import ElectionLike, as_election
from nashcore_cli.elections.model import Election
from nashcore_cli.elections.rules.fractional import interior
from nashcore_cli.elections.rules.fractional.interior import Residuals
from nashcore_cli.elections.rules.fractional.reduction import Residual, Step, reduce
from nashcore_cli.elections.search.sparse import Deadline, Floats
from nashcore_cli.errors import BadInput, NoVerdict

TOLERANCE = 1e-8
MAX_CANDIDATES = 2000  # with supporters; the method holds a dense square matrix over them


@dataclass(frozen=True, eq=False)
class FractionalResult:
    """A fractional committee. `selection` gives each candidate's seats, and `weights` its Nash-core weight.

    `payments` and `prices` have a row for each distinct ballot, and `residuals` says how well the conditions
    hold. If a group could afford all that it approves, `reduction` tells of it. Its candidates are then fully
    selected and have the weight 0, and payments, prices and residuals are those of the remaining election.
    """

    residual: Residual = field(repr=False)
    k: int
    weights: dict[str, float]
    selection: dict[str, float]

    @property
    def election(self) -> Election:
        return self.residual.election

    @property
    def reduction(self) -> list[Step]:
        return self.residual.steps

    @property
    def notes(self) -> tuple[str, ...]:
        return self.residual.notes()

    @cached_property
    def arrays(self) -> tuple[Floats, Floats]:
        """w and x, in the order of `election.candidates`."""
        return np.array(list(self.weights.values())), np.array(list(self.selection.values()))

    @cached_property
    def residuals(self) -> Residuals:
        left = self.residual
        if not left.total:
            return Residuals(0.0, 0.0, 0.0)
        weights, selection = (values[~left.granted] for values in self.arrays)
        return interior.residuals(
            left.approvals.restricted(left.ballots, ~left.granted), left.k, weights, selection
        )

    @cached_property
    def rates(self) -> Floats:
        """1/φ_v for each distinct ballot, and 0 for those set aside."""
        levels = self.residual.approvals.utilities(self.arrays[0] * self.arrays[1])
        return np.divide(1, levels, out=np.zeros(len(levels)), where=self.residual.ballots)

    @property
    def seats_per_voter(self) -> float:
        """k/n in the remaining election."""
        left = self.residual
        return left.k * self.election.scale / left.total if left.total else 0.0

    @property
    def loads(self) -> Floats:
        """Each candidate's Lindahl prices summed over the voters: 1 if it is selected, else at most 1."""
        voters = float(self.election.voters)
        return self.arrays[0] * self.residual.approvals.support(self.rates) * voters * self.seats_per_voter

    def _by_ballot(self, factors: Floats) -> Any:
        matrix = self.residual.approvals.matrix.copy()
        matrix.data = np.repeat(self.rates, np.diff(matrix.indptr)) * factors[matrix.indices]
        matrix.eliminate_zeros()
        return matrix

    @property
    def payments(self) -> Any:
        """p_vc = w_c·x_c/φ_v, as a scipy sparse array with a row for each of `election.ballots`."""
        return self._by_ballot(self.arrays[0] * self.arrays[1])

    @property
    def prices(self) -> Any:
        """The Lindahl prices q_vc = (k/n)·w_c/φ_v, laid out like `payments`."""
        return self._by_ballot(self.arrays[0] * self.seats_per_voter)


def elect_fractional(
    election: ElectionLike, k: int | None = None, *, time_limit: float = 600
) -> FractionalResult:
    """Find a fractional committee in the Nash core, with residuals of at most 10⁻⁸, or raise NoVerdict."""
    election, deadline = as_election(election), Deadline(time_limit)
    if election.excluded:
        raise BadInput("the method 'fractional' takes no exclusions")
    k = election.size(k)
    left = reduce(election, k)
    weights, selection = 1.0 - left.granted, 1.0 * left.granted * left.approvals.capacities
    if left.total:
        wanted = left.candidates
        if wanted.sum() > MAX_CANDIDATES:
            raise BadInput(
                f"{election.source}: this method takes at most {MAX_CANDIDATES:,} approved candidates"
            )
        rest = left.approvals.restricted(left.ballots, wanted)
        with np.errstate(all="ignore"):  # a run that goes astray shows in its residuals
            weights[wanted], selection[wanted] = interior.solve(rest, left.k, deadline)
    by_id = (dict(zip(election.candidates, values.tolist())) for values in (weights, selection))
    result = FractionalResult(left, k, *by_id)
    if not all(value <= TOLERANCE for value in result.residuals):
        cause = "the solver stalled" if deadline.left else "time ran out"
        raise NoVerdict(f"{election.source}: {cause} before the residuals were within {TOLERANCE:g}")
    return result
