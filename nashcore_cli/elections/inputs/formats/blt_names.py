"""The candidates' names at the end of a BLT file: one to a line and perhaps with a party, several to a line,
or in comments.
"""

import csv
import re
from collections import Counter
from typing import NamedTuple

from nashcore_cli.elections.model import Tally, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput

AFTER = 3  # a title, a source and a comment may follow the names
_STRING = r'"((?:[^"]|"")*+)"'
_STRINGS = re.compile(rf"((?:{_STRING}[\s,;|]*+)++)(?:#.*)?")
_COMMENTED = re.compile(r'(?i)"?#\s*(?:alternative name|candidate(?: name)?)\s*([0-9]{1,9})\s*[:=]\s*(.*)')
_LABEL = re.compile(r"(?i)candidate ?([0-9]{1,9})")


class Line(NamedTuple):
    number: int
    text: str


def _fields(text: str, separator: str | None, where: str) -> list[str]:
    """Cut a line into its strings. Files differ in whether they double the quotes inside one."""
    if strings := _STRINGS.fullmatch(text):
        fields = [field.replace('""', '"').strip() for field in re.findall(_STRING, strings[1])]
        twice = len(fields) == 1 and _STRINGS.fullmatch(fields[0])  # a spreadsheet has quoted the whole line
        return _fields(fields[0], None, where) if twice else fields
    text = text.rstrip(",;|\t ")
    if party := re.fullmatch(r'([^",;|\t]+) "([^"]+)"', text):
        return [party[1].strip(), party[2]]
    if not text.startswith('"'):
        marks = [mark for mark in (separator, "\t") if mark and mark in text]
        cells = (
            next(csv.reader([text[:9999]], delimiter=marks[0], skipinitialspace=True)) if marks else [text]
        )
        return [cell.strip() for cell in cells]
    if text.count('"') % 2:
        raise BadInput(f"{where}: the quotes of {quoted(text)} are not closed")
    if text.endswith('"'):
        return [
            field.strip('" ') if field.count('"') % 2 or field[:1] == field[-1:] == '"' else field.strip()
            for field in re.split(r'"[\s,;|]+"', text[1:-1])
        ]
    inside, _, rest = text[1:].rpartition('"')
    return [*re.split(r'"[\s,;|]+"', inside), rest.strip(",;|\t ")]


def _distinct(rows: list[list[str]]) -> list[str]:
    """Return each row's name. Its party is added where two candidates have one name."""
    uses = Counter(row[0] for row in rows)
    return [f"{row[0]} ({row[1]})" if uses[row[0]] > 1 and any(row[1:2]) else row[0] for row in rows]


def _labelled(rows: list[list[str]], candidates: int, end: str) -> list[str] | None:
    labels = [(int(m[1]), row[1:]) for row in rows if len(row) > 1 and (m := _LABEL.fullmatch(row[0]))]
    if labels and sorted(number for number, _ in labels) != list(range(1, candidates + 1)):
        raise BadInput(f"{end}: the rows of names are not numbered from 1 to {candidates}")
    return _distinct([row for _, row in sorted(labels)]) if labels else None


def read_names(
    lines: list[Line], comments: list[Line], candidates: int, separator: str | None, tally: Tally, last: int
) -> list[str]:
    """Return the names in these lines, which follow the ballots, or else those in the comments."""
    end = f"{tally.source}:{last}"
    for number, text in lines:
        if re.fullmatch(r"[0-9 ,;\t=.-]+[ ,;\t]0[,;]*", text):
            raise BadInput(f"{tally.source}:{number}: a ballot stands after the 0 that ends them")
    rows = [_fields(text, separator, f"{tally.source}:{number}") for number, text in lines]
    if separator and (labelled := _labelled(rows, candidates, end)):
        return labelled
    stated = {int(m[1]): m[2].strip(',"\t ') for _, text in comments if (m := _COMMENTED.fullmatch(text))}
    strings = [field for row in rows for field in row]
    if stated.keys() == set(range(1, candidates + 1)) and len(rows) <= candidates >= len(strings):
        return [stated[candidate] for candidate in sorted(stated)]
    uneven = len({len(row) for row in rows}) > 1 and len(strings) == candidates + 1
    flowing = len(rows) < candidates or (len(rows) == candidates and uneven)
    if flowing and len(strings) < candidates:
        raise BadInput(f"{end}: there are {len(strings)} names for {candidates} candidates")
    found = [[field] for field in strings] if flowing else rows
    parties = (
        1 < len(rows) < candidates
        and all(len(row) == 2 for row in rows[:-1])
        and len(strings) > candidates + 1
    )
    if parties or (len(found) > candidates + AFTER and (flowing or len(found) >= 2 * candidates)):
        raise BadInput(
            f"{end}: {len(found)} texts follow the ballots, and it is unclear which {candidates} are names"
        )
    if len(found) == candidates > 0:
        tally.notes.append(Kind.NO_TITLE(name=quoted(found[-1][0])))
    return _distinct(found[:candidates])
