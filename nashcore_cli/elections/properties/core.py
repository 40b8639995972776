"""Is a given committee in the core? The cheap and exact means come first, the solver's word last."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Literal

from nashcore_cli.elections.exact.claim import Claim, first_deviation
from nashcore_cli.elections.exact.saved import is_droop
from nashcore_cli.elections.inputs.costs import Costs, is_by_cost, wanted_budget
from nashcore_cli.elections.inputs.eligibility import stated_threshold, unapplied
from nashcore_cli.elections.inputs.naming import identify
from nashcore_cli.elections.inputs.parsing.numbers import Quantity
from nashcore_cli.elections.inputs.profiles import ElectionLike, as_election
from nashcore_cli.elections.model import Seats
from nashcore_cli.elections.notes import Kind, listing
from nashcore_cli.elections.results.remarks import cost_notes, eligibility_notes
from nashcore_cli.elections.results.result import Proof, Result
from nashcore_cli.elections.search import cost_weights
from nashcore_cli.elections.search.blocking import greedy_deviation, solver_deviation
from nashcore_cli.elections.search.branching import grow_tree
from nashcore_cli.elections.search.groups import large_group
from nashcore_cli.elections.search.seat_weights import find_weights
from nashcore_cli.elections.search.sparse import Approvals, Deadline, Effort
from nashcore_cli.errors import BadInput, NoVerdict
from nashcore_cli.phrases import option

TREE_SHARE = 0.8  # of the time that is left; CP-SAT gets the rest
SECOND_SEARCH_SECONDS = 5
GROUP_WORK = 1e9  # of the search for a large group
WITHOUT = {"core": "with that threshold, no group blocks", "unknown": "no group was found that does without"}


def _searched(claim: Claim, deviation: Seats | None, proof: Proof) -> Result:
    if deviation is None:
        return Result(claim, "check", "core", proof)
    return Result(
        claim, "check", "blocked", "deviation", blocking_seats=deviation, blockers=claim.blockers(deviation)
    )


def _by_certificate(claim: Claim, approvals: Approvals, deadline: Deadline) -> Result | None:
    if claim.by_cost:
        deviation = large_group(claim, approvals, Effort(GROUP_WORK, deadline.part(0.25)))
        return _searched(claim, deviation, "deviation") if deviation else None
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
    approvals, solver = Approvals.of(claim.election), solver and not claim.by_cost
    checking = deadline.outer if isinstance(deadline, Effort) else deadline  # the search has paid for that
    if result := _by_certificate(claim, approvals, deadline):
        return result
    try:
        deviation, tree = grow_tree(claim, approvals, deadline.part(TREE_SHARE if solver else 1), checking)
        return replace(_searched(claim, deviation, "tree"), tree=tree)
    except NoVerdict as reason:
        cause = str(reason)
    try:
        if solver:
            return _searched(claim, solver_deviation(claim, deadline), "solver")
    except NoVerdict as reason:
        cause = str(reason)
    return Result(claim, "check", "unknown", None, notes=(Kind.NO_VERDICT(cause=cause),))


def _strongest(result: Result, deadline: Deadline) -> Result:
    """Look for a group whose case is harder to dismiss. It needs no project under the source's threshold, and
    no free one that was not funded, since that is often a withdrawn one. With costs, it is large as well.
    """
    claim, election, notes = result.claim, result.election, []
    free = [election.candidates[c] for c, cost in enumerate(claim.costs) if not cost and not claim.is_full(c)]
    low, deviation, strict, outcomes = unapplied(election), result.blocking_seats, claim, {}
    for name, doubtful in (("low", low), ("free", free)):
        narrower = replace(claim, election=strict.election.excluding(doubtful))
        if not set(doubtful) & set(election.members(deviation)):
            strict = narrower
        elif (
            other := decide(narrower, Deadline(min(deadline.left, SECOND_SEARCH_SECONDS)), solver=False)
        ).verdict == "blocked":
            strict, deviation = narrower, other.blocking_seats
        else:
            outcomes[name] = other.verdict
    if claim.budget and not outcomes:
        deviation = (
            large_group(strict, Approvals.of(strict.election), Effort(GROUP_WORK, deadline), deviation)
            or deviation
        )
    chosen = set(election.members(deviation))
    if "low" in outcomes:
        without = WITHOUT[outcomes["low"]]
        used = listing([c for c in low if c in chosen])
        notes.append(
            Kind.RESTS_BELOW_THRESHOLD(projects=used, threshold=stated_threshold(election), without=without)
        )
    if "free" in outcomes:
        notes.append(Kind.RESTS_ON_FREE(projects=listing([c for c in free if c in chosen])))
    return replace(_searched(claim, deviation, "deviation"), notes=tuple(notes))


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
    utility: Literal["count", "cost"] = "count",
) -> Result:
    """Decide whether a committee is in the core. It may come from any rule, and is given by ids or names.

    k defaults to the election's own, else to the committee's size. With `exact`, what would be "core" on a
    solver's word is "unknown". With `costs`, which is True for the source's own or a dict, groups spend their
    share of the budget, and the committee is judged even if it is over the budget. A voter then gains
    by the number of her funded projects, or with `utility="cost"` by their cost.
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
    result = decide(Claim(election, k, seats, droop, money, is_by_cost(utility, bool(money))), deadline)
    if result.verdict == "blocked":
        result = _strongest(result, deadline)
    if exact and result.proof == "solver":
        reason = "only CP-SAT's word says that no group blocks, and an exact proof was demanded"
        result = Result(result.claim, "check", "unknown", None, notes=(Kind.NO_VERDICT(cause=reason),))
    return replace(
        result,
        notes=(*result.notes, *cost_notes(result.claim), *eligibility_notes(result.claim, elected=False)),
    )
