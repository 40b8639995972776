"""A point of the open region {f ∈ (0,1)ᵈ : Σf = κ, h ≤ Af < h + 1}, or a vector that shows there is none."""

from collections.abc import Container, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from nashcore_cli.check import margins
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector
from nashcore_cli.explain.question import Point, Question
from nashcore_cli.explain.simplex import Inequality, direction, equal, maximise


def open_point(
    question: Question, above: Container[int] = (), further: Sequence[Inequality] = ()
) -> Point | None:
    """A point with δ_i > 0 for the voters in `above` that meets the `further` inequalities, if any does.

    It maximises the common slack ε of all strict inequalities, which is the last variable.
    """
    columns = question.columns
    inequalities = equal([1] * columns + [0], question.budget)
    for column in range(columns):
        unit = [int(k == column) for k in range(columns)]
        inequalities += [([*unit, 1], 1), ([*(-entry for entry in unit), 1], 0)]
    for voter, (row, level) in enumerate(zip(question.grid(), question.floor)):
        inequalities += [([*row, 1], level + 1), ([*(-entry for entry in row), int(voter in above)], -level)]
    inequalities += [([*row, 0], limit) for row, limit in further]
    best = maximise([0] * columns + [1], inequalities)
    return best[:-1] if best is not None and best[-1] > 0 else None


class Separator(NamedTuple):
    """Weights y on the voters for which the floor demands more of y·Af than any f supplies."""

    weights: Vector
    loads: Vector  # Aᵀy
    demand: int  # y·h, less 1 for each unit of negative weight, where Af < h + 1 is used
    supply: int  # top_κ(Aᵀy)


def as_separator(question: Question, matrix: Matrix, weights: Vector) -> Separator | None:
    """With c = 0 the checker's bound is an upper bound on 0. If it excludes 0, the region has no point."""
    mu = margins.multiplier(matrix, question.budget, question.floor, weights, 1)
    if margins.sign(0, iter([margins.bound([0] * question.rows, mu, 1)])) < 1:
        return None
    loads = question.loads(weights)
    demand = sum(y * (level + (y < 0)) for y, level in zip(weights, question.floor))
    return Separator(weights, loads, demand, sum(sorted(loads)[-question.budget :]))


def _proposals(question: Question) -> Iterator[Vector]:
    """Groups of voters, which are easiest to check by hand, and then Motzkin's alternative."""
    rows, columns = question.rows, question.columns
    for size in range(1, rows + 1):
        for group in combinations(range(rows), size):
            for sign in (1, -1):
                yield tuple(sign * (voter in group) for voter in range(rows))
    # The variables are y⁺, y⁻, t⁺, t⁻, u and v, with Aᵀy - t = u - v. Then top_κ(Aᵀy) ≤ κt + Σu.
    inequalities: list[Inequality] = []
    for column, entries in enumerate(zip(*question.grid())):
        unit = [int(k == column) for k in range(columns)]
        inequalities += equal([*entries, *(-a for a in entries), -1, 1, *(-a for a in unit), *unit], 0)
    levels = [-level for level in question.floor] + [level + 1 for level in question.floor]
    inequalities.append(([*levels, question.budget, -question.budget, *[1] * columns, *[0] * columns], 0))
    inequalities.append(([0] * rows + [-1] * rows + [0, 0] + [-1] * 2 * columns, -1))
    if best := maximise([-1] * (2 * rows + 2 + 2 * columns), inequalities):
        yield direction([up - down for up, down in zip(best[:rows], best[rows:])])


def find_separator(question: Question, matrix: Matrix) -> Separator | None:
    return next(filter(None, (as_separator(question, matrix, y) for y in _proposals(question))), None)
