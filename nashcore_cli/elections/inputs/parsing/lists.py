"""Lists of names as they stand in one cell: between separators, in brackets, or as a program prints them."""

import ast
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise

Names = tuple[str, ...]
_QUOTED = r"""(?:"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')"""
_PRINTED = re.compile(rf"(?:c|(?:frozen)?set)?[(\[{{]{{1,2}}\s*+(?:{_QUOTED}[,\s]*+)*+[)\]}}]{{1,2}}")
_SCORED = re.compile(
    r"(?s)(?P<name>.*?[^\d\s])\s?(?:(?:[:=/*]|\s-)\s?(?P<after>[^\s/:=]+)|[(\[](?P<inside>[^()\[\]]{1,12})[)\]])"
    r"|(?P<rank>[0-9]{1,3})(?:st|nd|rd|th)?[.):=]\s?(?P<ranked>\D.*)"
)


def _unquoted(text: str) -> str:
    if "\\" in text:
        with suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
            return str(ast.literal_eval(text)).encode("utf-16", "surrogatepass").decode("utf-16").strip()
    return text[1:-1].strip()


def printed(cell: str) -> Names | None:
    """Return the names of a list as JSON, Python, NumPy or R prints it, or None for any other cell."""
    if not _PRINTED.fullmatch(cell):
        return None
    return tuple(filter(None, map(_unquoted, re.findall(_QUOTED, cell))))


def scored(cell: str) -> tuple[str, str] | None:
    """Cut a cell like `Ash/1`, `Ash: yes`, `Ash (3)` or `2. Ash` into a name and what may be its score."""
    if not (match := _SCORED.fullmatch(cell[:300])):
        return None
    return (match["name"] or match["ranked"]).strip("\"' "), match["after"] or match["inside"] or match[
        "rank"
    ]


def unwrapped(parts: list[str]) -> list[str]:
    """A list without the brackets around it, and then without quotes around its names."""
    if not parts or parts[0][:1] + parts[-1][-1:] not in ("{}", "[]"):
        return parts
    parts = [parts[0][1:], *parts[1:]]
    parts = [part.strip() for part in (*parts[:-1], parts[-1][:-1])]
    return [part[1:-1] if len(part) > 1 and part[0] == part[-1] in "'\"" else part for part in parts]


def is_balanced(name: str) -> bool:
    opened = (name.count(left) - name.count(right) for left, right in ("()", "[]", "{}"))
    return not any(opened) or bool(re.fullmatch(r"\w{1,2}\) [^()]+", name))


def inseparable(lists: Iterable[Names]) -> Iterator[tuple[str, str]]:
    """The names that occur only next to each other, and so may be one."""
    alone: Counter[str] = Counter()
    together: Counter[tuple[str, str]] = Counter()
    for names in lists:
        alone.update(names)
        together.update(pairwise(names))
    return (pair for pair, count in together.items() if alone[pair[0]] == alone[pair[1]] == count)
