"""Proposes the multiplier μ that shows a region to be empty."""

from fractions import Fraction
from math import lcm

from ortools.linear_solver import pywraplp

from exporter.messages import Empty, Question

LARGEST_DENOMINATOR = 10_000


def propose_empty(question: Question) -> Empty:
    """Maximise the distance t from the open sides of the region, and read μ off the dual values.

    The region is empty if t ≤ 0. If it is not, the answer is a false claim, which the checker refuses.
    """
    solver = pywraplp.Solver.CreateSolver("GLOP")
    solver.SetSolverSpecificParametersAsString("use_preprocessing: false use_scaling: false")
    infinity = solver.infinity()

    def constrain(low: float, high: float, terms: list[pywraplp.Variable], slope: int) -> pywraplp.Constraint:
        constraint = solver.Constraint(low, high)
        for term in terms:
            constraint.SetCoefficient(term, 1)
        constraint.SetCoefficient(distance, slope)
        return constraint

    distance = solver.NumVar(-infinity, infinity, "")
    point = [solver.NumVar(-infinity, infinity, "") for _ in question.supports]
    constrain(question.budget, question.budget, point, 0)
    for share in point:
        constrain(0, infinity, [share], -1)
        constrain(-infinity, 1, [share], 1)
    sides = []
    for voter, level in enumerate(question.floor):
        ballot = [share for share, mask in zip(point, question.supports) if mask >> voter & 1]
        sides.append((constrain(level, infinity, ballot, 0), constrain(-infinity, level + 1, ballot, 1)))
    solver.Objective().SetCoefficient(distance, 1)
    solver.Objective().SetMaximization()
    if solver.Solve() != pywraplp.Solver.OPTIMAL:
        return Empty(())
    duals = [-below.dual_value() - above.dual_value() for below, above in sides]
    mu = [Fraction(dual).limit_denominator(LARGEST_DENOMINATOR) for dual in duals]
    scale = lcm(*(entry.denominator for entry in mu))
    return Empty(tuple(int(entry * scale) for entry in mu))
