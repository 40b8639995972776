"""An explanation as text. Voters and columns count from 1; brackets hold the labels of the paper's source."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from textwrap import fill, indent

from nashcore_cli.check.certificate import Record
from nashcore_cli.explain.admissible import Fault
from nashcore_cli.explain.points import Separator
from nashcore_cli.explain.question import Point, Question, mask
from nashcore_cli.explain.verdict import Explanation
from nashcore_cli.explain.working import Coalition, Corner, Tightness, Working, multipliers_of
from nashcore_cli.notation import digits
from nashcore_cli.text import table

WIDTH = 100
LEMMAS = {
    "matrix": "prop:bv-reduced-matrix",
    "prices": "eq:bv-dual-domain",
    "floor": "lem:bv-floor-rounding",
    "usable_voters": "def:bv-rounding-vectors",
    "tight": "cor:bv-integer-coordinate",
    "vertices": "prop:bv-polyhedral",
    "margins": "thm:bv-eight-criterion",
    "thresholds": "lem:bv-lambda",
}
CONCLUSIONS = {
    "implementable": "A committee keeps every voter's floor, so it is in the core.",
    "empty": "No fractional committee has this floor, so there is nothing to prove.",
    "tight": "A voter of B(h) has no surplus, so the committee that leaves that voter short is in the core.",
    "fixed": "At all prices and all points of the region, this one committee is in the core.",
    "adaptive": "At all prices and all points of the region, one of these committees is in the core.",
    "uncertified": "No tight, fixed or adaptive certificate was found. This does not show an empty core.",
}
Section = tuple[str, list[str]]  # a title, and blocks of text


def vector(entries: Iterable[int | Fraction]) -> str:
    return f"({', '.join(map(str, entries))})"


def _term(value: Fraction) -> str:
    return f"({value})" if value < 0 else str(value)


def _names(voters: Iterable[int]) -> str:
    return ", ".join(str(voter + 1) for voter in voters)


def _prose(text: str) -> str:
    return fill(text, WIDTH - 3, break_on_hyphens=False)


def _table(rows: Sequence[Sequence[object]], left: Sequence[int] = (0,)) -> str:
    return indent(table([[str(cell) for cell in row] for row in rows], left), "  ")


def _by_voter(question: Question, lines: Iterable[tuple[str, Sequence[object]]]) -> str:
    return _table([["voter", *range(1, question.rows + 1)], *([name, *entries] for name, entries in lines)])


def _matrix(question: Question) -> Section:
    rows: list[list[object]] = [["column", *range(1, question.columns + 1), "  floor h"]]
    for voter, (row, level) in enumerate(zip(question.grid(), question.floor), 1):
        rows.append([f"voter {voter}", *(entry or "." for entry in row), level])
    sizes = f"n = {question.rows} voters, d = {question.columns} columns, budget κ = {question.budget}."
    return f"The matrix A [{LEMMAS['matrix']}]", [sizes, _table(rows)]


def _prices(found: Explanation) -> Section:
    question = found.question
    idle = [voter for voter, row in enumerate(question.grid()) if not any(row)]
    text = "A is an antichain of full column rank. Its prices are the α > 0 that sum to 1 on every column. "
    if len(found.vertices) > 1:
        text += "They are the mixtures, with positive weights, of these vertices."
    else:
        text += "There is one solution, V1" + (", on the voters who approve a column." if idle else ".")
    if idle:
        text += (
            f" A voter who approves none ({_names(idle)}) may have any price: raising it lowers no margin."
        )
    lines = [(f"V{number}", vertex) for number, vertex in enumerate(found.vertices, 1)]
    return f"Prices [{LEMMAS['prices']}]", [_prose(text), _by_voter(question, lines)]


def _floor(found: Explanation) -> Section:
    question, label = found.question, LEMMAS["floor"]
    if committee := found.implementing:
        lines = [("Az", committee.utilities), ("h", question.floor)]
        text = f"The committee z of columns {digits(committee.columns)} has Az ≥ h."
        return f"A committee reaches the floor [{label}]", [text, _by_voter(question, lines)]
    cells = [
        f"{digits(one.columns)}: {digits(mask(one.short))}{'*' if one.deficit == 1 else ''}"
        for one in found.committees
    ]
    across = (WIDTH - 5) // (max(map(len, cells)) + 3)
    cells += [""] * (-len(cells) % across)
    text = (
        f"Each of the {len(found.committees)} committees of {question.budget} columns, with the voters whom "
        "it leaves below h. A star means one voter, short by one."
    )
    rows = [[f"{cell} " for cell in cells[start : start + across]] for start in range(0, len(cells), across)]
    return f"No committee reaches the floor, so [{label}] does not apply", [
        _prose(text),
        _table(rows, range(across)),
    ]


def _empty(question: Question, separator: Separator) -> Section:
    weights, loads, demand, supply = separator
    if min(weights) < 0:
        lower = f"Af ≥ h where y > 0, and Af < h + 1 where y < 0, so y·Af > {demand}."
    else:
        lower = f"Af ≥ h and y ≥ 0, so y·Af ≥ y·h = {demand}."
    upper = f"0 < f < 1 and Σf = {question.budget}, so y·Af = (Aᵀy)·f "
    if len(set(loads)) > 1:
        upper += f"< {supply}, the sum of the {question.budget} largest entries of Aᵀy."
    else:
        upper += f"= {supply}."
    return "The region is empty", [
        f"Take the separating vector y below. Its sums over the columns are Aᵀy = {vector(loads)}.",
        _by_voter(question, [("y", weights), ("h", question.floor)]),
        f"A point f of the region would satisfy both of these, and cannot:\n  {lower}\n  {upper}",
    ]


def _region(found: Explanation, witness: Point) -> Iterator[Section]:
    question = found.question
    shares = question.times(witness)
    surplus = [share - level for share, level in zip(shares, question.floor)]
    text = f"The point f = {vector(witness)}\nhas 0 < f < 1, Σf = κ, and a surplus δ = Af - h with 0 ≤ δ < 1."
    yield "The region is not empty", [text, _by_voter(question, [("Af", shares), ("δ", surplus)])]
    text = f"B(h) = {{{_names(found.usable_voters)}}}: the voters with a starred committee."
    if found.working:
        text += "\nThe point above has δ > 0 on all of them, so the region is not tight."
    blocks = [text]
    if record := found.record:
        lines = [
            (f"voter {voter + 1}, columns {digits(columns)}", question.committee(columns).gains)
            for voter, columns in zip(record.voters, record.committees)
        ]
        blocks += ["The certificate's committees z, with their gains Az - h:", _by_voter(question, lines)]
    yield f"Usable voters and committees [{LEMMAS['usable_voters']}]", blocks


def _tight(question: Question, voter: int, tight: Tightness) -> Section:
    name = voter + 1
    return f"Voter {name} has no surplus [{LEMMAS['tight']}]", [
        f"Take the multiplier μ below, with Aᵀμ = {vector(question.loads(tight.multiplier))}.",
        _by_voter(
            question, [("μ", tight.multiplier), ("c", [int(j == voter) for j in range(question.rows)])]
        ),
        f"Write δ_{name} = (c - μ)·δ + (Aᵀμ)·f - μ·h. With top_κ the sum of the κ largest entries,",
        f"  δ_{name} ≤ Σ max(0, c - μ) + top_κ(Aᵀμ) - μ·h"
        f" = {tight.excess} + {_term(tight.top)} - {_term(tight.level)} = {tight.bound} on the whole region.",
    ]


def _bounds(question: Question, record: Record) -> Section:
    blocks = [
        _prose(
            "Each margin is an allowance minus c·δ, where c is α on a set of voters and 0 elsewhere. It is "
            "positive at all prices if it is ≥ 0 at every vertex and > 0 at one. On the whole region:"
        ),
        "  slack  c·δ ≤ α·δ = κ - α·h\n  box    c·δ < Σc, unless c = 0",
    ]
    if stored := multipliers_of(record):
        blocks[-1] += (
            "\n  μ      c·δ ≤ Σ max(0, c - μ) + top_κ(Aᵀμ) - μ·h, with top_κ the sum of the κ largest;"
            "\n         strictly if some c_j > μ_j, or if Aᵀμ is not constant"
        )
        blocks.append(_by_voter(question, [(f"μ{number}", mu) for number, mu in enumerate(stored, 1)]))
    return f"Bounds on the surplus [{LEMMAS['vertices']}]", blocks


def _cells(corner: Corner, vertices: list[Point]) -> list[object]:
    name = f"V{vertices.index(corner.prices) + 1}" if corner.prices in vertices else vector(corner.prices)
    bound = f"{'<' if corner.strict else '≤'} {corner.bound}"
    return [corner.allowance, bound, corner.source, f"{'>' if corner.strict else '≥'} {corner.margin}", name]


def _singleton(found: Explanation, record: Record, working: Working) -> Section:
    share = Fraction(record.kappa, found.question.rows)
    text = f"G_i = (κ/n)(1 - α_i) - α_i·δ_i, with κ/n = {share}"
    if record.kind == "adaptive":
        text += f". Its sum over E = {{{_names(record.voters)}}} is positive, so at each (α, f) some G_i is."
    else:
        text += f" and i = {_names(record.voters)}."
    rows = [["allowance", "c·δ", "by", "ΣG" if record.kind == "adaptive" else "G", "at"]]
    cells = [_cells(corner, found.vertices) for corner in working.singleton]
    title = f"No voter blocks alone: the margin G [{LEMMAS['margins']}]"
    return title, [_prose(text), _table([*rows, *cells], range(5))]


def _saturated(found: Explanation, coalition: Coalition, thresholds: Point) -> list[list[object]]:
    head = [digits(mask(coalition.members)), vector(thresholds)]
    lines = [_cells(corner, found.vertices) for corner in coalition.corners]
    lines = lines or [["", "", "", "", "no prices pass λ"]]
    return [[*(head if k == 0 else ["", ""]), *line] for k, line in enumerate(lines)]


def _coalitions(found: Explanation, voter: int, columns: int, coalitions: list[Coalition]) -> Section:
    header = ["allowance", "c·δ", "by", "P", "at"]
    whole: list[list[object]] = [
        ["" if k else digits(mask(one.members)), *_cells(corner, found.vertices)]
        for one in coalitions
        if one.thresholds is None
        for k, corner in enumerate(one.corners)
    ]
    cut = [line for one in coalitions if one.thresholds for line in _saturated(found, one, one.thresholds)]
    text = f"A blocking coalition S contains voter {voter + 1} and has P = Σ_S α_j·(gain_j + 1) - c·δ ≤ 0."
    blocks = [text]
    if whole:
        blocks[0] += "\nThese have P > 0 at all prices, and so have all their supersets:"
        blocks.append(_table([["S", *header], *whole], range(6)))
    if cut:
        text = (
            "Any other S could block only where each member j has a price above λ "
            f"[{LEMMAS['thresholds']}],\n"
            "the least of 1/|S| and the positive B / (n·(⌊B·|S|/n⌋ - gain_j)) for B = κ … κ+n-1.\n"
            "At the vertices of those prices:"
        )
        blocks += [text, _table([["S", "λ", *header], *cut], range(7))]
    return f"No coalition blocks columns {digits(columns)}: the margins P [{LEMMAS['margins']}]", blocks


def _sections(found: Explanation) -> Iterator[Section]:
    yield from (_matrix(found.question), _prices(found), _floor(found))
    if found.separator:
        yield _empty(found.question, found.separator)
    if found.witness:
        yield from _region(found, found.witness)
    if (record := found.record) and found.tightness:
        yield _tight(found.question, record.voters[0], found.tightness)
    if record and found.working:
        yield from (_bounds(found.question, record), _singleton(found, record, found.working))
        for voter, columns, coalitions in zip(record.voters, record.committees, found.working.coalitions):
            yield _coalitions(found, voter, columns, coalitions)


def _numbered(sections: Iterable[Section]) -> str:
    return "\n\n".join(
        f"{number}. {title}\n" + indent("\n\n".join(blocks), "   ")
        for number, (title, blocks) in enumerate(sections, 1)
    )


def explanation_text(found: Explanation) -> str:
    return f"{_numbered(_sections(found))}\n\nVerdict: {found.verdict}. {CONCLUSIONS[found.verdict]}"


def faults_text(question: Question, faults: list[Fault]) -> str:
    reasons = "\n".join(_prose(f"{fault.condition}: {fault.reason}.") for fault in faults)
    return _numbered([_matrix(question), ("It is not admissible, so the proof never meets it", [reasons])])
