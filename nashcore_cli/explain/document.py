"""Explanations and facts as JSON. Voters and columns count from 1, and fractions are strings like "1/3"."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from nashcore_cli.check.certificate import Record
from nashcore_cli.explain.question import Committee, Question
from nashcore_cli.explain.refute import Counterexample
from nashcore_cli.explain.text import LEMMAS
from nashcore_cli.explain.verdict import Explanation
from nashcore_cli.explain.working import Coalition, Corner, multipliers_of
from nashcore_cli.notation import digits

Document = dict[str, Any]


def _members(mask: int) -> list[int]:
    return [int(digit) for digit in digits(mask)]


def _numbered(voters: Iterable[int]) -> list[int]:
    return [voter + 1 for voter in voters]


def _exact(entries: Iterable[Fraction] | None) -> list[str] | None:
    return None if entries is None else [str(entry) for entry in entries]


def question_document(question: Question) -> Document:
    return {
        "rows": question.rows,
        "columns": question.columns,
        "supports": [_members(support) for support in question.supports],
        "kappa": question.budget,
        "floor": question.floor,
    }


def certificate_document(record: Record) -> Document:
    return {
        "kind": record.kind,
        "voters": _numbered(record.voters),
        "committees": [_members(columns) for columns in record.committees],
        "multipliers": [_exact(mu) for mu in multipliers_of(record)],
    }


def counterexample_document(found: Counterexample) -> Document:
    return {
        "voter": found.voter + 1,
        "committee": _members(found.committee),
        "coalition": _numbered(found.members),
        "prices": _exact(found.prices),
        "point": _exact(found.point),
        "margin": str(found.margin),
    }


def _committee(committee: Committee) -> Document:
    short = _numbered(committee.short)
    return {"columns": _members(committee.columns), "utilities": committee.utilities, "short": short}


def _corner(corner: Corner) -> Document:
    return {
        "prices": _exact(corner.prices),
        "allowance": str(corner.allowance),
        "bound": str(corner.bound),
        "by": corner.source,
        "margin": str(corner.margin),
        "strict": corner.strict,
    }


def _coalition(voter: int, coalition: Coalition) -> Document:
    return {
        "voter": voter + 1,
        "coalition": _numbered(coalition.members),
        "thresholds": _exact(coalition.thresholds),
        "vertices": [_corner(corner) for corner in coalition.corners],
    }


def _margins(found: Explanation) -> Document | None:
    if found.tightness:
        return {"surplus_bound": str(found.tightness.bound)}
    if not (found.record and found.working):
        return None
    by_voter = zip(found.record.voters, found.working.coalitions)
    return {
        "G": [_corner(corner) for corner in found.working.singleton],
        "P": [_coalition(voter, coalition) for voter, listed in by_voter for coalition in listed],
    }


def explanation_document(found: Explanation) -> Document:
    return {
        "verdict": found.verdict,
        **question_document(found.question),
        "prices": [_exact(vertex) for vertex in found.vertices],
        "committees": [_committee(committee) for committee in found.committees],
        "committee": _committee(found.implementing) if found.implementing else None,
        "separator": found.separator._asdict() if found.separator else None,
        "witness": _exact(found.witness),
        "usable_voters": None if found.implementing else _numbered(found.usable_voters),
        "certificate": certificate_document(found.record) if found.record else None,
        "margins": _margins(found),
        "lemmas": LEMMAS,
    }
