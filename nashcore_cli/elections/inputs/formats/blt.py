"""BLT: the numbers of candidates and seats, weighted rankings that end in 0, a lone 0, the names, and a
title.

The same may be written as CSV. Then the zeros may be missing, and a name's row may start with `Candidate 1`.
"""

import re
from typing import NamedTuple

from nashcore_cli.elections.inputs.formats.blt_names import Line, read_names
from nashcore_cli.elections.inputs.parsing.numbers import number, whole
from nashcore_cli.elections.model import MAX_CANDIDATES, Election, Tally, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput

_SIZES = re.compile(r'"?([0-9]+)"?(?: *([,;\t|]) *| +)"?([0-9]+)"?[,;\t| ]*(?:#.*|//.*)?')
_LABEL = re.compile(r"^\([^()]*+\)")
_SETTING = re.compile(r"\[\s*(\w+)([^\[\]]*)\]")
_BLOCK_COMMENT = re.compile(r"(?s)/\*.*?\*/")
_BALLOT = re.compile(r"(?:\([^()]*+\)\s*)?\"?[0-9][0-9./]*\"?(?:[\s,;|]|$)")
_RANK = re.compile("[0-9=-]+")
_NEXT_BALLOT = re.compile(r"(?<= 0)  +(?=[0-9]+ [0-9 =-]*0\b)")  # on the same line, after a wide gap
_LABELLED = re.compile(r'(?im)^"?candidate ?1"?[,;\t|]')


class _Settings(NamedTuple):
    withdrawn: set[int]
    nicknames: dict[str, str]


def _lines(text: str) -> list[Line]:
    """Return the lines that hold something, with their numbers."""
    if "*/" in text:
        text = _BLOCK_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    numbered = enumerate(map(str.strip, text.split("\n")), 1)
    return [Line(place, line) for place, line in numbered if line.strip(",;| \t")]


def is_blt(text: str) -> bool:
    """Say whether the text starts with two numbers, goes on with rows of numbers, and then names enough
    people.
    """
    start = next((line for line in _lines(text[:9999]) if line.text[0] != "#"), None)
    if not (start and (sizes := _SIZES.fullmatch(start.text))):
        return False
    rows = [line.text for line in _lines(text)]
    numbered = [place for place, row in enumerate(rows) if _BALLOT.match(row)]
    if len(numbered) < 2 or (
        numbered[-1] == len(rows) - 1 and not _LABELLED.search(text) and "0" not in rows
    ):
        return False
    closed = any(row.partition("#")[0].strip(',;|"\t ') == "0" for row in rows)
    return closed or bool(_LABELLED.search(text)) or len(rows) - numbered[-1] - 1 >= int(sizes[1][:9]) > 1


def _fields(line: str, separator: str | None) -> list[str]:
    line = _LABEL.sub("", line.partition("#")[0]).replace('"', " ")
    if "=" in line:
        line = re.sub(r"\s*=\s*", "=", line)
    return (line.replace(separator, " ") if separator else line.rstrip(",;")).split()


def _candidate(field: str, candidates: int, settings: _Settings, where: str) -> int:
    candidate = whole(settings.nicknames.get(field, field), "a candidate", where)
    if not 1 <= candidate <= candidates:
        raise BadInput(f"{where}: a vote for the unknown candidate {candidate}")
    return candidate


def _ranks(fields: list[str], closed: bool, where: str) -> list[str]:
    """Return a ballot's ranks, without those that were skipped. Words after its closing 0 are a remark."""
    if closed:
        end = fields.index("0", 1) if "0" in fields[1:] else 0
        if not end or (fields[end + 1 :] and all(map(_RANK.fullmatch, fields[end + 1 :]))):
            raise BadInput(f"{where}: a ballot is a weight, the ranked candidates, and a closing 0")
        fields = fields[:end]
    return [rank for rank in fields[1:] if rank != "-"]


