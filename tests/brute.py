"""Slow, obvious twins of the fast routines. They follow the paper's definitions."""

from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product

import numpy as np
from flint import fmpq_mat
from ortools.linear_solver import pywraplp

TOLERANCE = 1e-7  # a positive common slack is a ratio of small minors, far above this


def masks(text):
    """Columns in the paper's notation, like "123 145", as masks."""
    return tuple(sum(1 << int(voter) - 1 for voter in column) for column in text.split())


def grid(supports, rows):
    return [[support >> voter & 1 for support in supports] for voter in range(rows)]


def utilities(supports, rows, point):
    return [sum(a * f for a, f in zip(row, point)) for row in grid(supports, rows)]


def price_vertices(supports, rows):
    """The basic solutions of Aᵀα = 1 with α ≥ 0. There are none unless A has full rank."""
    matrix, vertices = grid(supports, rows), set()
    for basis in combinations(range(rows), len(supports)):
        square = fmpq_mat([matrix[voter] for voter in basis]).transpose()
        if square.det() != 0:
            solution = dict(zip(basis, square.solve(fmpq_mat([[1]] * len(supports))).entries()))
            if min(solution.values()) >= 0:
                vertices.add(tuple(Fraction(str(solution.get(voter, 0))) for voter in range(rows)))
    return vertices


def admissible(supports, rows):
    if any(a & b == a for a, b in permutations(supports, 2)):
        return False
    vertices = price_vertices(supports, rows)
    priced = [
        any(v[voter] for v in vertices) or not any(row) for voter, row in enumerate(grid(supports, rows))
    ]
    return bool(vertices) and all(priced)


@cache
def _relabellings(rows):
    bits = np.arange(1 << rows)[:, None] >> np.arange(rows) & 1
    return np.array([bits @ (1 << np.array(order)) for order in permutations(range(rows))])


def canonical(supports, rows):
    """The least of all relabellings."""
    images = np.sort(_relabellings(rows)[:, list(supports)], axis=1)
    return tuple(images[np.lexsort(images.T[::-1])[0]].tolist())


@cache
def matrices(rows, columns):
    if columns == 0:
        return {()}
    grown = {
        canonical((*parent, new), rows)
        for parent in matrices(rows, columns - 1)
        for new in range(1, 1 << rows)
        if all(new & old not in (new, old) for old in parent)
    }
    return {supports for supports in grown if admissible(supports, rows)}


def committee_utilities(supports, rows, budget):
    chosen = combinations(range(len(supports)), budget)
    return {
        sum(1 << j for j in members): utilities(supports, rows, [j in members for j in range(len(supports))])
        for members in chosen
    }


def implementable(reached, floor):
    return any(all(u >= h for u, h in zip(utility, floor)) for utility in reached)


def usable(reached, floor):
    lowered = [[h - (j == i) for j, h in enumerate(floor)] for i in range(len(floor))]
    return [i for i, lower in enumerate(lowered) if floor[i] > 0 and implementable(reached, lower)]


class Slack:
    """The largest ε with ε ≤ f ≤ 1 - ε, Σf = κ and h ≤ Af ≤ h + 1 - ε, by a general solver."""

    def __init__(self, supports, rows, budget):
        self.solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        self.point = [solver.NumVar(0, 1, "") for _ in supports]
        self.slack = solver.NumVar(-10, 1, "")
        solver.Add(sum(self.point) == budget)
        for f in self.point:
            solver.Add(f >= self.slack)
            solver.Add(f <= 1 - self.slack)
        loads = utilities(supports, rows, self.point)
        self.lower = [solver.Add(load + 0 * self.slack >= 0) for load in loads]
        self.upper = [solver.Add(load + self.slack <= 1) for load in loads]
        solver.Maximize(self.slack)

    def positive(self, floor, above=()):
        for voter, level in enumerate(floor):
            self.lower[voter].SetLb(level)
            self.lower[voter].SetCoefficient(self.slack, -int(voter in above))
            self.upper[voter].SetUb(level + 1)
        return self.solver.Solve() == pywraplp.Solver.OPTIMAL and self.slack.solution_value() > TOLERANCE


def regions(supports, rows):
    """{(κ, h): unresolved} for every nonimplementable floor with a nonempty open region."""
    found = {}
    for budget in range(2, len(supports) - 1):
        reached = list(committee_utilities(supports, rows, budget).values())
        ranges = [range(min(column), max(min(column) + 1, max(column))) for column in zip(*reached)]
        floors = np.array(list(product(*ranges)))
        beyond = ~(np.array(reached)[:, None] >= floors).all(axis=2).any(axis=0)
        possible = floors.sum(axis=1) <= max(map(sum, reached))
        for group in product((0, 1), repeat=rows):  # no group gets more than its best committee gives it
            left = np.flatnonzero(beyond & possible)
            possible[left] = floors[left] @ group <= (np.array(reached) @ group).max()
        slack = Slack(supports, rows, budget)
        for floor in map(tuple, floors[beyond & possible].tolist()):
            if slack.positive(floor):
                found[budget, floor] = slack.positive(floor, usable(reached, floor))
    return found


def threshold(rows, budget, size, deficit):
    """The infimum that λ stands for, over many committee sizes and their limit."""
    shares = [(seats, seats * size // rows + deficit) for seats in range(budget, 200)]
    return min([Fraction(1, size)] + [Fraction(seats, rows * share) for seats, share in shares if share > 0])


def rounding_works(supports, rows, budget, floor, voter, committee, prices, point):
    """The paper's criterion for one committee, at one pair (α, f)."""
    shares = utilities(supports, rows, point)
    reached = utilities(supports, rows, [committee >> j & 1 for j in range(len(supports))])
    if Fraction(budget, rows) * (1 - prices[voter]) <= prices[voter] * (shares[voter] - floor[voter]):
        return False
    for size in range(2, rows + 1):
        saturated = [
            j for j in range(rows) if prices[j] > _threshold(rows, budget, size, floor[j] - reached[j])
        ]
        for members in combinations(saturated, size):
            if voter in members and sum(prices[j] * (reached[j] + 1 - shares[j]) for j in members) <= 0:
                return False
    return True


_threshold = cache(threshold)
