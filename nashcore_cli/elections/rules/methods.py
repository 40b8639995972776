"""One entry to the methods that elect a whole committee."""

from dataclasses import replace
from typing import Literal

from nashcore_cli.elections.exact.saved import is_droop
from nashcore_cli.elections.inputs.costs import Costs, wanted_budget
from nashcore_cli.elections.inputs.parsing.numbers import Quantity
from nashcore_cli.elections.inputs.profiles import ElectionLike, as_election
from nashcore_cli.elections.model import Budget, Election, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.elections.results.remarks import cost_notes, eligibility_notes, unspent_notes
from nashcore_cli.elections.results.result import Result
from nashcore_cli.elections.rules.budget import elect_within
from nashcore_cli.elections.rules.by_votes import compared
from nashcore_cli.elections.rules.droop import elect_droop
from nashcore_cli.elections.rules.payments import elect_payments
from nashcore_cli.elections.rules.ties import with_ties
from nashcore_cli.elections.rules.weak import elect_weak
from nashcore_cli.elections.search.sparse import Deadline
from nashcore_cli.errors import BadInput, NoVerdict

SEARCH_SHARE = 0.5  # of the time limit; the rule of payments gets the rest


def by_weights(election: Election, k: int, droop: bool, budget: Budget | None, deadline: Deadline) -> Result:
    """Search by weights, and go on with the rule of payments if that gives up or takes too long."""
    part = deadline.part(SEARCH_SHARE)
    try:
        if budget:
            return elect_within(election, budget, part)
        return (elect_droop if droop else elect_weak)(election, k, part)
    except NoVerdict:
        if not deadline.left:
            raise
    result = elect_payments(election, k, deadline, droop=droop, budget=budget)
    return replace(result, notes=(Kind.FELL_BACK(), *result.notes))


def elect(
    election: ElectionLike,
    k: int | None = None,
    *,
    method: Literal["weak", "payments", "rounding"] = "weak",
    time_limit: float = 600,
    quota: Literal["hare", "droop"] = "hare",
    costs: Costs = False,
    budget: Quantity | None = None,
) -> Result:
    """Elect a core committee of exactly k seats, with a certificate that has passed the exact check.

    With `costs`, which is True for the source's own or a dict, elect an outcome within the budget instead.
    Such a committee always exists, and this raises NoVerdict only if time runs out.
    """
    election, droop = as_election(election), is_droop(quota)
    if method not in ("weak", "payments", "rounding"):
        raise BadInput(f"the method {quoted(method)} is not one of 'weak', 'payments' and 'rounding'")
    money, deadline = wanted_budget(election, costs, budget, k, droop), Deadline(time_limit)
    k = 0 if money else election.size(k)
    if k > sum(election.eligible):
        raise BadInput(
            f"{election.source}: k is {k}, but the exclusions leave {sum(election.eligible)} seats"
        )
    if method == "rounding":
        from nashcore_cli.elections.rules.rounding.eight_voters import elect_rounding

        if money or droop or election.excluded:
            raise BadInput("the method 'rounding' takes neither costs nor the Droop quota, and no exclusions")
        result = with_ties(elect_rounding, election, k, deadline)
    elif method == "payments":
        result = elect_payments(election, k, deadline, droop=droop, budget=money)
    else:
        result = by_weights(election, k, droop, money, deadline)
        result = compared(result, deadline) if money else result
    claim = result.claim
    return replace(
        result,
        notes=(
            *result.notes,
            *unspent_notes(claim),
            *cost_notes(claim),
            *eligibility_notes(claim, elected=True),
        ),
    )
