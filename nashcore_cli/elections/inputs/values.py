"""Ballots in Python's and NumPy's containers, and in data frames: recognised, or refused with BadInput."""

import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from functools import lru_cache
from numbers import Number, Real
from typing import Any, NamedTuple

from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.numbers import natural_order, rational
from nashcore_cli.elections.inputs.parsing.text import keyword
from nashcore_cli.elections.inputs.tables.headings import VOTER, WEIGHT
from nashcore_cli.elections.model import MAX_CANDIDATES, quoted
from nashcore_cli.errors import BadInput

_SETS = "for lists of candidates, give a list of sets"


class Votes(NamedTuple):
    ballots: list[set[str]]
    counts: Sequence[int | Fraction] = ()  # if a ballot stands for several voters
    candidates: Sequence[str] = ()  # if the value shows those that nobody approves
    unnamed: bool = False  # the candidates are the numbers of an array's columns


def _is_missing(value: object) -> bool:
    """None, NaN, or pandas' NA and NaT."""
    return (
        value is None
        or type(value).__name__ in ("NAType", "NaTType")
        or (isinstance(value, Number) and value != value)
    )


def _text(value: object) -> str:
    return "" if _is_missing(value) else sys.intern(str(value).strip())


@lru_cache(maxsize=1 << 12)
def _meaning(text: str) -> bool | None:
    return yes_no.meanings([text]).get(text)


def _mark(value: object) -> bool | None:
    """Say whether this value, taken alone, means yes or no. It is None if it means neither."""
    return _meaning(_text(value))


def _is_collection(value: object) -> bool:
    return (
        isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0
    )


def _repeats(row: Sequence[object]) -> bool:
    names = [str(value) for value in row if not _is_missing(value) and value != ""]
    return len(set(names)) < len(names)


def _table(rows: Iterable[Sequence[object]], names: list[str], unnamed: bool = False) -> Votes:
    """Read rows of marks that have a column for each candidate."""
    for name in names:
        if keyword(name) in VOTER | WEIGHT:
            raise BadInput(
                f"the column {quoted(name)} is no candidate: leave it out, and give any weights as weights="
            )
    rows, ballots = list(rows), []
    texts = [list(map(_text, row)) for row in rows]
    known = yes_no.meanings({text for row in texts for text in row})
    for voter, (row, spelled) in enumerate(zip(rows, texts), 1):
        marks = list(map(known.get, spelled))
        if None in marks:
            place = marks.index(None)
            raise BadInput(
                f"ballot {voter}: {quoted(row[place])} in column {quoted(names[place])} is not a mark like 0"
                " and 1; keep only the candidates' columns, and compare scores, like `table > 0`"
            )
        ballots.append({name for name, mark in zip(names, marks) if mark})
    return Votes(ballots, candidates=names, unnamed=unnamed)


def _lists(rows: Sequence[Sequence[object]], padding: bool = False) -> Votes:
    """Read a list of candidates for each voter. Padding a table with NaN turns whole numbers into floats, so
    they are turned back.
    """
    padded = any(_is_missing(value) for row in rows for value in row if type(value) not in (int, str))
    ballots = []
    for voter, row in enumerate(rows, 1):
        ballot = set()
        for value in row:
            if type(value) not in (int, str):
                if isinstance(value, list | Set | Mapping) or getattr(value, "ndim", 0) > 0:
                    raise BadInput(f"ballot {voter}: {quoted(value)} is not a candidate")
                if _is_missing(value):
                    continue
                value = int(value) if padded and isinstance(value, float) and value.is_integer() else value
            ballot.add(str(value))
        ballots.append(ballot - {""} if padding else ballot)
    return Votes(ballots)


def _array(rows: list[list[object]], width: int) -> Votes:
    """Read an array without column names. It may hold marks, or lists of candidates that were padded to one
    length.
    """
    if width > MAX_CANDIDATES:
        raise BadInput(f"the array has more columns than the limit of {MAX_CANDIDATES:,}")
    values = {str(value): value for row in rows for value in row}.values()
    repeats, names = any(map(_repeats, rows)), list(map(str, range(width)))
    if all(_mark(value) is not None for value in values):
        missing = [[_is_missing(value) or value == "" for value in row] for row in rows]
        plain = all(isinstance(value, bool) or _is_missing(value) for value in values)
        if plain or repeats or any(row != sorted(row) for row in missing):
            return _table(rows, names, unnamed=True)
        if not any(map(any, missing)) and not any(isinstance(value, str) for value in values):
            return _table(rows, names, unnamed=True)
        if {str(value) for value in values} - {"x", "y", "", "None", "nan"}:
            raise BadInput(f"the array may hold marks or padded lists; fill it with 0s, or {_SETS}")
    elif repeats or any(isinstance(value, Real) and value < 0 for value in values):
        raise BadInput(
            f"the array holds neither marks nor lists; compare scores, like `array > 0`, or {_SETS}"
        )
    elif any(isinstance(value, float) and value == value and not value.is_integer() for value in values):
        raise BadInput(f"the array holds fractions; compare scores, like `array > 0`, or {_SETS}")
    return _lists(rows, padding=True)


