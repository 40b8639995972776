"""The verdict on one region, with the evidence for it."""

from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from operator import mul

from nashcore_cli.check.certificate import Record, check_record
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector
from nashcore_cli.check.region import check_witness
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict
from nashcore_cli.explain.admissible import Fault, faults
from nashcore_cli.explain.points import Separator, find_separator, open_point
from nashcore_cli.explain.question import Committee, Point, Question
from nashcore_cli.explain.simplex import over_common_denominator
from nashcore_cli.explain.working import Tightness, Working, prices_of, tightness, work_out
from nashcore_cli.search.propose import Prover, Region, Rules


class Inadmissible(BadInput):
    """The proof never meets this matrix and budget, so there is no verdict on them."""

    def __init__(self, found: list[Fault]) -> None:
        super().__init__(f"not admissible ({found[0].condition}): {found[0].reason}")
        self.faults = found


@dataclass(frozen=True)
class Explanation:
    question: Question
    verdict: str  # implementable, empty, tight, fixed, adaptive or uncertified
    vertices: list[Point]  # of the closed price domain
    committees: list[Committee] = field(repr=False)  # all of size κ
    separator: Separator | None = None
    witness: Point | None = None
    record: Record | None = None
    tightness: Tightness | None = None
    working: Working | None = None

    @property
    def implementing(self) -> Committee | None:
        return next((committee for committee in self.committees if not committee.short), None)

    @property
    def usable_voters(self) -> list[int]:
        """B(h), for a nonimplementable floor."""
        return sorted({committee.short[0] for committee in self.committees if committee.deficit == 1})


def _vertices(matrix: Matrix) -> list[Point]:
    return [prices_of(ray, matrix.rows) for ray in matrix.rays if ray[-1]]


def explain_record(record: Record) -> Explanation:
    """Write out a certificate. Raises FalseClaim if the checker refuses it."""
    question = Question(*record[:3])
    matrix = Matrix(record.supports, question.rows)
    check_record(matrix, record)
    return Explanation(
        question,
        record.kind,
        _vertices(matrix),
        list(question.committees()),
        witness=tuple(Fraction(entry, record.witness_denominator) for entry in record.witness),
        record=record,
        tightness=tightness(matrix, record) if record.kind == "tight" else None,
        working=None if record.kind == "tight" else work_out(matrix, record),
    )


def _tight_at_vertex(matrix: Matrix, region: Region, roundings: list[Committee]) -> Record | None:
    """Prices with α·h = κ have α·δ = 0, and μ = α/α_i is the easiest multiplier to check by hand."""
    for ray in matrix.rays:
        prices: Vector = ray[: matrix.rows]
        if sum(map(mul, prices, region.floor)) != region.kappa * ray[-1]:
            continue
        for committee in roundings:
            price = prices[committee.short[0]]
            record = Record(*region[:5], "tight", committee.short, (committee.columns,), prices, (price,))
            with suppress(FalseClaim):
                check_record(matrix, record)
                return record
    return None


def _certificate(matrix: Matrix, region: Region, roundings: list[Committee]) -> Record | None:
    """The kind that a run gives the region, without a solver's multipliers where that can be done."""
    prover = Prover(region)
    if region.unresolved:
        return prover.fixed(Rules(convention=True, solver=False)) or prover.certificate()
    return _tight_at_vertex(matrix, region, roundings) or prover.certificate()


def explain(question: Question) -> Explanation:
    """Decide a region in any labelling. An implementable floor is called so even if its region is empty."""
    if found := faults(question):
        raise Inadmissible(found)
    matrix = Matrix(question.supports, question.rows)
    vertices, committees = _vertices(matrix), list(question.committees())
    if any(not committee.short for committee in committees):
        return Explanation(question, "implementable", vertices, committees)
    roundings = question.roundings()
    surplus_point = open_point(question, above={committee.short[0] for committee in roundings})
    witness = surplus_point or open_point(question)
    if witness is None:
        if separator := find_separator(question, matrix):
            return Explanation(question, "empty", vertices, committees, separator)
        raise NoVerdict("neither a point of the region nor a separating vector was found")
    region = Region(*question, *over_common_denominator(witness), surplus_point is not None)
    check_witness(matrix, question.budget, question.floor, region.witness, region.witness_denominator)
    if record := _certificate(matrix, region, roundings):
        return explain_record(record)
    return Explanation(question, "uncertified", vertices, committees, witness=witness)
