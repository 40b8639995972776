"""One way to read a refused file, as a refusal offers it."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from nashcore_cli.phrases import Option

NAMED = 10  # so many candidates are named in a summary


class Candidate(NamedTuple):
    id: str
    name: str
    approvals: Fraction


def _figure(value: Fraction) -> str:
    return f"{value.numerator:,}" if value.denominator == 1 else f"{float(value):,.6g}"


@dataclass(frozen=True)
class Reading:
    """Options under which a file was read without an error, and what they gave.

    `keywords` are for `read_election`, and `options` are the same as a command's arguments.
    """

    keywords: Mapping[str, Any]
    voters: Fraction
    candidates: tuple[Candidate, ...]

    @property
    def options(self) -> list[str]:
        return [argument for pair in self.keywords.items() for argument in Option(*pair).arguments]

    @property
    def summary(self) -> str:
        """A line like "8 voters, 2 candidates: Ash 5, Birch 3"."""
        named = [
            f"{c.name if len(c.name) <= 40 else c.name[:39] + '…'} {_figure(c.approvals)}"
            for c in self.candidates[:NAMED]
        ]
        count = len(self.candidates)
        return (
            f"{_figure(self.voters)} voter{'s' * (self.voters != 1)}, {count:,}"
            f" candidate{'s' * (count != 1)}: " + ", ".join(named + ["…"] * (count > NAMED))
        )

    @property
    def for_shell(self) -> str:
        return shlex.join(self.options)

    def to_json(self) -> dict[str, Any]:
        return {
            "options": self.options,
            "voters": str(self.voters),
            "candidates": [
                {"id": c.id, "name": c.name, "approvals": str(c.approvals)} for c in self.candidates
            ],
        }
