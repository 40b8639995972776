"""Conditions 2 to 4: the floor is nonimplementable, its region is not empty, the committees are right."""

from functools import cache, lru_cache
from itertools import combinations, compress
from operator import sub

from nashcore_cli.check.matrix import Matrix, Vector, bits
from nashcore_cli.errors import FalseClaim


@cache
def committee_utilities(row: Vector, budget: int) -> list[int]:
    """What each committee of size κ gives this row. The committees come in the same order for all rows."""
    return [sum(chosen) for chosen in combinations(row, budget)]


@lru_cache(maxsize=1 << 15)
def committees_reaching(row: Vector, budget: int, level: int) -> tuple[int, int]:
    """The committees that give this row at least `level`, and those that give one less, as bit sets."""
    utilities = committee_utilities(row, budget)
    enough = sum(1 << k for k, utility in enumerate(utilities) if utility >= level)
    one_less = sum(1 << k for k, utility in enumerate(utilities) if utility == level - 1)
    return enough, one_less


def check_floor(matrix: Matrix, budget: int, floor: Vector) -> list[int]:
    """2 ≤ κ ≤ d-2, and no committee z of size κ has Az ≥ h. Returns B(h): those i with some Az ≥ h - e_i."""
    if not 2 <= budget <= len(matrix.columns) - 2:
        raise FalseClaim(f"the budget is {budget}, not 2 … {len(matrix.columns) - 2}")
    if len(floor) != len(matrix.rows):
        raise FalseClaim(f"the floor has {len(floor)} entries for {len(matrix.rows)} rows")
    reaching = [committees_reaching(row, budget, level) for row, level in zip(matrix.rows, floor)]
    no_deficit, one_deficit = -1, 0  # over the rows so far; -1 has all bits set
    for enough, one_less in reaching:
        one_deficit = (one_deficit & enough) | (no_deficit & one_less)
        no_deficit &= enough
    if no_deficit:
        raise FalseClaim("the floor is implementable")
    return [voter for voter, (_, one_less) in enumerate(reaching) if one_deficit & one_less]


def check_witness(matrix: Matrix, budget: int, floor: Vector, witness: Vector, denominator: int) -> list[int]:
    """f = witness/denominator has 0 < f < 1, Σf = κ and h ≤ Af < h + 1. Returns δ = Af - h, scaled alike."""
    if len(witness) != len(matrix.columns):
        raise FalseClaim(f"the witness has {len(witness)} entries for {len(matrix.columns)} columns")
    if min(witness) <= 0 or max(witness) >= denominator:
        raise FalseClaim("the witness is outside the open cube, or its denominator is not positive")
    if sum(witness) != budget * denominator:
        raise FalseClaim("the witness does not sum to the budget")
    surplus = [sum(compress(witness, row)) - level * denominator for row, level in zip(matrix.rows, floor)]
    if min(surplus) < 0 or max(surplus) >= denominator:
        raise FalseClaim("the witness is outside the region of this floor")
    return surplus


def check_committee(matrix: Matrix, budget: int, floor: Vector, voter: int, committee: int) -> Vector:
    """The committee z has size κ and Az ≥ h - e_i. Returns its gains Az - h, which are -1 at i alone."""
    chosen = list(compress(matrix.columns, bits(committee, len(matrix.columns))))
    if len(chosen) != budget:
        raise FalseClaim(f"the committee of voter {voter + 1} has size {len(chosen)}, not {budget}")
    gains = tuple(map(sub, map(sum, zip(*chosen)), floor))
    if gains[voter] != -1 or min(gains[:voter] + gains[voter + 1 :]) < 0:
        raise FalseClaim(f"the committee of voter {voter + 1} does not fall short by one there alone")
    return gains
