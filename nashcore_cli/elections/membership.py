"""Is a given committee in the core? The cheap and exact means come first, the solver's word last."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Literal

from nashcore_cli.elections.blocking import greedy_deviation, solver_deviation
from nashcore_cli.elections.exact.claim import Claim, first_deviation
from nashcore_cli.elections.model import Seats, quoted
from nashcore_cli.elections.naming import identify
from nashcore_cli.elections.profiles import ElectionLike, as_election
from nashcore_cli.elections.result import Proof, Result
from nashcore_cli.elections.sparse import Approvals, Deadline
from nashcore_cli.elections.weak import find_weights
from nashcore_cli.errors import BadInput, NoVerdict


def _searched(claim: Claim, deviation: Seats | None, proof: Proof) -> Result:
    if deviation is None:
        return Result(claim, "check", "core", proof)
    return Result(
        claim, "check", "blocked", "deviation", blocking_seats=deviation, blockers=claim.blockers(deviation)
    )


def _decide(claim: Claim, deadline: Deadline) -> Result:
    approvals = Approvals.of(claim.election)
    if weighted := find_weights(claim, approvals, deadline.part(0.25)):
        return Result(claim, "check", "core", "weights", weighted[0], loads=weighted[1])
    if deviation := greedy_deviation(claim, approvals, deadline.part(0.25)):
        return _searched(claim, deviation, "deviation")
    from nashcore_cli.elections.payments import find_payments

    if paid := find_payments(claim, approvals, deadline.part(0.5)):
        return Result(claim, "check", "core", "payments", payments=paid[0], loads=paid[1])
    with suppress(NoVerdict):  # too large
        return _searched(claim, first_deviation(claim), "enumeration")
    try:
        return _searched(claim, solver_deviation(claim, deadline), "solver")
    except NoVerdict as reason:
        return Result(claim, "check", "unknown", None, notes=(str(reason),))


def check_committee(
    election: ElectionLike,
    committee: Iterable[object],
    k: int | None = None,
    *,
    quota: Literal["hare", "droop"] = "hare",
    time_limit: float = 60,
    exact: bool = False,
) -> Result:
    """The verdict on a committee from any rule, given by ids or names.

    k defaults to the election's own, else to the committee's size. With `exact`, what would be "core" on a
    solver's word is "unknown".
    """
    election = as_election(election)
    if quota not in ("hare", "droop"):
        raise BadInput(f"the quota {quoted(quota)} is neither 'hare' nor 'droop'")
    seats = election.seats(identify(election, committee))
    k = election.size(sum(seats) if k is None and election.k is None else k)
    if sum(seats) > k:
        raise BadInput(f"{election.source}: the committee has {sum(seats)} members, but k is {k}; give -k")
    result = _decide(Claim(election, k, seats, quota == "droop"), Deadline(time_limit))
    if exact and result.proof == "solver":
        reason = "only CP-SAT's word says that no group blocks, and an exact proof was demanded"
        return Result(result.claim, "check", "unknown", None, notes=(reason,))
    return result
