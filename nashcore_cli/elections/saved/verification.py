"""Reading a saved result, and checking it against an election."""

import json
import math
import time
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.saved import (
    Document,
    check_proof,
    check_version,
    checksum,
    fraction,
    has_costs,
    read_claim,
)
from nashcore_cli.elections.inputs.costs import Costs, as_budget
from nashcore_cli.elections.inputs.parsing.numbers import Quantity
from nashcore_cli.elections.inputs.parsing.text import decode, read_bytes
from nashcore_cli.elections.inputs.profiles import ElectionLike, as_election
from nashcore_cli.elections.model import Budget, Election, quoted
from nashcore_cli.elections.results.result import margin
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict


@dataclass(frozen=True)
class Verified:
    """What `verify` found. `claim` is what was proved: its `election`, `k`, `seats` and `budget`.

    `exact` is false only for a fractional result, whose largest `residual` is then given. `margin` is as in
    `Result`.
    """

    claim: Claim
    exact: bool  # False for a fractional result, which is numerical and proves nothing about a committee
    margin: Fraction | None = None
    residual: float | None = None  # the largest, of a fractional result


def read_result(path: str | PathLike[str]) -> dict[str, Any]:
    """Read a saved result from a JSON file, for `verify`. This checks nothing of what it claims."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise BadInput(f"the key {quoted(key)} appears twice")
            found[key] = value
        return found

    text = decode(read_bytes(Path(path)), str(path))
    try:
        document: dict[str, Any] = json.loads(text, object_pairs_hook=unique)
        check_version(document)
    except json.JSONDecodeError as error:
        raise BadInput(f"{path}:{error.lineno}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise BadInput(f"{path}: the JSON is nested too deeply, or holds too long a number") from None
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None
    return document


def _budget(election: Election, document: Document, costs: Costs, budget: Quantity | None) -> Budget | None:
    """Costs never come from the result. The budget does only if the result says that it was given."""
    check_version(document)
    if not has_costs(document):
        if costs is not False or budget is not None:
            raise FalseClaim("the result is for k seats, and ignores costs")
        return None
    if budget is None and document.get("budget_given") is True:
        budget = fraction(document.get("budget"), "budget")
    return as_budget(election, True if costs is False else costs, budget)


def verify(
    election: ElectionLike,
    document: Document,
    *,
    exact: bool = False,
    costs: Costs = False,
    budget: Quantity | None = None,
    time_limit: float = math.inf,
) -> Verified:
    """Check a saved result against its election. This returns only if the result holds.

    It raises FalseClaim if the result is wrong, BadInput if it cannot be read, and NoVerdict if it has no
    certificate.

    A fractional result holds numerically at best, so with `exact` it gives NoVerdict. A result with costs is
    held to the election's own, or to a dict in `costs`. `costs=True` and `budget` demand such a result.
    `time_limit` bounds the check of a tree.
    """
    end = time.monotonic() + time_limit
    election = as_election(election)
    claim = read_claim(election, document, _budget(election, document, costs, budget))
    if document["method"] == "fractional":
        from nashcore_cli.elections.saved.recompute import recompute

        if claim.budget:
            raise FalseClaim("a fractional result is for k seats, and cannot claim costs")
        if any(document.get(key) not in (None, False) for key in ("verdict", "proof", "exact")):
            raise FalseClaim(
                "a fractional result is numerical, and cannot claim a verdict, a proof or exactness"
            )
        verified = Verified(claim, exact=False, residual=max(recompute(claim, document).residuals))
    else:
        loads = check_proof(claim, document, lambda: time.monotonic() >= end)
        if document.get("verdict", "core") != "core":
            raise FalseClaim("the stated verdict is not the one that the certificate proves")
        verified = Verified(claim, exact=True, margin=margin(claim, loads))
    if "checksum" in document and document["checksum"] != checksum(document):
        raise FalseClaim("the result was changed after it was written: its checksum differs")
    if exact and not verified.exact:
        raise NoVerdict("the fractional result holds numerically, but an exact proof was demanded")
    return verified
