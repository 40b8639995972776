"""The options that say how a file is read. A saved result records those that were given."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from nashcore_cli.elections.model import quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import for_shell, option

RANKINGS = ("soc", "soi", "toc", "toi")
WORKBOOKS = ("xlsx", "xls", "ods")
FORMATS = (
    "pb",
    "cat",
    "yaml",
    "matrix",
    "lists",
    "table",
    *WORKBOOKS,
    "blt",
    *RANKINGS,
    "abif",
    "condorcet",
    "json",
)
LAYOUTS = ("marks", "transposed", "cell", "choices", "pairs", "supporters", "signup")
NONE = "none"
FILES = ("weights", "projects")  # the options that name a file beside the election's
_CHOICES = {
    "format": FORMATS,
    "layout": LAYOUTS,
    "blank_rows": ("skip", "count"),
    "repeats": ("last", "first"),
}
_SWITCHES = ("ignore_totals", "fill_down", "ignore_case")
_LEAST = {"categories": 1, "ranks": 1, "header": 0}
_LISTS = ("columns", "approve", "blank", "candidates", "skip", "exclude")
LATER = ("repeats", "fill_down", "ignore_case", "threshold", "exclude")  # than results of version 2
GROWING = ("skip", "blank", "candidates", "where")
_SPELLED = {"tab": "\t", "\\t": "\t", "space": " ", "newline": "\n", "\\n": "\n"}


@dataclass(frozen=True)
class Options:
    """`nashcore read --help` explains each. A list is one line of CSV, as on the command line."""

    format: str | None = None
    encoding: str | None = None
    separator: str | None = None
    categories: int | None = None
    ranks: int | None = None
    weights: str | None = None
    ignore_totals: bool | None = None
    sheet: str | None = None
    layout: str | None = None
    header: int | None = None
    skip: str | None = None
    comment: str | None = None
    blank_rows: str | None = None
    columns: str | None = None
    weight_column: str | None = None
    voter_column: str | None = None
    where: str | tuple[str, ...] | None = None
    approve: str | None = None
    blank: str | None = None
    list_separator: str | None = None
    candidates: str | None = None
    projects: str | None = None
    repeats: str | None = None
    fill_down: bool | None = None
    ignore_case: bool | None = None
    threshold: str | None = None
    exclude: str | None = None

    @staticmethod
    def of(given: Mapping[str, Any], source: str) -> "Options":
        """Check the options, and bring them into the form that a result records."""
        if unknown := given.keys() - Options.__annotations__.keys():
            raise BadInput(f"{source}: {quoted(min(unknown))} is not a reading option")
        wanted = {key: value for key, value in given.items() if value is not None and value is not False}
        for key in ("where", "exclude"):
            if isinstance(wanted.get(key), list | tuple | Set) and not wanted[key]:
                del wanted[key]
        return Options(**{key: _checked(key, value, source) for key, value in wanted.items()})

    def skipped(self, source: str) -> list[range]:
        lines = [span(item) or range(0) for item in items(self.skip, "skip") if self.skip != NONE]
        if not all(lines):
            raise BadInput(f"{source}: " + option("skip", self.skip) + " is not a list of lines like 3,7-9")
        return lines

    @property
    def conditions(self) -> tuple[str, ...]:
        """Each COLUMN=VALUE of `where`."""
        listed = (self.where,) if isinstance(self.where, str) else self.where or ()
        return tuple(condition for condition in listed if condition != NONE)

    @property
    def given(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value is not None}

    def adding(self, more: Mapping[str, Any]) -> "Options":
        """Return these options with further ones. Lists of lines, names and conditions grow, and any other
        value is replaced.
        """
        given = self.given
        for key, value in more.items():
            if key == "where" and self.conditions:
                value = (*self.conditions, *Options(where=value).conditions)
            elif key in GROWING and given.get(key, NONE) != NONE:
                added = items(str(value), key) if (key, value) != ("skip", NONE) else []
                parts = list(dict.fromkeys([*items(given[key], key), *added]))
                value = joined(_widest(parts) if key == "skip" else parts)
            given[key] = value
        return Options.of(given, "")


def _checked(key: str, value: Any, source: str) -> Any:
    if key in _LEAST:
        valid = isinstance(value, Integral) and int(value) >= _LEAST[key]
        value = int(value) if valid else value
    elif key in _SWITCHES:
        valid = value is True
    elif key == "where" and isinstance(value, list | tuple):
        value = tuple(dict.fromkeys(_checked(key, str(condition), source) for condition in value))
        valid = NONE not in value or len(value) == 1
        value = value[0] if len(value) == 1 else value
    else:
        if key in _LISTS and isinstance(value, list | tuple | range | set | frozenset):
            value = joined(sorted(map(str, value)) if isinstance(value, Set) else map(str, value))
        value = (
            str(value) if type(value) is int or (key == "threshold" and isinstance(value, Real)) else value
        )
        valid = isinstance(value, str) and value != ""
    if key in _CHOICES and value not in _CHOICES[key]:
        raise BadInput(f"{source}: the {key} {quoted(value)} is not one of {', '.join(_CHOICES[key])}")
    if not valid:
        raise BadInput(f"{source}: " + option(key) + f" cannot be {quoted(value)}")
    return value


def flag(key: str, value: object = True) -> str:
    """Spell an option as it is typed in a shell."""
    return for_shell(option(key, value))


def joined(values: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(values)
    return line.getvalue().removesuffix("\r\n")


def typed(text: str) -> str:
    """Bring an option's text into the normal form in which the text of files is kept."""
    return unicodedata.normalize("NFC", text.replace("\u00a0", " ")).strip()


def items(text: str | None, key: str) -> list[str]:
    """The entries of a list option."""
    try:
        cells = next(csv.reader([text or ""], skipinitialspace=True, strict=True), [])
    except csv.Error:
        raise BadInput(option(key) + ": expected one line like a,b,c, with quotes closed") from None
    return [typed(cell) for cell in cells if cell.strip()]


def span(text: str) -> range | None:
    """The numbers that `7` or `7-9` stands for."""
    match = re.fullmatch(r"([0-9]{1,9})(?: ?- ?([0-9]{1,9}))?", text)
    return range(int(match[1]), int(match[2] or match[1]) + 1) if match else None


def _widest(parts: list[str]) -> list[str]:
    """Leave out the spans of lines that lie within another."""
    lines = {part: found for part in parts if (found := span(part))}

    def within(part: range, other: range) -> bool:
        return part != other and part[0] in other and part[-1] in other

    wide = [found for found in lines.values() if len(found) > 1]
    return [p for p in parts if p not in lines or not any(within(lines[p], other) for other in wide)]


def character(text: str | None) -> str | None:
    """A separator, which may be spelled out."""
    return _SPELLED.get(text or "", text)


def spelled(separator: str) -> str:
    return next((word for word, meant in _SPELLED.items() if meant == separator), separator)


def spans(numbers: Iterable[int]) -> str:
    """Write lines as `--skip` takes them, like 2,14-15."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ",".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
