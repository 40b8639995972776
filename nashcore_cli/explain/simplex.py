"""A textbook simplex method in fractions, for programs with a few dozen variables.

Evidence often lies on a boundary, where a rounded floating-point solution would miss it.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm

from flint import fmpq

from nashcore_cli.check.prices import Vector
from nashcore_cli.explain.question import Point

Inequality = tuple[Sequence[int], int]  # row·x ≤ limit


def fraction(value: int | fmpq) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def over_common_denominator(point: Sequence[Fraction]) -> tuple[Vector, int]:
    denominator = lcm(*(entry.denominator for entry in point))
    return tuple(int(entry * denominator) for entry in point), denominator


def direction(point: Sequence[Fraction]) -> Vector:
    """The least positive multiple that is whole."""
    numerators, _ = over_common_denominator(point)
    divisor = gcd(*numerators) or 1
    return tuple(entry // divisor for entry in numerators)


def equal(row: Sequence[int], value: int) -> list[Inequality]:
    return [(row, value), ([-entry for entry in row], -value)]


class _Dictionary:
    """Row r reads: basic[r] = rows[r][-1] + Σ rows[r][k]·free[k]. Objectives are further rows."""

    def __init__(self, rows: list[list[fmpq]], basic: list[int], free: list[int]) -> None:
        self.rows, self.basic, self.free = rows, basic, free

    def pivot(self, leaving: int, entering: int) -> None:
        scale = -1 / self.rows[leaving][entering]
        solved = [entry * scale for entry in self.rows[leaving]]
        solved[entering] = -scale
        for number, row in enumerate(self.rows):
            if number != leaving and (factor := row[entering]) != 0:
                row[entering] = fmpq(0)
                self.rows[number] = [entry + factor * other for entry, other in zip(row, solved)]
        self.rows[leaving] = solved
        self.basic[leaving], self.free[entering] = self.free[entering], self.basic[leaving]

    def improve(self) -> None:
        """Maximise the last row. Bland's rule, the least variable first, cannot cycle."""
        while gaining := [(name, k) for k, name in enumerate(self.free) if self.rows[-1][k] > 0]:
            entering = min(gaining)[1]
            limits = [
                (-row[-1] / row[entering], name, number)
                for number, (name, row) in enumerate(zip(self.basic, self.rows))
                if row[entering] < 0
            ]
            if not limits:
                raise ValueError("the program is unbounded")
            self.pivot(min(limits)[2], entering)


def maximise(objective: Sequence[int], inequalities: Sequence[Inequality]) -> Point | None:
    """An optimal x ≥ 0 of a bounded program, or None if it is infeasible."""
    size, helper = len(objective), -1  # the helper relaxes every inequality; being least, it leaves first
    rows = [[*(fmpq(-entry) for entry in row), fmpq(1), fmpq(limit)] for row, limit in inequalities]
    rows.append([*map(fmpq, objective), fmpq(0), fmpq(0)])
    rows.append([*[fmpq(0)] * size, fmpq(-1), fmpq(0)])
    table = _Dictionary(rows, list(range(size, size + len(inequalities))), [*range(size), helper])
    worst = min(range(len(inequalities)), key=lambda number: inequalities[number][1])
    if inequalities[worst][1] < 0:
        table.pivot(worst, size)
        table.improve()
    if table.rows.pop()[-1] < 0:
        return None
    for row in table.rows:
        row[table.free.index(helper)] = fmpq(0)
    table.improve()
    values = {name: fraction(row[-1]) for name, row in zip(table.basic, table.rows)}
    return tuple(values.get(name, Fraction(0)) for name in range(size))
