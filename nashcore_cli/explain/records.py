"""Picking single records out of shards and folders of certificates."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nashcore_cli.check.certificate import Record
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict
from nashcore_cli.run.replay import certificate_folders
from nashcore_cli.store.files import read_file
from nashcore_cli.store.manifest import Manifest, read_manifest
from nashcore_cli.store.parquet import decode
from nashcore_cli.store.plan import Plan
from nashcore_cli.store.shards import StoredShard
from nashcore_cli.store.tables import Table


class Located(NamedTuple):
    record: Record
    shard: str
    number: int  # within the shard, from 1, as in the messages of `replay`

    @property
    def place(self) -> str:
        return f"{self.shard}: record {self.number}"


def region_order(stored: Located) -> tuple[int, int, str, int]:
    """By rows and columns, and then as in the files."""
    return len(stored.record.floor), len(stored.record.supports), stored.shard, stored.number


def demanded(path: Path, rows: int | None, columns: range | None) -> dict[int, tuple[Path, range]]:
    """By rows: each folder that a replay with these demands checks, and its columns."""
    if path.is_file():
        raise BadInput(f"{path}: this is a file; give a run's folder or a folder of certificates")
    folders = certificate_folders(path, rows)
    wanted = Plan.of(max(folders), columns).columns
    return {
        n: (folder, range(wanted.start, min(wanted.stop, n + 1)))
        for n, folder in folders.items()
        if n >= wanted.start
    }


def matching(table: Table, columns: range | None = None, kind: str | None = None) -> NDArray[np.bool_]:
    chosen = np.ones(len(table), bool) if columns is None else np.isin(table.widths(), columns)
    return chosen if kind is None else chosen & (table.columns["kind"].values == kind)


def records_at(table: Table, name: str, indices: Iterable[int]) -> Iterator[Located]:
    """These records, without converting the rest of the shard."""
    fields = [table.columns[field] for field in Record._fields]
    offsets = [None if column.lengths is None else column.offsets() for column in fields]
    for index in map(int, indices):
        entries = [
            column.values.item(index)
            if starts is None
            else tuple(column.values[starts[index] : starts[index + 1]].tolist())
            for column, starts in zip(fields, offsets)
        ]
        yield Located(Record._make(entries), name, index + 1)


def stored_shards(folder: Path, manifest: Manifest) -> Iterator[StoredShard]:
    return (StoredShard.read(folder, manifest, index) for index in sorted(manifest.entries))


def replayed_manifest(folder: Path, digest: str | None) -> Manifest:
    """The manifest for a second pass over a folder, which must see the content that the replay saw."""
    manifest = read_manifest(folder, "certificates")
    if digest is None or manifest.digest() != digest:
        raise NoVerdict(f"{folder}: it changed while it was being read")
    return manifest


def _tables(path: Path, rows: int | None) -> Iterator[tuple[str, Table]]:
    if path.is_file() or (path.suffix == ".parquet" and not path.is_dir()):
        table = decode(read_file(path), str(path), "certificates")
        if rows not in (None, table.rows):
            raise NoVerdict(f"{path}: it has {table.rows} rows, not {rows}")
        yield str(path), table
        return
    for folder in certificate_folders(path, rows).values():
        for shard in stored_shards(folder, read_manifest(folder, "certificates")):
            yield shard.name, shard.table()


def pick_record(
    path: Path,
    number: int = 1,
    rows: int | None = None,
    columns: range | None = None,
    kind: str | None = None,
) -> Located:
    """The record with this number, from 1, among those that match, in the order of the files."""
    passed = 0
    for name, table in _tables(path, rows):
        indices = np.flatnonzero(matching(table, columns, kind))
        if number <= passed + len(indices):
            (found,) = records_at(table, name, [indices[number - passed - 1]])
            if len(found.record.floor) != table.rows:
                raise FalseClaim(f"{found.place}: its floor does not have {table.rows} entries")
            return found
        passed += len(indices)
    if not passed:
        raise NoVerdict(f"{path}: no certificate matches")
    raise BadInput(f"{path}: --record is {number}, but only {passed:,} certificates match")
