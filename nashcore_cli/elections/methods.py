"""One entry to the methods that elect a whole committee."""

from typing import Literal

from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.profiles import ElectionLike, as_election
from nashcore_cli.elections.result import Result
from nashcore_cli.elections.sparse import Deadline
from nashcore_cli.elections.weak import elect_weak
from nashcore_cli.errors import BadInput


def elect(
    election: ElectionLike,
    k: int | None = None,
    *,
    method: Literal["weak", "rounding"] = "weak",
    time_limit: float = 600,
) -> Result:
    """A core committee of exactly k seats whose certificate has passed the exact check, or NoVerdict."""
    election = as_election(election)
    if method == "weak":
        return elect_weak(election, election.size(k), Deadline(time_limit))
    if method == "rounding":
        from nashcore_cli.elections.rounding import elect_rounding

        return elect_rounding(election, election.size(k), Deadline(time_limit))
    raise BadInput(f"the method {quoted(method)} is neither 'weak' nor 'rounding'")
