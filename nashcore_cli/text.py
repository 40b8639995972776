"""Users' text on a terminal: as it was typed, but unable to act on the terminal or to reorder a line."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction

# Control characters, line separators, lone surrogates, and the controls that override a text's direction.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u206f\ud800-\udfff\ufff9-\ufffb]")
_ESCAPE = re.compile(r"\\(?:\\|x[0-9a-f]{2}|u[0-9a-f]{4}|U[0-9a-f]{8})")


def printable(text: str) -> str:
    """The text on one line, with control characters spelled out."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def shown(value: object) -> str:
    """Like repr, which would also spell out the joiners and spaces that ordinary words have."""

    def restore(match: re.Match[str]) -> str:
        return match[0] if match[0] == "\\\\" else printable(chr(int(match[0][2:], 16)))

    return _ESCAPE.sub(restore, repr(value))


def width(text: str) -> int:
    """The number of terminal cells that the text takes."""
    if text.isascii():
        return len(text)
    spacing = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)


def table(rows: Sequence[Sequence[str]], left: Sequence[int] = ()) -> str:
    """Aligned columns: to the right, except those numbered in `left`."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells)]

    def aligned(place: int, cell: str) -> str:
        padding = " " * (widths[place] - width(cell))
        return cell + padding if place in left else padding + cell

    return "\n".join("  ".join(map(aligned, range(len(row)), row)).rstrip() for row in cells)


def amount(value: Fraction | float) -> str:
    """Write a number of voters, which weights can make fractional."""
    return f"{float(value):,.4f}".rstrip("0").rstrip(".") if not 0 < value < 0.01 else f"{float(value):.2g}"