def _settings(lines: list[Line], candidates: int, separator: str | None, tally: Tally) -> _Settings:
    """Read the lines like `-4` and `[withdrawn 4]`. Other settings in brackets steer a count by transfers."""
    settings, withdrawn = _Settings(set(), {}), []
    for place, text in lines:
        where = f"{tally.source}:{place}"
        for name, rest in _SETTING.findall(text):
            if name.lower() == "nick":
                settings.nicknames.update({nick: str(c) for c, nick in enumerate(rest.split(), 1)})
            elif name.lower() in ("withdrawn", "withdraw"):
                withdrawn += [(field, where) for field in rest.replace(",", " ").split()]
            else:
                tally.notes.append(Kind.UNKNOWN_SETTING(line=place, text=quoted(f"[{name}{rest}]")))
        withdrawn += [
            (field.removeprefix("-"), where) for field in _fields(_SETTING.sub("", text), separator)
        ]
    settings.withdrawn.update(_candidate(field, candidates, settings, where) for field, where in withdrawn)
    return settings


def _ballots_end(lines: list[Line], start: int, separator: str | None, source: str) -> tuple[int, bool]:
    """Return the place of the line after the ballots, and whether that is the lone 0."""
    for place in range(start, len(lines)):
        text = lines[place].text
        if text.lstrip('"')[0] == "0" and _fields(text, separator) == ["0"]:
            return place, True
        if not _BALLOT.match(text):
            later = any(_fields(line.text, separator) == ["0"] for line in lines[place:])
            if later:
                raise BadInput(f"{source}:{lines[place].number}: {quoted(text)} is not a ballot")
            return place, False
    raise BadInput(f"{source}:{lines[-1].number}: the file ends without the line 0 that closes the ballots")


def read_blt(text: str, source: str, top: int | None = None) -> Election:
    """The first `top` ranks, by default all, count as approved."""
    every = _lines(text)
    lines = [line for line in every if not line.text.startswith(("#", '"#', "//"))]
    if not lines or not (sizes := _SIZES.fullmatch(lines[0].text)):
        raise BadInput(
            f"{source}:{lines[0].number if lines else 1}: expected the numbers of candidates and seats"
        )
    where, separator, tally = f"{source}:{lines[0].number}", sizes[2], Tally(source)
    candidates, seats = (whole(size, "the count", where) for size in (sizes[1], sizes[3]))
    if candidates > MAX_CANDIDATES:
        raise BadInput(f"{where}: there are more candidates than the limit of {MAX_CANDIDATES:,}")
    start = next(
        (n for n, line in enumerate(lines) if n and not re.match(r'"?(\[|-[0-9])', line.text)), len(lines)
    )
    settings = _settings(lines[1:start], candidates, separator, tally)
    end, has_zero = _ballots_end(lines, start, separator, source)
    comments = [line for line in every if line.text.startswith(("#", '"#'))]
    names = read_names(lines[end + has_zero :], comments, candidates, separator, tally, every[-1].number)
    for candidate, name in enumerate(names, 1):
        if candidate in settings.withdrawn:
            tally.notes.append(Kind.WITHDRAWN_CANDIDATE(name=quoted(name)))
        else:
            tally.add_candidate(str(candidate), name, where)
    ballots = (
        (place, part)
        for place, line in lines[start:end]
        for part in _NEXT_BALLOT.split(line.partition("#")[0])
    )
    rows = [(f"{source}:{place}", _fields(part, separator)) for place, part in ballots]
    closed = any("0" in fields[1:] for _, fields in rows) or (has_zero and not separator)
    for at, fields in rows:
        ranks = (
            [_candidate(c, candidates, settings, at) for c in rank.split("=")]
            for rank in _ranks(fields, closed, at)
        )
        standing = list(filter(None, ([c for c in rank if c not in settings.withdrawn] for rank in ranks)))
        approved = [tally.places[str(c)] for rank in standing[:top] for c in rank]
        tally.add_ballot(approved, number("".join(fields[:1]), "the weight", at))
    tally.notes.append(Kind.FIRST_RANKS(ranks=top) if top else Kind.ALL_RANKS())
    return tally.election(seats, f"the number of seats on line {lines[0].number}")
