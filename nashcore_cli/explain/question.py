"""A region as people write it, and what can be read off it without solving anything."""

import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple, TypeVar

from nashcore_cli.check.prices import Vector
from nashcore_cli.errors import BadInput
from nashcore_cli.notation import digits
from nashcore_cli.store import MAX_ROWS

Point = tuple[Fraction, ...]
Entry = TypeVar("Entry", int, Fraction)


def mask(members: Iterable[int]) -> int:
    return sum(1 << member for member in members)


class Committee(NamedTuple):
    """A choice z of κ columns."""

    columns: int  # a mask
    utilities: Vector  # Az
    gains: Vector  # Az - h

    @property
    def short(self) -> Vector:
        """The voters who get less than their floor."""
        return tuple(voter for voter, gain in enumerate(self.gains) if gain < 0)

    @property
    def deficit(self) -> int:
        return -sum(gain for gain in self.gains if gain < 0)


class Question(NamedTuple):
    """A triple (A, κ, h), which need not be admissible."""

    supports: Vector
    budget: int
    floor: Vector

    @property
    def rows(self) -> int:
        return len(self.floor)

    @property
    def columns(self) -> int:
        return len(self.supports)

    @property
    def options(self) -> str:
        """The options of `nashcore explain` that name this region."""
        supports, floor = " ".join(map(digits, self.supports)), "".join(map(str, self.floor))
        return f'--supports "{supports}" --kappa {self.budget} --floor {floor}'

    def grid(self) -> list[list[int]]:
        return [[support >> voter & 1 for support in self.supports] for voter in range(self.rows)]

    def times(self, vector: Sequence[Entry]) -> tuple[Entry, ...]:
        """A·vector"""
        zero = vector[0] * 0
        return tuple(sum((v for a, v in zip(row, vector) if a), zero) for row in self.grid())

    def loads(self, vector: Sequence[Entry]) -> tuple[Entry, ...]:
        """Aᵀ·vector"""
        zero = vector[0] * 0
        return tuple(sum((v for i, v in enumerate(vector) if s >> i & 1), zero) for s in self.supports)

    def committee(self, columns: int) -> Committee:
        utilities = self.times([columns >> column & 1 for column in range(self.columns)])
        return Committee(columns, utilities, tuple(u - h for u, h in zip(utilities, self.floor)))

    def committees(self) -> Iterator[Committee]:
        return (self.committee(mask(chosen)) for chosen in combinations(range(self.columns), self.budget))

    def roundings(self) -> list[Committee]:
        """The committees that leave one voter short, by one. For a nonimplementable h these give B(h)."""
        return [committee for committee in self.committees() if committee.deficit == 1]


def parse_question(supports: str, budget: int, floor: str) -> Question:
    """Each column is written as its voters, from 1, and the floor as one digit a voter."""
    levels = re.sub(r"[\s,]", "", floor)
    if not re.fullmatch(f"[0-9]{{1,{MAX_ROWS}}}", levels):
        raise BadInput(f"--floor: {floor[:40]!r} is not one digit for each of at most {MAX_ROWS} voters")
    words = supports.replace(",", " ").split()
    if not 1 <= len(words) <= MAX_ROWS:
        raise BadInput(f'--supports: give 4 to {MAX_ROWS} columns, like "123 145 246 356", not {len(words)}')
    for number, word in enumerate(words, 1):
        place = f"--supports: column {number}, {word[:20]!r},"
        if not re.fullmatch("[1-9]+", word):
            raise BadInput(f"{place} is not a string of voters, numbered from 1")
        if len(set(word)) < len(word):
            raise BadInput(f"{place} lists a voter twice")
        if int(max(word)) > len(levels):
            raise BadInput(f"{place} has voter {max(word)}, but --floor has only {len(levels)} digits")
    masks = tuple(mask(int(voter) - 1 for voter in word) for word in words)
    return Question(masks, budget, tuple(map(int, levels)))
