"""Amounts of money, as people write them and as they are shown."""

import re
from fractions import Fraction

from nashcore_cli.elections.inputs.parsing.numbers import THREE_PLACES, ambiguous, number
from nashcore_cli.elections.model import Cell
from nashcore_cli.errors import BadInput

_CODES = "AUD|BGN|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HUF|INR|JPY|MXN|NOK|NZD|PLN|RON|SEK|UAH|USD"
CURRENCY = re.compile(
    rf"(?i)(?:R|US)?\$|[€£¥₹₴₩₺]|(?<![^\W\d])(?:{_CODES}|euros?|zł|kč|ft|kr\.?|lei)(?![^\W\d])"
)
_STANDS_FOR = {
    **dict.fromkeys(["€", "euro", "euros"], "EUR"),
    **dict.fromkeys(["kr", "kr."], "DKK NOK SEK"),
    **{"$": "AUD BRL CAD MXN NZD USD", "r$": "BRL", "us$": "USD", "£": "GBP", "¥": "CNY JPY", "₹": "INR"},
    **{"₴": "UAH", "₩": "KRW", "₺": "TRY", "zł": "PLN", "kč": "CZK", "ft": "HUF", "lei": "RON"},
}


def currency(text: str) -> str:
    found = CURRENCY.search(text)
    return found[0] if found else ""


def may_be_alike(*signs: str) -> bool:
    """Say whether these signs and codes can all stand for one currency, as $ and USD can."""
    return bool(set.intersection(*(set(_STANDS_FOR.get(s.lower(), s.upper()).split()) for s in signs)))


def plain(cell: Cell, what: str) -> Cell:
    """Return a typed amount without its currency. `40.000` may mean forty or forty thousand, so it is
    refused, unless a currency shows that it cannot have three decimal places.
    """
    text, sign = cell.text.strip(), currency(cell.text)
    if bare := text.removeprefix(sign) if text.startswith(sign) else text.removesuffix(sign):
        text = bare.strip().replace("’", "'")
    if found := THREE_PLACES.fullmatch(text):
        if not sign:
            raise ambiguous(text, what, cell.where)
        text = text.replace(found[1], "")
    return Cell(text, cell.where)


def parsed(cell: Cell, what: str) -> Fraction:
    if not cell.text:
        raise BadInput(cell.where + f": {what} is missing")
    return Fraction(number(cell.text, what, cell.where))


def written(value: Fraction, unit: str = "") -> str:
    """Write an amount with 2, 4 or 6 decimals if that is exact. Otherwise round it down to the cent, or to
    three digits if it is under 1.
    """
    places = next((places for places in (2, 4, 6) if 10**places % value.denominator == 0), 2)
    whole, part = divmod(int(value * 10**places), 10**places)
    if value.denominator == 1:
        text = f"{value.numerator:,}"
    else:
        text = f"{whole:,}.{part:0{places}}" if value > 1 else f"{float(value):.3g}"
    return f"{text} {unit}".rstrip()
