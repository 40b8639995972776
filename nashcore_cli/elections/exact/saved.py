"""From a saved result to the exact checks. Of its fields, only the claim and the certificate are believed
to mean anything; margins and other figures are computed anew."""

import hashlib
import json
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeVar

from nashcore_cli.elections.exact.claim import Claim, first_deviation
from nashcore_cli.elections.exact.payments import check_payments
from nashcore_cli.elections.exact.prices import check_prices
from nashcore_cli.elections.exact.weights import check_weights
from nashcore_cli.elections.model import Election, quoted
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict

FORMAT_VERSION = 1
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
    if (version := entry(document, "format_version", int)) != FORMAT_VERSION:
        raise BadInput(f"the format version is {quoted(version)}; this program reads {FORMAT_VERSION}")


def read_claim(election: Election, document: Document) -> Claim:
    check_version(document)
    if entry(entry(document, "election", dict), "digest", str) != election.digest:
        raise FalseClaim(f"the result was made for another election than {election.source}")
    k, quota = election.size(entry(document, "k", int)), entry(document, "quota", str)
    if quota not in ("hare", "droop"):
        raise BadInput(f"the quota {quoted(quota)} is neither 'hare' nor 'droop'")
    seats = election.seats(entry(document, "committee", list), "committee")
    if entry(document, "method", str) in ("weak", "rounding") and sum(seats) != k:
        raise FalseClaim(f"the committee has {sum(seats)} members, but k is {k}")
    return Claim(election, k, seats, quota == "droop")


def _fractions(election: Election, document: object, key: str) -> dict[int, Fraction]:
    return {election.place(c, key): fraction(text, key) for c, text in entry(document, key, dict).items()}


def _ballots(election: Election, document: Document) -> list[Any]:
    listed = entry(document, "ballots", list)
    expected = [[election.candidates[c] for c in ballot] for ballot in election.ballots]
    if [entry(ballot, "approves", list) for ballot in listed] != expected:
        raise FalseClaim("the result's ballots are not the election's distinct ballots, in order")
    return listed


def check_proof(claim: Claim, document: Document) -> list[Fraction]:
    """Returns only if the committee is in the core: the loads, where the certificate has any."""
    election, proof = claim.election, document.get("proof")
    if proof == "weights":
        weights = _fractions(election, document, "weights")
        return check_weights(claim, [weights.get(c, Fraction(1)) for c in range(len(claim.seats))])
    if proof == "payments":
        return check_payments(claim, [_fractions(election, b, "pays") for b in _ballots(election, document)])
    if proof == "prices":
        check_prices(claim, [fraction(b.get("price"), "price") for b in _ballots(election, document)])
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
