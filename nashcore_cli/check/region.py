"""Conditions 2 to 4: the region is not empty, its floor is nonimplementable, the committees are right."""

from functools import cache
from operator import sub

from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector, bits
from nashcore_cli.errors import FalseClaim


def check_witness(matrix: Matrix, budget: int, floor: Vector, witness: Vector, denominator: int) -> list[int]:
    """f = witness/denominator has 0 < f < 1, Σf = κ and ⌊Af⌋ = h. Returns δ = Af - h, scaled alike."""
    if len(witness) != matrix.columns:
        raise FalseClaim(f"the witness has {len(witness)} entries for {matrix.columns} columns")
    if not 0 < min(witness) <= max(witness) < denominator < 1 << 31:
        raise FalseClaim("the witness is outside the open cube, or its denominator is out of range")
    if sum(witness) != budget * denominator:
        raise FalseClaim("the witness does not sum to the budget")
    utilities = matrix.times(witness)
    if tuple([utility // denominator for utility in utilities]) != floor:
        raise FalseClaim("the witness is outside the region of this floor")
    return [utility % denominator for utility in utilities]


@cache
def committees_reaching(columns: int, budget: int) -> list[list[int]]:
    """By row pattern and level: the committees of size κ that give the row that level or more, as bits."""
    committees = [mask for mask in range(1 << columns) if mask.bit_count() == budget]
    table = [[0] * (budget + 1) for _ in range(1 << columns)]
    for pattern, by_level in enumerate(table):
        for number, committee in enumerate(committees):
            for level in range((pattern & committee).bit_count() + 1):
                by_level[level] |= 1 << number
    return table


def implementable(matrix: Matrix, budget: int, floor: Vector) -> bool:
    """Some committee z of size κ has Az ≥ h. The entries of h are within 0 … κ."""
    table, committees = committees_reaching(matrix.columns, budget), -1  # -1 has all bits set
    for pattern, level in zip(matrix.patterns, floor):
        committees &= table[pattern][level]
    return committees != 0


def usable(matrix: Matrix, budget: int, floor: Vector, voter: int) -> bool:
    """i ∈ B(h): h_i > 0, and h - e_i is implementable."""
    return floor[voter] > 0 and implementable(
        matrix, budget, (*floor[:voter], floor[voter] - 1, *floor[voter + 1 :])
    )


def check_unresolved(matrix: Matrix, budget: int, floor: Vector, surplus: list[int]) -> None:
    """The witness has δ_i > 0 on all of B(h), so the region is not tight."""
    for voter, value in enumerate(surplus):
        if value == 0 and usable(matrix, budget, floor, voter):
            raise FalseClaim(f"the witness has no surplus at voter {voter + 1}, so the region may be tight")


def check_committee(matrix: Matrix, budget: int, floor: Vector, voter: int, committee: int) -> Vector:
    """z has size κ, and its gains Az - h are -1 at i and negative nowhere else. This shows i ∈ B(h)."""
    if sum(bits(committee, matrix.columns)) != budget:
        raise FalseClaim(f"the committee of voter {voter + 1} does not have size {budget}")
    gains = tuple(map(sub, [(pattern & committee).bit_count() for pattern in matrix.patterns], floor))
    if min(gains) != -1 or gains.count(-1) != 1 or gains.index(-1) != voter:
        raise FalseClaim(f"the committee of voter {voter + 1} does not fall short by one there alone")
    return gains