def _records(rows: list[Mapping[Any, Any]]) -> Votes:
    """Each ballot maps candidates to marks or scores, or is an ordered set."""
    if all(value is None for row in rows for value in row.values()):
        return _lists([list(row) for row in rows])
    keys = list({str(key): None for row in rows for key in row})
    scored = all(hasattr(row, "meta") for row in rows)  # the ballots of pabutools
    alike = all(len(row) == len(keys) for row in rows)
    numbers = all(isinstance(value, Real) for row in rows for value in row.values())
    if scored or (numbers and not alike and not any(keyword(key) in VOTER | WEIGHT for key in keys)):
        if not numbers:
            raise BadInput("a ballot has a score that is not a number")
        ballots = [{str(key) for key, score in row.items() if score > 0} for row in rows]
        return Votes(ballots, candidates=sorted(keys, key=natural_order))
    keys = (
        keys
        if alike and not all(_mark(v) for row in rows for v in row.values())
        else sorted(keys, key=natural_order)
    )
    named = ({str(key): value for key, value in row.items()} for row in rows)
    return _table(([row.get(key) for key in keys] for row in named), keys)


def _collections(values: Iterable[Any]) -> Votes:
    ballots = list(values)
    for voter, ballot in enumerate(ballots, 1):
        if not _is_collection(ballot):
            raise BadInput(f"ballot {voter}: {quoted(ballot)} is not a set or list of candidates")
    mappings = [isinstance(ballot, Mapping) for ballot in ballots]
    if any(mappings):
        if not all(
            mapped or (isinstance(b, Set | Sequence) and not b) for mapped, b in zip(mappings, ballots)
        ):
            raise BadInput("some ballots are mappings and some are not")
        return _records([ballot if mapped else {} for mapped, ballot in zip(mappings, ballots)])
    rows = list(map(list, ballots))
    if rows and all(len(row) == 2 and sum(map(_is_collection, row)) == 1 for row in rows):
        raise BadInput("each ballot is paired with something; give ballots with their counts as a dict")
    if len(set(map(len, rows))) == 1 and not any(isinstance(ballot, Set) for ballot in ballots):
        marked = [column for column in zip(*rows) if all(_mark(value) is not None for value in column)]
        if len(marked) + 1 >= len(rows[0]) and any(map(_repeats, zip(*marked))):
            raise BadInput(f"the ballots look like rows of marks; give those as a NumPy array, or {_SETS}")
    return _lists(rows)


def _counted(counts: Mapping[Any, Any]) -> Votes:
    if not all(map(_is_collection, counts)):
        raise BadInput("a dict must map each ballot to its count; of voters' ballots, give its values()")
    if all(count is None for count in counts.values()):
        return _collections(counts)
    numbers = [
        rational(count, "the count", f"ballot {voter}") for voter, count in enumerate(counts.values(), 1)
    ]
    return _collections(counts)._replace(counts=numbers)


def read_votes(value: Any) -> Votes:
    if hasattr(value, "to_pylist"):  # Arrow
        return _collections(value.to_pylist())
    if hasattr(value, "columns") and hasattr(value, "to_numpy"):  # a data frame
        names, rows = list(value.columns), value.to_numpy().tolist()
        return (
            _array(rows, len(names))
            if names == list(range(len(names)))
            else _table(rows, list(map(str, names)))
        )
    if hasattr(value, "toarray"):  # a sparse matrix
        value = value.toarray()
    if getattr(value, "ndim", 1) == 2 and hasattr(value, "tolist"):
        return _array(value.tolist(), value.shape[1])
    if isinstance(value, Mapping):
        return _counted(value)
    if not _is_collection(value) or getattr(value, "ndim", 1) != 1:
        hint = "; read a file with read_election, or give its Path" if isinstance(value, str) else ""
        raise BadInput(f"{quoted(value)} is not a collection of ballots{hint}")
    return _collections(value)
