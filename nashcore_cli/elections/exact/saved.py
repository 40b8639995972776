"""From a saved result to the exact checks. Of its fields, only the claim and the certificate are believed
to mean anything; margins and other figures are computed anew."""

import hashlib
import json
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeVar

from nashcore_cli.elections.exact.claim import Claim, first_deviation
from nashcore_cli.elections.exact.payments import check_payments
from nashcore_cli.elections.exact.prices import check_prices
from nashcore_cli.elections.exact.tree import Step, check_size, check_tree
from nashcore_cli.elections.exact.weights import check_weights
from nashcore_cli.elections.model import Budget, Election, quoted
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict

FORMAT_VERSION = 1
EXTENDED_VERSION = 2  # of a result with costs or a tree
LATEST_VERSION = 3  # of one with exclusions, utility by cost, the method payments, or later reading options
UTILITIES = ("the number of approved projects", "the cost of approved projects")
Document = Mapping[str, Any]
Kind = TypeVar("Kind")
_FRACTION = re.compile(r"-?[0-9]{1,200}(/[1-9][0-9]{0,200})?")
_KINDS: dict[type, str] = {dict: "an object", list: "a list", str: "a string", int: "an integer"}


def entry(document: object, key: str, kind: type[Kind]) -> Kind:
    value = document.get(key) if isinstance(document, Mapping) else None
    if not isinstance(value, kind) or isinstance(value, bool):
        raise BadInput(f"the key {quoted(key)} is missing, or is not {_KINDS[kind]}")
    return value


def fraction(text: object, key: str) -> Fraction:
    if not isinstance(text, str) or not _FRACTION.fullmatch(text):
        raise BadInput(f'{key}: {quoted(text)} is not a fraction written "p/q"')
    return Fraction(text)


def checksum(document: Document) -> str:
    """SHA-256 of the content. It reveals an edit that leaves the certificate valid; no proof rests on it."""
    content = {key: value for key, value in document.items() if key not in ("checksum", "error", "exit_code")}
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def check_version(document: Document) -> None:
    if (version := entry(document, "format_version", int)) not in (
        FORMAT_VERSION,
        EXTENDED_VERSION,
        LATEST_VERSION,
    ):
        raise BadInput(f"the format version is {quoted(version)}; this program reads 1 to 3")
    if version == FORMAT_VERSION and (has_costs(document) or "tree" in document):
        raise BadInput("a result of format version 1 has neither costs nor a tree")


def is_droop(quota: str) -> bool:
    if quota not in ("hare", "droop"):
        raise BadInput(f"the quota {quoted(quota)} is neither 'hare' nor 'droop'")
    return quota == "droop"


def is_by_cost(document: Document) -> bool:
    if (utility := document.get("utility", UTILITIES[0])) not in UTILITIES:
        raise BadInput(f"the utility {quoted(utility)} is unknown")
    return bool(utility == UTILITIES[1])


def has_costs(document: Document) -> bool:
    return "budget" in document or "costs" in document


def _check_costs(claim: Claim, budget: Budget, document: Document) -> None:
    """Demand that the result is about these costs and this budget, and that an elected outcome keeps within
    the budget.
    """
    election, stated = claim.election, _fractions(claim.election, document, "costs")
    if (amount := fraction(document.get("budget"), "budget")) != budget.amount:
        raise FalseClaim(f"the result was made for a budget of {amount}, not {budget.amount}")
    for c, cost in enumerate(budget.costs):
        if stated.get(c) != budget.money(cost):
            raise FalseClaim(f"the result was made for another cost of {quoted(election.candidates[c])}")
    if document["method"] != "check" and claim.cost(claim.seats) > budget.limit:
        raise FalseClaim("the elected outcome costs more than the budget")


def read_claim(election: Election, document: Document, budget: Budget | None = None) -> Claim:
    """Return what a saved result claims about this election. If it is a result with costs, `budget` must hold
    the election's own costs. Otherwise `budget` must be None.
    """
    check_version(document)
    if entry(entry(document, "election", dict), "digest", str) != election.digest:
        raise FalseClaim(f"the result was made for another election than {election.source}")
    if document["election"].get("excluded", []) != [
        election.candidates[c] for c in sorted(election.excluded)
    ]:
        raise FalseClaim("the result states other exclusions than it was made with")
    if has_costs(document) != bool(budget):
        raise FalseClaim("of the result and the claim to be checked, only one is about costs")
    k, droop = entry(document, "k", int), is_droop(entry(document, "quota", str))
    seats = election.seats(entry(document, "committee", list), "committee")
    k = k if budget else election.size(k)
    if (entry(document, "method", str) in ("weak", "rounding", "payments") or budget) and sum(seats) != k:
        raise FalseClaim(f"the committee has {sum(seats)} members, but k is {quoted(k)}")
    if document["method"] != "check" and any(seats[c] for c in election.excluded):
        raise FalseClaim("the elected committee holds an excluded candidate")
    claim = Claim(election, k, seats, droop, budget, is_by_cost(document))
    if budget:
        _check_costs(claim, budget, document)
    return claim


def _fractions(election: Election, document: object, key: str) -> dict[int, Fraction]:
    return {election.place(c, key): fraction(text, key) for c, text in entry(document, key, dict).items()}


def _ballots(election: Election, document: Document) -> list[Any]:
    listed = entry(document, "ballots", list)
    expected = [[election.candidates[c] for c in ballot] for ballot in election.ballots]
    if [entry(ballot, "approves", list) for ballot in listed] != expected:
        raise FalseClaim("the result's ballots are not the election's distinct ballots, in order")
    return listed


def _step(election: Election, step: object) -> Step:
    if isinstance(step, str):
        return election.place(step, "tree")
    if not isinstance(step, list) or not all(type(weight) is int for weight in step):
        raise BadInput(f"tree: {quoted(step)} is neither a candidate's id nor a list of integers")
    return tuple(step)


def check_proof(claim: Claim, document: Document, late: Callable[[], bool] = bool) -> list[Fraction]:
    """Check the result's certificate, and raise an error unless the committee is in the core. Return the
    candidates' loads, if this kind of certificate has any. `late` may cut the check of a tree short.
    """
    election, proof = claim.election, document.get("proof")
    if proof == "weights":
        weights = _fractions(election, document, "weights")
        return check_weights(claim, [weights.get(c, Fraction(1)) for c in range(len(claim.seats))])
    if proof == "payments":
        return check_payments(claim, [_fractions(election, b, "pays") for b in _ballots(election, document)])
    if proof == "prices":
        check_prices(claim, [fraction(b.get("price"), "price") for b in _ballots(election, document)])
        return []
    if proof == "tree":
        steps = entry(document, "tree", list)
        check_size(claim, len(steps))
        check_tree(claim, [_step(election, step) for step in steps], late)
        return []
    if proof == "enumeration":
        if first_deviation(claim) is not None:
            raise FalseClaim("a group blocks the committee")
        return []
    if proof == "deviation":
        if claim.blockers(election.seats(entry(document, "deviation", list), "deviation")):
            raise FalseClaim("the committee is blocked, as the result says: the recount confirms the group")
        raise FalseClaim("the result says that the committee is blocked, but its deviation does not block")
    if proof in (None, "solver"):
        raise NoVerdict("the result holds no certificate, so there is nothing to verify")
    raise BadInput(f"the proof {quoted(proof)} is unknown")
