"""Homogeneous systems like those of `simplex`, in Python's unbounded integers, one constraint at a time."""

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

Form = Sequence[int]


class System(NamedTuple):
    """A solvable system in x > 0, at one of its vertices. "More than 0" is read as "at least 1"."""

    constraints: tuple[tuple[Form, int], ...]  # form·x ≥ the number
    point: Form  # times the denominator
    edges: tuple[Form, ...]
    tight: tuple[int, ...]  # the constraint that each edge loosens
    denominator: int

    @classmethod
    def positive(cls, variables: int) -> "System":
        units = tuple([int(j == k) for j in range(variables)] for k in range(variables))
        return cls(tuple((unit, 1) for unit in units), [1] * variables, units, tuple(range(variables)), 1)

    def requiring(self, weak: Sequence[Form] = (), strict: Sequence[Form] = ()) -> "System | None":
        """With these forms at least 0 and more than 0, or None if that has no solution."""
        constraints = (*self.constraints, *((form, 0) for form in weak), *((form, 1) for form in strict))
        point, edges, tight, denominator = self.point, list(self.edges), list(self.tight), self.denominator
        while True:  # the least-index rule
            slacks = (sum(map(mul, form, point)) - least * denominator for form, least in constraints)
            violated, slack = next(((k, slack) for k, slack in enumerate(slacks) if slack < 0), (-1, 0))
            if violated < 0:
                return System(constraints, point, tuple(edges), tuple(tight), denominator)
            rates = [sum(map(mul, constraints[violated][0], edge)) for edge in edges]
            if max(rates) <= 0:
                return None
            chosen = min((k for k, rate in enumerate(rates) if rate > 0), key=tight.__getitem__)
            direction, rate = edges[chosen], rates[chosen]
            moved: list[Form] = [
                [(rate * x - along * y) // denominator for x, y in zip(vector, direction)]
                for vector, along in zip([point, *edges], [slack, *rates])
            ]
            point, edges = moved[0], moved[1:]
            edges[chosen], tight[chosen], denominator = direction, violated, rate
