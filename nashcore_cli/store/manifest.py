"""The file manifest.json of a stage folder: the plan, and the count and digest of each finished shard."""

import hashlib
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from nashcore_cli.errors import BadInput, FalseClaim
from nashcore_cli.store import FORMAT_VERSION, MAX_ROWS, MIN_COLUMNS, MIN_ROWS
from nashcore_cli.store.files import read_file
from nashcore_cli.store.plan import Plan

MANIFEST = "manifest.json"
MAX_SHARDS = 1 << 17
_FAILURE = r"[4-9] \|( [1-9]{1,9}){4,9} \| [2-7] \| [0-9]{4,9} \| uncertified"
Value = TypeVar("Value")


def shard_name(index: int) -> str:
    return f"shard-{index:05d}.parquet"


def parquet_files(folder: Path) -> set[str]:
    """Their names, without hidden files, like the ._ copies that macOS leaves."""
    return {file.name for file in folder.glob("[!.]*.parquet")}


def stage_folder(directory: Path, stage: str, rows: int) -> Path:
    return directory / stage / f"rows-{rows}"


@dataclass(frozen=True)
class Entry:
    """One finished shard."""

    records: int
    sha256: str
    failures: tuple[str, ...] = ()  # its regions without a certificate, as lines of the failure file
    counts: tuple[tuple[int, ...], ...] = ()  # in a receipt: columns, matrices, feasible, unresolved, ...


@dataclass
class Manifest:
    stage: str
    plan: Plan
    entries: dict[int, Entry] = field(default_factory=dict)

    def missing(self) -> list[int]:
        return [index for index in range(self.plan.shards) if index not in self.entries]

    def failures(self, columns: range | None = None) -> list[str]:
        """The regions without a certificate: all, or those with these numbers of columns."""
        lines = [line for _, entry in sorted(self.entries.items()) for line in entry.failures]
        return [line for line in lines if columns is None or len(line.split("|")[1].split()) in columns]

    def digest(self) -> str | None:
        """The digest of the whole stage, once it is finished."""
        if len(self.entries) < self.plan.shards:
            return None
        lines = "".join(f"{self.entries[index].sha256}\n" for index in range(self.plan.shards))
        return hashlib.sha256(lines.encode()).hexdigest()

    def encode(self) -> bytes:
        header = {
            "format_version": FORMAT_VERSION,
            "stage": self.stage,
            "rows": self.plan.rows,
            "columns": [self.plan.columns[0], self.plan.columns[-1]],
            "plan": {"shards": self.plan.shards, "splits": self.plan.splits},
            "sha256": self.digest(),
        }
        entries = [
            json.dumps({"index": index, **{key: value for key, value in vars(entry).items() if value != ()}})
            for index, entry in sorted(self.entries.items())
        ]
        head = "".join(f' "{key}": {json.dumps(value)},\n' for key, value in header.items())
        return ("{\n" + head + ' "shards": [\n  ' + ",\n  ".join(entries) + "\n ]\n}\n").encode()


def _typed(value: object, kind: type[Value], what: str) -> Value:
    if type(value) is not kind:
        raise ValueError(f"{what} is missing or not of type {kind.__name__}")
    return value


def _number(value: object, least: int, most: int, what: str) -> int:
    number = _typed(value, int, what)
    if not least <= number <= most:
        raise ValueError(f"{what} is not within {least} to {most}")
    return number


def _numbers(value: object, length: int, most: int, what: str) -> tuple[int, ...]:
    if len(items := _typed(value, list, what)) != length:
        raise ValueError(f"{what} does not have {length} entries")
    return tuple(_number(item, 0, most, what) for item in items)


def _plan(document: dict[str, Any]) -> Plan:
    rows = _number(document.get("rows"), MIN_ROWS, MAX_ROWS, "rows")
    first, last = _numbers(document.get("columns"), 2, rows, "columns")
    _number(first, MIN_COLUMNS, last, "the first of columns")
    stated = _typed(document.get("plan"), dict, "plan")
    splits = [
        _numbers(split, 2, MAX_SHARDS, "a split") for split in _typed(stated.get("splits"), list, "splits")
    ]
    if len(splits) > last or not all(1 <= level <= last for level, _ in splits):
        raise ValueError("the splits do not fit the columns")
    plan = Plan(rows, range(first, last + 1), tuple((level, ways) for level, ways in splits))
    if _number(stated.get("shards"), 1, MAX_SHARDS, "the number of shards") != plan.shards:
        raise ValueError("the number of shards does not follow from the splits")
    return plan


def _entry(item: dict[str, Any], place: str) -> Entry:
    digest = _typed(item.get("sha256"), str, f"sha256 of {place}")
    failures = [
        _typed(line, str, f"a failure of {place}") for line in _typed(item.get("failures", []), list, place)
    ]
    if not re.fullmatch("[0-9a-f]{64}", digest):
        raise ValueError(f"sha256 of {place} is not 64 hexadecimal digits")
    if not all(re.fullmatch(_FAILURE, line) for line in failures):
        raise ValueError(f"a failure of {place} is not a region")
    counts = [
        _numbers(row, 6, 1 << 40, f"counts of {place}") for row in _typed(item.get("counts", []), list, place)
    ]
    records = _number(item.get("records"), 0, 1 << 40, f"records of {place}")
    return Entry(records, digest, tuple(failures), tuple(counts))


def read_manifest(folder: Path, stage: str) -> Manifest:
    path = folder / MANIFEST
    try:
        document = _typed(json.loads(read_file(path)), dict, "the document")
        version = _typed(document.get("format_version"), int, "format_version")
        if version != FORMAT_VERSION:
            raise BadInput(f"{path}: the format version is {version}; this release reads {FORMAT_VERSION}")
        if document.get("stage") != stage:
            raise BadInput(f"{path}: it lists {str(document.get('stage'))[:20]!r}, not {stage}")
        manifest = Manifest(stage, _plan(document))
        for item in _typed(document.get("shards"), list, "shards"):
            index = _number(
                _typed(item, dict, "a shard").get("index"), 0, manifest.plan.shards - 1, "an index"
            )
            if index in manifest.entries:
                raise ValueError(f"shard {index} is listed twice")
            manifest.entries[index] = _entry(item, f"shard {index}")
    except (ValueError, RecursionError, MemoryError) as error:
        raise BadInput(f"{path}: damaged manifest: {str(error)[:160] or 'too large'}") from None
    if document.get("sha256") != manifest.digest():
        raise FalseClaim(f"{path}: altered: its sha256 does not follow from the shards that it lists")
    return manifest
