"""Questions and answers, as the driver reads and writes them, and answers as Coq terms."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

Vector = tuple[int, ...]


def counted(items: Iterable[object]) -> str:
    """A list for the driver: its length, then its elements."""
    words = [str(item) for item in items]
    return " ".join([str(len(words)), *words])


def coq_list(items: Iterable[object]) -> str:
    return "[:: " + "; ".join(map(str, items)) + "]"


def coq_vector(vector: Sequence[int]) -> str:
    return coq_list(vector) + "%ZZ"


class Question(NamedTuple):
    """A region that the search could not settle."""

    budget: int
    floor: Vector
    supports: Vector

    @classmethod
    def parse(cls, line: str, rows: int) -> Self:
        budget, *rest = map(int, line.split())
        return cls(budget, tuple(rest[:rows]), tuple(rest[rows:]))

    def __str__(self) -> str:
        voters = range(len(self.floor))
        columns = ["".join(str(i + 1) for i in voters if mask >> i & 1) for mask in self.supports]
        return f"columns {' '.join(columns)}, κ = {self.budget}, floor {' '.join(map(str, self.floor))}"


class Empty(NamedTuple):
    """The claim that a region is empty, because the bound for c = 0 and this μ is negative."""

    multiplier: Vector

    def message(self) -> str:
        return f"0 {counted(self.multiplier)}"

    def term(self) -> str:
        return f"Empty {coq_vector(self.multiplier)}"


class Certificate(NamedTuple):
    roundings: list[tuple[int, Vector]]  # each short voter, with her committee as a 0/1 vector
    multipliers: list[tuple[Vector, int]]  # numerators and a denominator

    def message(self) -> str:
        roundings = counted(f"{voter} {counted(committee)}" for voter, committee in self.roundings)
        return f"1 {roundings} {counted(f'{counted(mu)} {scale}' for mu, scale in self.multipliers)}"

    def term(self) -> str:
        roundings = coq_list(
            f"({voter}, {coq_list('true' if seat else 'false' for seat in committee)})"
            for voter, committee in self.roundings
        )
        multipliers = coq_list(f"({coq_vector(mu)}, ({scale})%ZZ)" for mu, scale in self.multipliers)
        return f"Certificate {roundings} {multipliers}"


Answer = Empty | Certificate
