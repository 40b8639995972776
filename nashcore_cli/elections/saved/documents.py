"""Results as JSON documents; docs/reference/results.md describes the keys."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from nashcore_cli.elections.exact.saved import (
    EXTENDED_VERSION,
    FORMAT_VERSION,
    LATEST_VERSION,
    checksum,
    is_by_cost,
)
from nashcore_cli.elections.inputs.options import LATER
from nashcore_cli.elections.model import Election
from nashcore_cli.elections.results.remarks import own_notes
from nashcore_cli.elections.results.result import Result

if TYPE_CHECKING:
    from nashcore_cli.elections.rules.fractional.nash import FractionalResult

MAX_LISTED = 200_000  # approvals, past which a fractional result lists its payments only on demand


def _written(value: Fraction) -> str:
    return f"{value.numerator}/{value.denominator}"


def _head(election: Election, method: str, k: int, committee: tuple[str, ...]) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "method": method,
        "election": {
            "digest": election.digest,
            "voters": str(election.voters),
            "candidates": len(election.candidates),
            "capacities": {c: h for c, h in zip(election.candidates, election.capacities) if h > 1},
            "reading": {
                key: list(value) if isinstance(value, tuple) else value for key, value in election.reading
            },
            **(
                {"excluded": [election.candidates[c] for c in sorted(election.excluded)]}
                if election.excluded
                else {}
            ),
        },
        "k": k,
        "committee": list(committee),
        "names": {c: name for c, name in zip(election.candidates, election.names) if name != c},
    }


def _ballot(election: Election, place: int) -> dict[str, Any]:
    approves = [election.candidates[c] for c in election.ballots[place]]
    return {"approves": approves, "voters": str(Fraction(election.counts[place], election.scale))}


def _evidence(result: Result) -> dict[str, Any]:
    election = result.election
    if result.proof == "weights":
        return {"weights": {c: _written(weight) for c, weight in result.weights.items()}}
    if result.proof == "payments":
        pays = ({election.candidates[c]: _written(p) for c, p in paid.items()} for paid in result.payments)
        return {"ballots": [{**_ballot(election, b), "pays": paid} for b, paid in enumerate(pays)]}
    if result.proof == "prices":
        ballots = [{**_ballot(election, b), "price": _written(p)} for b, p in enumerate(result.prices)]
        return {"branch": result.branch, "ballots": ballots}
    if result.proof == "tree":
        return {"tree": [list(s) if isinstance(s, tuple) else election.candidates[s] for s in result.tree]}
    if result.proof == "deviation":
        return {
            "deviation": list(result.deviation),
            "blocking_voters": str(result.blocking_voters),
            "blocking_ballots": [_ballot(election, b) for b in result.blockers],
        }
    return {}


def _costs(result: Result) -> dict[str, Any]:
    if not (budget := result.claim.budget):
        return {}
    blocking = {"deviation_cost": str(result.deviation_cost), "blocking_share": str(result.blocking_share)}
    return {
        "utility": result.utility,
        "budget": str(budget.amount),
        "budget_given": budget.given,
        "spent": str(result.spent),
        "costs": {c: str(budget.money(cost)) for c, cost in zip(result.election.candidates, budget.costs)},
        **(blocking if result.verdict == "blocked" else {}),
    }


def _rows(election: Election, matrix: Any) -> Iterator[dict[str, float]]:
    ids, values = [election.candidates[c] for c in matrix.indices.tolist()], matrix.data.tolist()
    return (dict(zip(ids[start:end], values[start:end])) for start, end in pairwise(matrix.indptr.tolist()))


def listed_ballots(result: "FractionalResult") -> list[dict[str, Any]]:
    """Each distinct ballot with what one such voter pays, and her Lindahl prices."""
    election = result.election
    rows = zip(_rows(election, result.payments), _rows(election, result.prices))
    return [
        {**_ballot(election, b), "payments": paid, "prices": prices} for b, (paid, prices) in enumerate(rows)
    ]


def _fractional(result: "FractionalResult", payments: bool | None) -> dict[str, Any]:
    election = result.election
    if payments is None:
        payments = sum(map(len, election.ballots)) <= MAX_LISTED
    return {
        **_head(election, "fractional", result.k, election.members(map(int, result.selection.values()))),
        "quota": "hare",
        "exact": False,
        "weights": dict(result.weights),
        "selection": dict(result.selection),
        "residuals": result.residuals._asdict(),
        "reduction": [{"voters": str(s.voters), "candidates": list(s.candidates)} for s in result.reduction],
        "ballots": listed_ballots(result) if payments else None,
    }


def _is_later(document: dict[str, Any]) -> bool:
    """Say whether a reader of version 2 would not understand this document."""
    reading = document["election"]["reading"]
    options = reading.keys() & set(LATER) or isinstance(reading.get("where"), list)
    method = document["method"] == "payments"
    return bool(options or method or "excluded" in document["election"] or is_by_cost(document))


def to_document(result: "Result | FractionalResult", *, payments: bool | None = None) -> dict[str, Any]:
    """Return the result as the document that `--json` prints and `verify` reads. For a fractional result,
    `payments` says whether to list each ballot's payments. By default they are listed unless there are very
    many.
    """
    if isinstance(result, Result):
        document = {
            **_head(result.election, result.method, result.k, result.committee),
            "quota": "droop" if result.claim.droop else "hare",
            "verdict": result.verdict,
            "proof": result.proof,
            "exact": result.exact,
            "margin": None if result.margin is None else float(result.margin),
            **_costs(result),
            **_evidence(result),
        }
    else:
        document = _fractional(result, payments)
    if document.keys() & {"costs", "tree"} or "projects" in document["election"]["reading"]:
        document["format_version"] = EXTENDED_VERSION
    if _is_later(document):
        document["format_version"] = LATEST_VERSION
    document["notes"] = [*own_notes(result.election, "costs" in document), *result.notes]
    return {**document, "checksum": checksum(document)}
