"""One record, and the conditions that make it a certificate."""

from typing import NamedTuple

from nashcore_cli.check.margins import Multiplier, check_margins, check_tight, multiplier
from nashcore_cli.check.matrix import Matrix, Vector
from nashcore_cli.check.region import check_committee, check_floor, check_witness
from nashcore_cli.errors import FalseClaim

MAX_MULTIPLIERS = 256
MEMO_SIZE = 1 << 17
_passed: set[tuple[object, ...]] = set()


class Record(NamedTuple):
    """A row of a certificate shard; docs/format.md describes the fields."""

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


def check_voters(record: Record, usable: list[int]) -> None:
    """The voters are distinct members of B(h), each with a committee: one voter, or more if adaptive."""
    count = len(record.voters)
    if record.kind not in ("tight", "fixed", "adaptive"):
        raise FalseClaim(f"the kind {record.kind[:20]!r} is unknown")
    if count == 0 or (count > 1) != (record.kind == "adaptive"):
        raise FalseClaim(f"the kind {record.kind} does not go with {count} voters")
    if len(set(record.voters).intersection(usable)) != count:
        raise FalseClaim("the voters are not distinct members of B(h)")
    if len(record.committees) != count:
        raise FalseClaim(f"there are {len(record.committees)} committees for {count} voters")


def stored_multipliers(matrix: Matrix, record: Record) -> list[Multiplier]:
    rows, denominators = len(matrix.rows), record.multiplier_denominators
    if len(record.multipliers) != rows * len(denominators) or len(denominators) > MAX_MULTIPLIERS:
        raise FalseClaim(f"the multipliers are not up to {MAX_MULTIPLIERS} vectors, each with a denominator")
    return [
        multiplier(matrix, record.kappa, record.floor, record.multipliers[k * rows : (k + 1) * rows], denominator)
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
    """Conditions 2 to 6, given `matrix = check_matrix(record.supports, rows)`, which is condition 1."""
    _, budget, floor, witness, denominator, kind, voters, committees, _, _ = record
    usable = check_floor(matrix, budget, floor)
    surplus = check_witness(matrix, budget, floor, witness, denominator)
    check_voters(record, usable)
    if kind != "tight" and not all(map(surplus.__getitem__, usable)):
        raise FalseClaim("the witness does not have a surplus on all of B(h), so the region may be tight")
    gains = [check_committee(matrix, budget, floor, *pair) for pair in zip(voters, committees)]
    stored = stored_multipliers(matrix, record)
    if kind == "tight":
        check_tight(len(floor), voters[0], stored)
    elif kind == "fixed" and not stored:
        check_margins_once(matrix.rays, budget, voters[0], gains[0])
    else:
        check_margins(matrix.rays, budget, voters, gains, stored)
