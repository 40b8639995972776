"""Rechecking a saved fractional result. The reduction is recounted exactly, the rest in floating point."""

from math import isclose
from typing import Any

import numpy as np

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.saved import Document, entry
from nashcore_cli.elections.model import MAX_SEATS, Election
from nashcore_cli.elections.rules.fractional.nash import TOLERANCE, FractionalResult
from nashcore_cli.elections.rules.fractional.reduction import Residual
from nashcore_cli.elections.saved.documents import listed_ballots
from nashcore_cli.errors import BadInput, FalseClaim


def _values(election: Election, document: Document, key: str) -> dict[str, float]:
    values = entry(document, key, dict)
    if values.keys() != election.places.keys() or not all(type(v) in (int, float) for v in values.values()):
        raise BadInput(f"{key}: there is not one number for each candidate")
    if not all(0 <= value <= MAX_SEATS for value in values.values()):
        raise FalseClaim(f"{key}: a number is out of range")
    return {candidate: float(values[candidate]) for candidate in election.candidates}


def _agree(found: Any, stated: Any) -> bool:
    if isinstance(found, dict):
        alike = isinstance(stated, dict) and found.keys() == stated.keys()
        return alike and all(_agree(value, stated[key]) for key, value in found.items())
    if isinstance(found, float):
        return isinstance(stated, int | float) and abs(stated) < 1e300 and isclose(found, stated)
    return bool(found == stated)


def recompute(claim: Claim, document: Document) -> FractionalResult:
    """Rebuild a saved fractional result, and raise FalseClaim unless it meets the payment conditions within
    the tolerance.
    """
    election, left = claim.election, Residual(claim.election, claim.k)
    for step in entry(document, "reduction", list):
        if not left.grant(np.array(election.seats(entry(step, "candidates", list), "reduction")) > 0):
            raise FalseClaim("a group of the reduction cannot afford what it is given")
    pair = (_values(election, document, key) for key in ("weights", "selection"))
    result = FractionalResult(left, claim.k, *pair)
    (weights, selection), capacities = result.arrays, left.approvals.capacities
    if claim.droop or (selection > capacities).any() or selection.sum() > claim.k + TOLERANCE:
        raise FalseClaim("the selection exceeds k or a capacity, or the quota is not Hare's")
    if tuple(map(int, selection)) != claim.seats:
        raise FalseClaim("the committee is not the whole part of the selection")
    if (
        (weights > 1).any()
        or ((weights == 0) != left.granted).any()
        or (selection < capacities)[weights < 1].any()
    ):
        raise FalseClaim("a weight is out of range, or is below 1 for a candidate who is not fully selected")
    if not all(value <= TOLERANCE for value in result.residuals):
        raise FalseClaim(f"a residual is {max(result.residuals):.1e}, above {TOLERANCE:g}")
    if document.get("ballots") is not None:
        stated, found = entry(document, "ballots", list), listed_ballots(result)
        if len(stated) != len(found) or not all(map(_agree, found, stated)):
            raise FalseClaim("the payments or prices are not those of the weights and the selection")
    return result
