"""From the committees that a local search proposes to the first one that is proved to be in the core."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.model import Election, Seats
from nashcore_cli.elections.properties.core import decide
from nashcore_cli.elections.results.result import Result
from nashcore_cli.elections.rules.ties import Order, tie_notes
from nashcore_cli.elections.search.sparse import Deadline, Effort, Floats
from nashcore_cli.errors import NoVerdict

MAX_DECIDED = 50  # committees without weights that go through all the steps of `check`
DECIDING_WORK = 2e9  # for each of them


class Proposal(NamedTuple):
    claim: Claim
    weights: Floats | None  # if the search saw some that may prove it


def _decided(claims: list[Claim], deadline: Deadline) -> Result | None:
    for claim in claims[:MAX_DECIDED]:
        result = decide(claim, Effort(DECIDING_WORK, deadline), solver=False)
        if result.verdict == "core":
            return replace(result, method="weak")
    return None


def first_proved(
    election: Election,
    proposals: Callable[[Order], Iterator[Proposal]],
    prove: Callable[[Proposal], Result | None],
    deadline: Deadline,
    nothing: str,
) -> Result:
    """Return the first proposal that weights prove to be in the core, or else the first that has another
    exact proof. If there is none, raise NoVerdict, which says that `nothing` was found.
    """

    def search(order: Order, known: Result | None = None) -> Result | None:
        unproved: dict[Seats, Claim] = {}
        for proposal in proposals(order):
            seats = proposal.claim.seats
            if known and seats == known.claim.seats:
                return known
            if seats in unproved and proposal.weights is None:
                continue
            if result := prove(proposal):
                return result
            unproved[seats] = proposal.claim
        return _decided(list(unproved.values()), deadline)

    order = Order()
    if (result := search(order)) is None:
        cause = "" if deadline.left else " before time ran out"
        raise NoVerdict(f"{election.source}: {nothing} was found{cause}")

    def again(other: Order) -> Seats | None:
        found = search(other, result)
        return found.claim.seats if found else None

    return replace(result, notes=tie_notes(result.claim, order, again))
