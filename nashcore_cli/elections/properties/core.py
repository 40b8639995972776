"""Is a given committee in the core? The cheap and exact means come first, the solver's word last."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Literal

from nashcore_cli.elections.exact.claim import Claim, first_deviation
from nashcore_cli.elections.exact.saved import is_droop
from nashcore_cli.elections.inputs.costs import Costs, wanted_budget
from nashcore_cli.elections.inputs.naming import identify
from nashcore_cli.elections.inputs.parsing.numbers import Quantity
from nashcore_cli.elections.inputs.profiles import ElectionLike, as_election
from nashcore_cli.elections.model import Seats
from nashcore_cli.elections.notes import Kind, listing
from nashcore_cli.elections.results.remarks import cost_notes
from nashcore_cli.elections.results.result import Proof, Result
from nashcore_cli.elections.search import cost_weights
from nashcore_cli.elections.search.blocking import greedy_deviation, solver_deviation
from nashcore_cli.elections.search.branching import grow_tree
from nashcore_cli.elections.search.seat_weights import find_weights
from nashcore_cli.elections.search.sparse import Approvals, Deadline
from nashcore_cli.errors import BadInput, NoVerdict
from nashcore_cli.phrases import option

TREE_SHARE = 0.8  # of the time that is left; CP-SAT gets the rest
SECOND_SEARCH_SECONDS = 5


def _searched(claim: Claim, deviation: Seats | None, proof: Proof) -> Result:
    if deviation is None:
        return Result(claim, "check", "core", proof)
    return Result(
        claim, "check", "blocked", "deviation", blocking_seats=deviation, blockers=claim.blockers(deviation)
    )


def _by_certificate(claim: Claim, approvals: Approvals, deadline: Deadline) -> Result | None:
    find = cost_weights.find_weights if claim.budget else find_weights
    if weighted := find(claim, approvals, deadline.part(0.25)):
        return Result(claim, "check", "core", "weights", weighted[0], loads=weighted[1])
    if deviation := greedy_deviation(claim, approvals, deadline.part(0.25)):
        return _searched(claim, deviation, "deviation")
    if claim.budget:
        return None
    from nashcore_cli.elections.search.payment_lp import find_payments

    if paid := find_payments(claim, approvals, deadline.part(0.5)):
        return Result(claim, "check", "core", "payments", payments=paid[0], loads=paid[1])
    with suppress(NoVerdict):  # too large
        return _searched(claim, first_deviation(claim), "enumeration")
    return None


def decide(claim: Claim, deadline: Deadline, *, solver: bool = True) -> Result:
    """Decide whether the claim holds. If the verdict is unknown, the result's only note says why."""
    approvals = Approvals.of(claim.election)
    if result := _by_certificate(claim, approvals, deadline):
        return result
    try:
        deviation, tree = grow_tree(claim, approvals, deadline.part(TREE_SHARE if solver else 1))
        return replace(_searched(claim, deviation, "tree"), tree=tree)
    except NoVerdict as reason:
        cause = str(reason)
    try:
        if solver:
            return _searched(claim, solver_deviation(claim, deadline), "solver")
    except NoVerdict as reason:
        cause = str(reason)
    return Result(claim, "check", "unknown", None, notes=(Kind.NO_VERDICT(cause=cause),))


def _without_free(result: Result, deadline: Deadline) -> Result:
    """If the blocking group needs a free project that was not funded, look for a group that does not. Such a
    project is often a withdrawn one, so the second group makes the stronger case.
    """
    claim = result.claim
    unfunded = [not cost and not claim.is_full(c) for c, cost in enumerate(claim.costs)]
    used = [c for c, x in enumerate(result.blocking_seats) if unfunded[c] and x > claim.seats[c]]
    if not (claim.budget and used):
        return result
    costs = tuple(claim.limit + 1 if barred else cost for cost, barred in zip(claim.costs, unfunded))
    other = decide(replace(claim, budget=replace(claim.budget, costs=costs)), deadline, solver=False)
    if other.verdict == "blocked" and claim.blockers(other.blocking_seats):
        return _searched(claim, other.blocking_seats, "deviation")
    free = listing([claim.election.candidates[c] for c in used])
    return replace(result, notes=(Kind.RESTS_ON_FREE(projects=free),))


def check_committee(
    election: ElectionLike,
    committee: Iterable[object],
    k: int | None = None,
    *,
    quota: Literal["hare", "droop"] = "hare",
    time_limit: float = 60,
    exact: bool = False,
    costs: Costs = False,
    budget: Quantity | None = None,
) -> Result:
    """The verdict on a committee from any rule, given by ids or names.

    k defaults to the election's own, else to the committee's size. With `exact`, what would be "core" on a
    solver's word is "unknown". With `costs`, which is True for the source's own or a dict, groups spend their
    share of the budget, and the committee is judged even if it is over the budget.
    """
    election, droop = as_election(election), is_droop(quota)
    seats = election.seats(identify(election, committee))
    if money := wanted_budget(election, costs, budget, k, droop):
        k = sum(seats)
    elif sum(seats) > (k := election.size(sum(seats) if k is None and election.k is None else k)):
        remedy = option("k")
        if election.projects and election.projects.budget:
            remedy += ", or " + option("costs", True)
        raise BadInput(
            f"{election.source}: the committee has {sum(seats)} members, but k is {k}; give " + remedy
        )
    deadline = Deadline(time_limit)
    result = decide(Claim(election, k, seats, droop, money), deadline)
    result = _without_free(result, Deadline(min(deadline.left, SECOND_SEARCH_SECONDS)))
    if exact and result.proof == "solver":
        reason = "only CP-SAT's word says that no group blocks, and an exact proof was demanded"
        result = Result(result.claim, "check", "unknown", None, notes=(Kind.NO_VERDICT(cause=reason),))
    return replace(result, notes=(*result.notes, *cost_notes(result.claim)))
