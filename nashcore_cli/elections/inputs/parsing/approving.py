"""The rules of `--approve`: a value like Yes, a range like 3-5, or a bound like >0."""

import re
from collections.abc import Callable
from fractions import Fraction
from operator import eq, ge, gt, le, lt

from nashcore_cli.elections.inputs.parsing import yes_no

_DECIMAL = r"[-+]?[0-9]{1,20}(?:[.,][0-9]{1,20})?"
NUMERIC = re.compile(rf"(>=|<=|>|<|) ?({_DECIMAL})(?:-({_DECIMAL}))?")
_COMPARISONS = {"": eq, ">": gt, ">=": ge, "<": lt, "<=": le}


def score(text: str) -> Fraction | None:
    text = text.replace("−", "-")
    return Fraction(text.replace(",", ".")) if re.fullmatch(_DECIMAL, text) else None


def approves(rule: str) -> Callable[[str], bool]:
    """Return the test of whether a cell meets this rule."""
    if not (match := NUMERIC.fullmatch(rule)):
        return lambda cell: yes_no.folded(cell) == yes_no.folded(rule)
    low, high = score(match[2]), score(match[3] or "")

    def holds(cell: str) -> bool:
        if (value := score(cell)) is None or low is None:
            return cell == rule
        return low <= value <= high if high is not None else _COMPARISONS[match[1]](value, low)

    return holds
