"""What a core outcome would do in place of one that is blocked."""

from dataclasses import replace
from typing import NamedTuple

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.properties.core import decide
from nashcore_cli.elections.results.result import Verdict
from nashcore_cli.elections.rules.by_votes import WORK, compared
from nashcore_cli.elections.rules.methods import by_weights
from nashcore_cli.elections.search.sparse import Deadline, Effort
from nashcore_cli.errors import NoVerdict

SECONDS = 60


class Alternative(NamedTuple):
    claim: Claim  # the audit's question, about the other outcome
    verdict: (
        Verdict  # on that claim. With utility by cost it need not be "core", since that core can be empty
    )


def alternative(claim: Claim) -> Alternative | None:
    """Return the outcome that `elect` gives for the same question, or None if time runs out."""
    election, deadline = claim.election, Deadline(SECONDS)
    if not claim.budget and claim.k > sum(election.eligible):
        return Alternative(replace(claim, seats=election.eligible), "core")
    try:
        result = by_weights(election, claim.k, claim.droop, claim.budget, deadline)
    except NoVerdict:
        return None
    other = replace((compared(result, deadline) if claim.budget else result).claim, by_cost=claim.by_cost)
    return Alternative(other, decide(other, Effort(WORK, deadline)).verdict if claim.by_cost else "core")
