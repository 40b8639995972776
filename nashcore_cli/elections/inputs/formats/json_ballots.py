"""Ballots in JSON: a list of lists of names, or a list of records. They are laid out as a table, with a row
for each entry of the list, and are then recognised as any table is.

The list may stand in an object beside a list of `candidates`, and the records may stand one to a line.
"""

import json
import re
from collections import Counter
from typing import Any

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.options import Options, joined, typed
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.text import keyword
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables.columns import MAX_COLUMNS
from nashcore_cli.elections.inputs.tables.grid import Grid
from nashcore_cli.elections.model import quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

_START = re.compile(r'\s*+(?:\[\s*+[\[{]|\{\s*+"(?:[^"\\]|\\.)*+"\s*+:)')
_IDS, _NAMES = ("id", "key", "code", "index", "number"), ("name", "title", "text", "label", "value")
MAX_CELLS = 20_000_000


def is_json(text: str) -> bool:
    return bool(_START.match(text)) and (text.lstrip()[0] == "{" or text.rstrip()[-1] == "]")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise BadInput(
            f"the key {quoted(Counter(key for key, _ in pairs).most_common(1)[0][0])} appears twice"
        )
    return found


def _parsed(text: str, source: str) -> Any:
    """Parse one value, or several in a row as a list. Numbers stay as they are written."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object)
    values, position, space = [], 0, re.compile(r"\S")
    try:
        while start := space.search(text, position):
            value, position = decoder.raw_decode(text, start.start())
            values.append(value)
    except json.JSONDecodeError as error:
        raise BadInput(f"{source}:{error.lineno}: not valid JSON: {error.msg}") from None
    except BadInput as error:
        raise BadInput(f"{source}: {error}") from None
    return values[0] if len(values) == 1 else values


def _text(value: Any) -> str:
    text = value if isinstance(value, str) else "" if value is None else json.dumps(value, ensure_ascii=False)
    return typed(text.encode(errors="replace").decode())


class _Document:
    def __init__(self, source: str) -> None:
        self.source = source
        self.names: dict[str, str] = {}  # from a stated candidate's id to her name
        self.numbered: list[str] = []  # the stated candidates, if they have no ids

    def lists(self, value: Any, path: str = "") -> dict[str, Any]:
        """Find the candidates, and return the values that may hold the ballots, by their paths."""
        if isinstance(value, list):
            return {path: value} if any(isinstance(entry, list | dict) for entry in value) else {}
        if not isinstance(value, dict) or not value:
            return {}
        stated = [
            key
            for key in value
            if words.CANDIDATES.name(keyword(key).removeprefix("poll_"))
            or keyword(key) in ("choices", "answers")
        ]
        stated = [key for key in stated if isinstance(value[key], list) and self._states(value[key])]
        rest = {key: inner for key, inner in value.items() if key not in stated}
        flat = [
            inner
            for inner in rest.values()
            if isinstance(inner, list | dict)
            and not any(isinstance(v, dict) for v in (inner.values() if isinstance(inner, dict) else inner))
        ]
        if (
            len(flat) == len(value) > 1
            and len(set(map(type, flat))) == 1
            and not any(map(words.BALLOTS.name, value))
        ):
            return {path: value}
        return {
            p: v
            for key, inner in rest.items()
            for p, v in self.lists(inner, f"{path}.{key}".lstrip(".")).items()
        }

    def _states(self, entries: list[Any]) -> bool:
        if all(isinstance(entry, str) for entry in entries):
            self.numbered = list(map(_text, entries))
            return True
        names = {}
        for entry in entries:
            fields = (
                {keyword(k).rpartition("_")[2]: v for k, v in entry.items()}
                if isinstance(entry, dict)
                else {}
            )
            if not (name := next((_text(fields[key]) for key in _NAMES if key in fields), "")):
                return False
            names[next((_text(fields[key]) for key in _IDS if key in fields), name)] = name
        if len(set(names.values())) < len(entries):
            return False
        self.names, self.numbered = names, list(names) if list(names) == list(names.values()) else []
        return True

    def listed(self, value: list[Any]) -> list[str]:
        """Return the names in a list. It may hold ranks of tied names, or records with a name and a score."""
        found = []
        for entry in value:
            if isinstance(entry, list):
                found += self.listed(entry)
            elif isinstance(entry, dict):
                name = [
                    _text(v)
                    for k, v in entry.items()
                    if words.names_candidates(k) or k in (*_NAMES[:-1], "id")
                ]
                rest = [_text(v) for v in entry.values() if _text(v) not in name]
                known = 0 < len(name) <= 2 and len(rest) < 2
                found.append("=".join([self.names.get(name[-1], name[-1]), *rest]) if known else _text(entry))
            elif entry is not None:
                found.append(self.names.get(_text(entry), _text(entry)))
        return found

    def _is_marks(self, value: Any) -> bool:
        """Say whether this is a list with a mark for each of three or more stated candidates."""
        fits = isinstance(value, list) and len(value) == len(self.names or self.numbered) > 2
        return (
            fits
            and all(mark is None or cells.kind(_text(mark)) == "mark" for mark in value)
            and len({*map(_text, value)}) < len(value)
        )

    def record(self, entry: dict[str, Any]) -> dict[str, str | list[str]]:
        """Flatten a record. The keys of an inner one become headings like `votes [Ash]`."""
        found: dict[str, str | list[str]] = {}
        for key, value in entry.items():
            if isinstance(value, dict):
                inner = self.record(value).items()
                found |= {
                    k if words.is_known(k) and not cells.code(k) else f"{_text(key)} [{k}]": v
                    for k, v in inner
                }
            elif self._is_marks(value):
                found |= dict(zip(self.names.values() or self.numbered, map(_text, value)))
            elif isinstance(value, list):
                found[_text(key)] = self.listed(value)
            else:
                names = self.names if words.BALLOTS.within(key) else {}
                found[self.names.get(_text(key), _text(key))] = names.get(_text(value), _text(value))
        return found

    def by_number(self, lists: list[list[str]]) -> None:
        """Where ballots number the stated candidates, from 0 or from 1, put in the names."""
        used, count = {name for names in lists for name in names}, len(self.numbered)
        if not used or not count or used <= set(self.numbered) or not all(map(str.isdecimal, used)):
            return
        fitting = [first for first in (0, 1) if used <= set(map(str, range(first, count + first)))]
        if len(fitting) != 1:
            raise BadInput(f"{self.source}: the ballots may number the candidates from 0 or from 1")
        for names in lists:
            names[:] = [self.numbered[int(name) - fitting[0]] for name in names]


def _ballots(document: _Document, value: Any, wanted: str | None) -> list[Any]:
    found = document.lists(value)
    chosen = [path for path in found if wanted in (None, path)]
    if len(chosen) > 1:
        chosen = [path for path in chosen if words.VOTES.name(path.rpartition(".")[2])] or chosen
    if len(chosen) != 1:
        cause = (
            "several lists may hold the ballots" if chosen else "no list of lists or of records holds ballots"
        )
        raise Doubt(f"{document.source}: {cause}", *(option("sheet", path) for path in chosen))
    if isinstance(ballots := found[chosen[0]], list):
        return ballots
    label = "voter" if words.VOTES.name(chosen[0]) or words.PEOPLE.name(chosen[0]) else ""
    return [{label: key, **(v if isinstance(v, dict) else {"list": v})} for key, v in ballots.items()]


def _are_marks(entries: list[Any]) -> bool:
    """Say whether these lists are the rows of a table, and not lists of names."""
    rows = [list(map(_text, entry)) for entry in entries[:99]]
    repeats = sum(len(set(filter(None, row))) < len(list(filter(None, row))) for row in rows)
    bits = all(yes_no.is_mark(cell) and cells.code(cell) != "a" for row in rows[1:] for cell in row)
    return len(set(map(len, entries))) == 1 and (3 * repeats > len(rows) or (bits and len(rows[0]) > 1))


def from_json(text: str, source: str, options: Options) -> tuple[Grid, Options]:
    """Return the table, and the options with what the file itself says about its candidates."""
    document, grid = _Document(source), Grid(source, entries=True)
    try:
        entries = _ballots(document, _parsed(text, source), options.sheet)
        for number, entry in enumerate(entries, 1):
            if type(entry) is not type(entries[0]) or not isinstance(entry, list | dict):
                raise BadInput(f"{grid.place(number)}: the ballots are not all lists, or all records")
        if isinstance(entries[0], dict):
            records = list(map(document.record, entries))
        elif all(len(e) == 2 and isinstance(e[0], list) != isinstance(e[1], list) for e in entries):
            records = [
                document.record({"ballot" if isinstance(v, list) else "": v for v in e}) for e in entries
            ]
        elif _are_marks(entries):
            records = []
        else:
            records = [{"ballot": document.listed(entry)} for entry in entries]
    except RecursionError:
        raise BadInput(f"{source}: the JSON is nested too deeply") from None
    keys = list({key: None for record in records for key in record})
    if len(keys) > MAX_COLUMNS or len(keys) * len(records) > MAX_CELLS:
        raise BadInput(f"{source}: past the limit of {MAX_COLUMNS:,} keys or {MAX_CELLS:,} cells")
    document.by_number([value for record in records for value in record.values() if isinstance(value, list)])
    if keys:
        grid.add(0, keys.copy())
    elif document.numbered and len(document.numbered) == len(entries[0]):
        grid.add(0, document.numbered.copy())
    rows = ([record.get(key, "") for key in keys] for record in records) if records else entries
    for number, row in enumerate(rows, 1):
        grid.add(number, [_text(cell or None if isinstance(cell, list) else cell) for cell in row] or [""])
    stated = list(document.names.values()) or document.numbered
    return grid, options.adding({"candidates": joined(stated)}) if stated else options
