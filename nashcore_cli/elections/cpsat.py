"""Running CP-SAT under a deadline, reproducibly, and so that Ctrl-C stops it."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

from ortools.sat.python import cp_model

from nashcore_cli.elections.model import Seats
from nashcore_cli.elections.sparse import Deadline
from nashcore_cli.errors import NoVerdict


def solve(model: Any, seats: list[Any], deadline: Deadline) -> Seats | None:
    """The values of `seats`, or None if the solver says that there are none. Otherwise NoVerdict."""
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
