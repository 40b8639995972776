"""Numbers as users write them, made exact."""

import re
from fractions import Fraction

from nashcore_cli.elections.model import quoted
from nashcore_cli.errors import BadInput

Quantity = int | float | Fraction | str

_WHOLE = re.compile(r"[0-9]{1,40}")
_PLAIN = re.compile(
    r"\+?(?:[0-9]{1,80}/0{0,9}[1-9][0-9]{0,80}"
    r"|(?:[0-9]{1,40}(?:\.[0-9]{0,40})?|\.[0-9]{1,40})(?:[eE][-+]?[0-9]{1,2})?)"
)
THREE_PLACES = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ '\u00a0\u202f,.])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")


def whole(text: str, what: str, where: str) -> int:
    if not _WHOLE.fullmatch(text):
        raise BadInput(where + f": {what} is {quoted(text)}, not a whole number of at most 40 digits")
    return int(text)


def ambiguous(text: str, what: str, where: str) -> BadInput:
    """Return the error for a number like 40,000. It shows how to write each of its two meanings."""
    start, end = text[:-4], text[-3:]
    decimal = f"{start}.{end}".rstrip("0").rstrip(".") if end.endswith("0") else f"{start}.{end}0"
    return BadInput(where + f": {what} {quoted(text)} is ambiguous; write {start}{end} or {decimal}")


def number(text: str, what: str, where: str) -> int | Fraction:
    """A nonnegative decimal or fraction. A lone point is a decimal point, and a lone comma too if it can
    only be one."""
    if _WHOLE.fullmatch(text):
        return int(text)
    if "," in text and THREE_PLACES.fullmatch(text):
        raise ambiguous(text, what, where)
    plain = text
    if not _PLAIN.fullmatch(text):
        grouped = _GROUPED.fullmatch(text)
        plain = (text.replace(grouped[1], "") if grouped else text).replace(",", ".")
    if not _PLAIN.fullmatch(plain):
        raise BadInput(where + f": {what} is {quoted(text)}, not a nonnegative number of at most 40 digits")
    return Fraction(plain)


def rational(value: Quantity, what: str, where: str) -> Fraction:
    """Make a Python number exact. A float that is the nearest one to a simple fraction, like 1/3, stands for
    that fraction.
    """
    if isinstance(value, int | Fraction):
        if value < 0:
            raise BadInput(where + f": {what} is negative")
        return Fraction(value)
    exact = Fraction(number(str(value), what, where))
    simple = exact.limit_denominator(10**6)
    return simple if isinstance(value, float) and float(simple) == value else exact


def natural_order(text: str) -> list[tuple[int, str]]:
    """A sort key that puts c2 before c10."""
    return [(len(part) * part.isdigit(), part) for part in re.split(r"([0-9]+)", text)]
