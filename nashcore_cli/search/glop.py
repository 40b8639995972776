"""GLOP proposes the multiplier μ that gives the best bound on c·δ over one region."""

from fractions import Fraction
from math import lcm, sqrt

from ortools.linear_solver import pywraplp

from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector, bits

# For integer c, the best μ has as its denominator a 0/1 determinant of order at most 9, so at most 144.
LARGEST_DENOMINATOR = 500
_UNRELATED = [
    sqrt(prime) % 1 + 1 for prime in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61)
]
_INWARD, _OUTWARD = 1e-5, 1e-7


class MultiplierProposer:
    """Maximises c·δ over the region, and reads μ off the dual values.

    The open bounds are moved inward a little and the closed ones outward by much less, all by unrelated
    amounts. Among equally good μ that favours one with a strict bound, and makes the choice unique, so that
    it does not depend on the solver's path.
    """

    def __init__(self, matrix: Matrix, budget: int, floor: Vector) -> None:
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString(
            "use_preprocessing: false use_scaling: false primal_feasibility_tolerance: 1e-11"
        )
        shifts = _UNRELATED[len(floor) :]
        point = [solver.NumVar(_INWARD * s, 1 - _INWARD * s * s, "") for s in shifts[: matrix.columns]]
        self._surplus = [solver.NumVar(-_OUTWARD * s, 1 - _INWARD * s, "") for s in _UNRELATED[: len(floor)]]
        self._rows = [solver.Constraint(-level, -level) for level in floor]  # δ - Af = -h
        total = solver.Constraint(budget, budget)
        for constraint, surplus in zip(self._rows, self._surplus):
            constraint.SetCoefficient(surplus, 1)
        for variable, support in zip(point, matrix.supports):
            total.SetCoefficient(variable, 1)
            for constraint, entry in zip(self._rows, bits(support, matrix.rows)):
                if entry:
                    constraint.SetCoefficient(variable, -1)
        solver.Objective().SetMaximization()

    def propose(self, weights: list[int], scale: int) -> tuple[Vector, int] | None:
        """Numerators and a denominator for c = weights/scale; None if the solver gives up."""
        objective = self._solver.Objective()
        for surplus, weight in zip(self._surplus, weights):
            objective.SetCoefficient(surplus, weight)
        if self._solver.Solve() != pywraplp.Solver.OPTIMAL:
            return None
        duals = [
            Fraction(row.dual_value()).limit_denominator(LARGEST_DENOMINATOR) / scale for row in self._rows
        ]
        denominator = lcm(*(dual.denominator for dual in duals))
        numerators = tuple(int(dual * denominator) for dual in duals)
        return (numerators, denominator) if max(denominator, *map(abs, numerators)) < 1 << 63 else None
