"""One entry to the methods that elect a whole committee."""

from dataclasses import replace
from typing import Literal

from nashcore_cli.elections.exact.saved import is_droop
from nashcore_cli.elections.inputs.costs import Costs, wanted_budget
from nashcore_cli.elections.inputs.parsing.numbers import Quantity
from nashcore_cli.elections.inputs.profiles import ElectionLike, as_election
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.results.remarks import cost_notes
from nashcore_cli.elections.results.result import Result
from nashcore_cli.elections.rules.budget import elect_within
from nashcore_cli.elections.rules.droop import elect_droop
from nashcore_cli.elections.rules.ties import with_ties
from nashcore_cli.elections.rules.weak import elect_weak
from nashcore_cli.elections.search.sparse import Deadline
from nashcore_cli.errors import BadInput


def elect(
    election: ElectionLike,
    k: int | None = None,
    *,
    method: Literal["weak", "rounding"] = "weak",
    time_limit: float = 600,
    quota: Literal["hare", "droop"] = "hare",
    costs: Costs = False,
    budget: Quantity | None = None,
) -> Result:
    """A core committee of exactly k seats whose certificate has passed the exact check, or NoVerdict.

    With `costs`, which is True for the source's own or a dict, it is an outcome within the budget instead.
    """
    election, droop = as_election(election), is_droop(quota)
    if method not in ("weak", "rounding"):
        raise BadInput(f"the method {quoted(method)} is neither 'weak' nor 'rounding'")
    money, deadline = wanted_budget(election, costs, budget, k, droop), Deadline(time_limit)
    if method == "rounding":
        from nashcore_cli.elections.rules.rounding.eight_voters import elect_rounding

        if money or droop:
            raise BadInput("the method 'rounding' takes neither costs nor the Droop quota")
        result = with_ties(elect_rounding, election, election.size(k), deadline)
    elif money:
        result = elect_within(election, money, deadline)
    else:
        result = (elect_droop if droop else elect_weak)(election, election.size(k), deadline)
    return replace(result, notes=(*result.notes, *cost_notes(result.claim)))
