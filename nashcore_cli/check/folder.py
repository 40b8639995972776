"""Replay: a folder of certificates is whole, every record holds, and the counts are the census."""

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

from nashcore_cli.check.census import Ledger, Line, certified_line, check_counts
from nashcore_cli.check.certificate import Record
from nashcore_cli.check.shard import Tally, check_shard
from nashcore_cli.errors import FalseClaim, NoVerdict
from nashcore_cli.store.files import read_file
from nashcore_cli.store.manifest import MANIFEST, Manifest, parquet_files, read_manifest, shard_name
from nashcore_cli.store.parquet import decode
from nashcore_cli.store.plan import span
from nashcore_cli.store.shards import StoredShard

Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]  # like `map`, in any order


def replay_file(path: Path) -> list[Line]:
    """Check the records of one shard. This says nothing about coverage."""
    table = decode(read_file(path), str(path), "certificates")
    if not len(table):
        raise NoVerdict(f"{path}: it holds no certificate")
    counts = check_shard(map(Record._make, table.records()), table.rows, (), str(path)).counts
    return [
        certified_line(counts, table.rows, columns) for columns in sorted({columns for columns, _ in counts})
    ]


def replay_shard(task: tuple[int, StoredShard, range]) -> tuple[int, Tally]:
    index, shard, columns = task
    skipped = set(shard.plan.columns).difference(columns)
    return index, check_shard(
        map(Record._make, shard.table().records()), shard.plan.rows, skipped, shard.name
    )


def whole_manifest(folder: Path, rows: int, columns: range) -> Manifest:
    """The folder has these rows and columns, every shard of its plan, and no other."""
    manifest, path = read_manifest(folder, "certificates"), folder / MANIFEST
    if manifest.plan.rows != rows:
        raise FalseClaim(f"{path}: it is for {manifest.plan.rows} rows, not {rows}")
    if not columns or not set(columns) <= set(manifest.plan.columns):
        raise NoVerdict(f"{path}: it covers only --columns {span(manifest.plan.columns)}")
    if missing := manifest.missing():
        raise NoVerdict(f"{path}: unfinished: it lacks {len(missing)} shards, from {shard_name(missing[0])}")
    if strays := parquet_files(folder).difference(map(shard_name, manifest.entries)):
        raise FalseClaim(f"{folder / min(strays)}: the manifest does not list this file")
    return manifest


def check_folder(folder: Path, rows: int, columns: range, mapper: Mapper = map) -> list[Line]:
    """Check a folder rows-N, and return its census for these columns."""
    manifest = whole_manifest(folder, rows, columns)
    tasks = ((index, StoredShard.read(folder, manifest, index), columns) for index in manifest.entries)
    counts: Counter[tuple[int, str]] = Counter()
    ledger, checked = Ledger(), []
    with closing(ledger.database):
        for index, tally in mapper(replay_shard, tasks):
            ledger.add(index, tally, folder / shard_name(index))
            counts += tally.counts
            checked.append(index)
    if sorted(checked) != sorted(manifest.entries):
        raise NoVerdict(f"{folder}: the workers did not return each shard once")
    if failures := manifest.failures(columns):
        raise FalseClaim(
            f"{folder / MANIFEST}: {len(failures)} regions have no certificate, from {failures[0]}"
        )
    return [certified_line(counts, rows, width) for width in columns]


def replay_folder(folder: Path, rows: int, columns: range, mapper: Mapper = map) -> list[Line]:
    """`check_folder`, and the comparison with the known census."""
    census = check_folder(folder, rows, columns, mapper)
    for line in census:
        check_counts(line, folder)
    return census
