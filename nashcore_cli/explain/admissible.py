"""Which conditions of the minimum-fractionality reduction a matrix breaks, each with its evidence."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations
from typing import NamedTuple

from flint import fmpz_mat

from nashcore_cli.check.prices import Vector
from nashcore_cli.explain.question import Question
from nashcore_cli.explain.simplex import direction, maximise
from nashcore_cli.notation import digits
from nashcore_cli.store import MIN_COLUMNS


class Fault(NamedTuple):
    condition: str  # sizes, antichain, rank or positive dual
    reason: str
    evidence: Vector = ()  # two columns, numbered from 1, or a vector v with an entry for each column


def size_faults(question: Question) -> Iterator[Fault]:
    rows, columns = question.rows, question.columns
    if not MIN_COLUMNS <= columns <= rows:
        yield Fault("sizes", f"d = {columns} columns and n = {rows} voters break {MIN_COLUMNS} ≤ d ≤ n")
    elif not 2 <= question.budget <= columns - 2:
        yield Fault("sizes", f"κ = {question.budget} breaks 2 ≤ κ ≤ d - 2 = {columns - 2}")


def antichain_fault(question: Question) -> Fault | None:
    for (j, inner), (k, outer) in permutations(enumerate(question.supports, 1), 2):
        if inner & outer == inner:
            relation = "equals" if inner == outer else "lies within"
            reason = f"column {j} ({digits(inner)}) {relation} column {k} ({digits(outer)})"
            return Fault("antichain", reason, (j, k))
    return None


def rank_fault(question: Question) -> Fault | None:
    basis, _ = fmpz_mat(question.grid()).nullspace()
    vector = direction([Fraction(int(basis[column, 0])) for column in range(question.columns)])
    if not any(vector) or any(question.times(vector)):
        return None
    return Fault("rank", f"the columns are dependent: Av = 0 for v = {vector}", vector)


def dual_fault(question: Question) -> Fault | None:
    """Stiemke's alternative: a vector v with Av ≥ 0 and Σv ≤ 0, not all with equality."""
    forms = [[-entry for entry in row] for row in question.grid()] + [[1] * question.columns]
    total = [sum(column) for column in zip(*forms)]
    inequalities = [(form, 0) for form in forms] + [(total, -1)]
    split = maximise(
        [-1] * 2 * question.columns, [([*row, *(-a for a in row)], limit) for row, limit in inequalities]
    )
    if split is None:
        return None
    vector = direction([up - down for up, down in zip(split, split[question.columns :])])
    image = question.times(vector)
    if min(image) < 0 or sum(vector) > 0 or sum(image) == sum(vector):
        return None
    reason = (
        f"v = {vector} has Av = {image} and Σv = {sum(vector)}, "
        "but Aᵀα = 1 would give α·Av = Σv, which no α > 0 does"
    )
    return Fault("positive dual", reason, vector)


def faults(question: Question) -> list[Fault]:
    found = (antichain_fault(question), rank_fault(question), dual_fault(question))
    return [*size_faults(question), *filter(None, found)]
