"""Exact pivoting, and with it the decision of homogeneous systems with strict inequalities.

A *table* has one lane for each constraint. Each of its vectors is an edge from the current vertex: it says
how the slack of every constraint changes as one tight constraint is loosened. All entries are multiples of
one positive denominator, so each is a minor of the constraints (Edmonds).

A *system* asks for x > 0 at which given linear forms are 0, at least 0, or more than 0. Solutions can be
scaled, so "more than 0" may be read as "at least 1". There is then no objective and no slack to maximise:
pivot on violated constraints until there is none, or until no edge can repair one.

Overflow. A 0/1 matrix of order at most 9 has a determinant of at most 144 (the bound of Ehlich and Wojtas).
Every system here has at most 9 variables whose coefficients are 0 or 1, up to the sign of the form, one with
coefficients of at most 9, and right sides 0 or 1. Expanding along those two columns, a denominator is at most
10·9·144 = 12,960 and an entry at most 11 times that. Before its division, a new entry is the product of one
of each, which is below 2³¹. What wraps around in the lanes on the way there cancels.
"""

import numpy as np

from nashcore_cli.audit.vectors import INTS, first, least, load, lowest_bit, store
from nashcore_cli.jit import Array, Scratch, inner

MAX_VARIABLES = 10
GREEDY_PIVOTS = 24  # after these the least-index rule takes over, which cannot cycle

SYSTEM = np.dtype(
    [
        ("table", np.int32, (1 + MAX_VARIABLES, INTS)),  # the slacks at the vertex, then edges 1, 2, …
        ("tight", np.int64, 1 + MAX_VARIABLES),  # the lane that each edge loosens
        ("edges", np.int64),
        ("denominator", np.int64),
    ],
    align=True,
)


@inner
def pivot(table: Array, count: int, edge: int, lane: int, denominator: int) -> int:
    """Make `lane` tight in place of what `edge` loosened. Returns the new denominator, table[edge, lane].

    The division is exact, so it is a shift and a product with the inverse of an odd number modulo 2³².
    """
    shift = lowest_bit(denominator)
    odd = denominator >> shift
    inverse = 3 * odd ^ 2  # right in 5 bits, and each of Newton's steps doubles that
    for step in range(3):  # only the right bits are kept, since numba's scalars must not overflow
        inverse = inverse * (2 - odd * inverse) & (1 << min(10 << step, 32)) - 1
    direction, rate = load(table[edge]), table[edge, lane]
    for other in range(count):
        store(table[other], (load(table[other]) * rate - direction * table[other, lane] >> shift) * inverse)
    store(table[edge], direction)
    return int(rate)


@inner
def violated_lane(slacks: Array, pivots: int) -> int:
    """The constraint to repair next, or -1 if all hold."""
    worst = least(slacks)
    if worst >= 0:
        return -1
    return int(first(slacks == worst) if pivots < GREEDY_PIVOTS else first(slacks < 0))


@inner
def start(system: Scratch, variables: int) -> None:
    """Begin at x = 1, with the constraint x_k ≥ 1 in lane k and edge k + 1."""
    for edge in range(variables + 1):
        store(system.table[edge], load(system.table[edge]) & 0)
    for variable in range(variables):
        system.table[variable + 1, variable] = 1
        system.tight[variable + 1] = variable
    system.edges, system.denominator = variables, 1


@inner
def copy(source: Scratch, system: Scratch) -> None:
    for edge in range(source.edges + 1):
        store(system.table[edge], load(source.table[edge]))
        system.tight[edge] = source.tight[edge]
    system.edges, system.denominator = source.edges, source.denominator


@inner
def impose_equation(system: Scratch, lane: int) -> bool:
    """Hold a lane's slack at 0 from now on. False if earlier equations already fix it."""
    table, last = system.table, system.edges
    for edge in range(last, 0, -1):
        if table[edge, lane] != 0:
            if table[edge, lane] < 0:
                store(table[edge], load(table[edge]) * -1)
            system.denominator = pivot(table, last + 1, edge, lane, system.denominator)
            store(table[edge], load(table[last]))
            system.tight[edge] = system.tight[last]
            system.edges = last - 1
            return True
    return False


@inner
def solvable(system: Scratch) -> bool:
    table, pivots = system.table, 0
    while True:
        lane = violated_lane(load(table[0]), pivots)
        if lane < 0:
            return True
        chosen, best = 0, 0
        for edge in range(1, system.edges + 1):
            rate = table[edge, lane]
            merit = rate if pivots < GREEDY_PIVOTS or rate <= 0 else INTS - system.tight[edge]
            if merit > best:
                chosen, best = edge, merit
        if chosen == 0:
            return False  # this slack is negative here, and no edge raises it
        system.denominator = pivot(table, system.edges + 1, chosen, lane, system.denominator)
        system.tight[chosen] = lane
        pivots += 1
