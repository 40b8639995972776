"""One record, and the conditions that make it a certificate."""

from typing import NamedTuple

from nashcore_cli.check.margins import Multiplier, check_margins, check_tight, multiplier
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector
from nashcore_cli.check.region import check_committee, check_unresolved, check_witness, implementable
from nashcore_cli.errors import FalseClaim

MAX_MULTIPLIERS = 256
MEMO_SIZE = 1 << 17
_passed: set[tuple[object, ...]] = set()


class Record(NamedTuple):
    """A row of a certificate shard; docs/reference/format.md describes the fields."""

    supports: Vector
    kappa: int
    floor: Vector
    witness: Vector
    witness_denominator: int
    kind: str
    voters: Vector
    committees: Vector
    multipliers: Vector
    multiplier_denominators: Vector


def check_voters(kind: str, voters: Vector, committees: Vector) -> None:
    """There is one voter, or several distinct ones if adaptive, and a committee for each."""
    if kind not in ("tight", "fixed", "adaptive"):
        raise FalseClaim(f"the kind {kind!r} is unknown")
    if not voters or (len(voters) > 1) != (kind == "adaptive"):
        raise FalseClaim(f"the kind {kind} does not go with {len(voters)} voters")
    if len(set(voters)) != len(voters):
        raise FalseClaim("a voter is listed twice")
    if len(committees) != len(voters):
        raise FalseClaim(f"there are {len(committees)} committees for {len(voters)} voters")


def stored_multipliers(matrix: Matrix, record: Record) -> list[Multiplier]:
    rows, denominators = matrix.rows, record.multiplier_denominators
    if len(record.multipliers) != rows * len(denominators) or len(denominators) > MAX_MULTIPLIERS:
        raise FalseClaim(f"the multipliers are not up to {MAX_MULTIPLIERS} vectors, each with a denominator")
    return [
        multiplier(
            matrix, record.kappa, record.floor, record.multipliers[k * rows : (k + 1) * rows], denominator
        )
        for k, denominator in enumerate(denominators)
    ]


def check_margins_once(rays: list[Vector], budget: int, voter: int, gains: Vector) -> None:
    """`check_margins` for one voter and no stored μ, skipped if it has passed on the same numbers.

    Renaming voters changes no margin, so the key sorts them. The voter is the one whose gain is -1.
    """
    key = (budget, *[ray[-1] for ray in rays], *sorted(zip(gains, *rays)))
    if key not in _passed:
        check_margins(rays, budget, (voter,), [gains], [])
        if len(_passed) >= MEMO_SIZE:
            _passed.clear()
        _passed.add(key)


def check_record(matrix: Matrix, record: Record) -> None:
    """Conditions 2 to 6. Making `matrix = Matrix(record.supports, rows)` checked condition 1."""
    _, budget, floor, witness, denominator, kind, voters, committees, numerators, denominators = record
    if not 2 <= budget <= matrix.columns - 2:
        raise FalseClaim(f"the budget is {budget}, not 2 … {matrix.columns - 2}")
    surplus = check_witness(matrix, budget, floor, witness, denominator)
    if implementable(matrix, budget, floor):
        raise FalseClaim("the floor is implementable")
    check_voters(kind, voters, committees)
    gains = [check_committee(matrix, budget, floor, voter, z) for voter, z in zip(voters, committees)]
    stored = stored_multipliers(matrix, record) if numerators or denominators else []
    if kind == "tight":
        check_tight(matrix.rows, voters[0], stored)
        return
    check_unresolved(matrix, budget, floor, surplus)
    if kind == "fixed" and not stored:
        check_margins_once(matrix.rays, budget, voters[0], gains[0])
    else:
        check_margins(matrix.rays, budget, voters, gains, stored)
