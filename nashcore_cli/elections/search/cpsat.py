"""Running CP-SAT under a deadline, reproducibly, and so that Ctrl-C stops it.

Its presolve can call a feasible model infeasible once coefficients pass about 2³¹ (or-tools issues 5293 and
5274). Every model goes through `solve`, which refuses those that come near.
"""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

from ortools.sat.python import cp_model

from nashcore_cli.elections.model import Seats
from nashcore_cli.elections.search.sparse import Deadline
from nashcore_cli.errors import NoVerdict

MAX_SUM = 1 << 28  # bounds the absolute values of a constraint's terms, added up


def largest_sum(model: Any) -> int:
    """The most that the terms of one constraint can add up to. All our constraints are linear."""
    reach = [max(1, *map(abs, variable.domain)) for variable in model.proto.variables]
    sums = (
        sum(abs(factor) * reach[variable] for variable, factor in zip(row.linear.vars, row.linear.coeffs))
        for row in model.proto.constraints
    )
    return max(sums, default=0)


def solve(model: Any, seats: list[Any], deadline: Deadline) -> Seats | None:
    """Return the values of `seats` in a solution, or None if the solver says that there is none. Raise
    NoVerdict if it does not know.
    """
    if largest_sum(model) > MAX_SUM:
        raise NoVerdict("the model's numbers are past the range in which CP-SAT is reliable")
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = deadline.left
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as thread:  # the main thread stays free to take the signal
        running = thread.submit(solver.solve, model)
        try:
            status = running.result()
        finally:
            while not running.done():
                solver.stop_search()
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return tuple(solver.value(variable) for variable in seats)
    if status == cp_model.INFEASIBLE:
        return None
    raise NoVerdict("time ran out" if status == cp_model.UNKNOWN else "CP-SAT refused the model")
