"""Floor-preserving rounding of a given fractional committee. The problem is NP-complete."""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil, floor
from typing import Any

from ortools.sat.python.cp_model import CpModel, LinearExpr

from nashcore_cli.elections.exact.claim import utilities
from nashcore_cli.elections.inputs.naming import identify
from nashcore_cli.elections.inputs.parsing.numbers import Quantity, rational
from nashcore_cli.elections.inputs.profiles import ElectionLike, as_election
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.search.cpsat import solve
from nashcore_cli.elections.search.sparse import Deadline
from nashcore_cli.errors import BadInput, NoVerdict

FLOAT_SLACK = Fraction(1, 10**8)


def round_floors(
    election: ElectionLike,
    selection: Mapping[Any, Quantity],
    k: int | None = None,
    *,
    time_limit: float = 60,
    exact: bool = False,
) -> tuple[str, ...] | None:
    """Find a committee of k seats that gives each voter at least her utility under `selection`, rounded down.

    A committee is recounted exactly. None rests on CP-SAT's word, so `exact` raises NoVerdict in its place,
    as running out of time does. If `selection` holds floats, a sum within 10⁻⁸ of a whole number counts as
    that number. k defaults to the election's own, else to the selection's size.
    """
    election, deadline = as_election(election), Deadline(time_limit)
    slack = FLOAT_SLACK if any(isinstance(value, float) for value in selection.values()) else Fraction(0)
    amounts = [Fraction(0)] * len(election.candidates)
    for candidate, value in zip(identify(election, selection, "the selection"), selection.values()):
        place = election.places[candidate]
        amounts[place] = rational(value, f"the amount of {quoted(candidate)}", "the selection")
        if amounts[place] > election.capacities[place]:
            raise BadInput(f"the selection: the amount of {quoted(candidate)} exceeds its capacity")
    size = ceil(sum(amounts) - slack)
    k = election.size(size if k is None and election.k is None else k)
    if size > k:
        raise BadInput(f"the selection: its amounts sum to more than k = {k}")
    levels = [floor(sum((amounts[c] for c in ballot), slack)) for ballot in election.ballots]
    model = CpModel()
    # The voters' weights play no part: a sum has at most 10⁴ terms of at most 10⁴, in CP-SAT's safe range.
    chosen = [model.new_int_var(0, min(capacity, k), "") for capacity in election.capacities]
    model.add(LinearExpr.sum(chosen) == k)
    for ballot, level in zip(election.ballots, levels):
        if level:
            model.add(LinearExpr.sum([chosen[c] for c in ballot]) >= level)
    seats = solve(model, chosen, deadline)
    if seats is None and exact:
        raise NoVerdict("only CP-SAT's word says that no committee keeps the floors")
    if seats is None:
        return None
    if sum(seats) != k or any(got < level for got, level in zip(utilities(election, seats), levels)):
        raise NoVerdict("the solver's committee fails the exact recount")
    return election.members(seats)
