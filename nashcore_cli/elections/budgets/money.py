"""Amounts of money, as people write them and as they are shown."""

import re
from fractions import Fraction

from nashcore_cli.elections.model import Cell, quoted
from nashcore_cli.elections.quantities import number
from nashcore_cli.errors import BadInput

_CODES = "AUD|BGN|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HUF|INR|JPY|MXN|NOK|NZD|PLN|RON|SEK|UAH|USD"
CURRENCY = re.compile(
    rf"(?i)(?:R|US)?\$|[€£¥₹₴₩₺]|(?<![^\W\d])(?:{_CODES}|euros?|zł|kč|ft|kr\.?|lei)(?![^\W\d])"
)
_THREE_PLACES = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")


def currency(text: str) -> str:
    found = CURRENCY.search(text)
    return found[0] if found else ""


def plain(cell: Cell, what: str) -> Cell:
    """A typed amount without its currency. `40.000` may be forty or forty thousand, unless a currency shows
    that it cannot have three decimal places."""
    text, sign = cell.text.strip(), currency(cell.text)
    if bare := text.removeprefix(sign) if text.startswith(sign) else text.removesuffix(sign):
        text = bare.strip().replace("’", "'")
    if found := _THREE_PLACES.fullmatch(text):
        whole = text.replace(found[1], "")
        if not sign:
            decimal = text.replace(",", ".") + "0"
            raise BadInput(f"{cell.where}: {what} {quoted(text)} is ambiguous; write {whole} or {decimal}")
        text = whole
    return Cell(text, cell.where)


def parsed(cell: Cell, what: str) -> Fraction:
    if not cell.text:
        raise BadInput(f"{cell.where}: {what} is missing")
    return Fraction(number(cell.text, what, cell.where))


def written(value: Fraction, unit: str = "") -> str:
    """To the cent, rounded down, or in three digits if it is less than 1."""
    cents = int(value * 100)
    if value.denominator == 1:
        text = f"{value.numerator:,}"
    else:
        text = f"{cents // 100:,}.{cents % 100:02}" if value > 1 else f"{float(value):.3g}"
    return f"{text} {unit}".rstrip()
