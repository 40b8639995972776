"""Finding what a path holds, and spreading its replay over workers. The checking is in `check`."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from nashcore_cli.check.census import Line
from nashcore_cli.check.folder import replay_file, replay_folder, whole_manifest
from nashcore_cli.errors import BadInput, NoVerdict
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import SILENT, Progress
from nashcore_cli.store import MAX_ROWS, MIN_COLUMNS, MIN_ROWS
from nashcore_cli.store.expected import expected_counts
from nashcore_cli.store.manifest import MANIFEST, Manifest, read_manifest
from nashcore_cli.store.plan import Plan


class Replay(NamedTuple):
    census: list[Line]
    coverage: bool  # False for a single file
    digests: dict[int, str | None]  # by rows
    checked: list[Path]


def _only_reading(path: Path) -> str | None:
    """What in a folder holds certificates. If two things do, a verdict on one could be taken for both."""
    has_shards = (path / MANIFEST).exists() or any(path.glob("shard-*.parquet"))
    holders = {
        "shards": has_shards or re.fullmatch(r"rows-\d", path.name),
        "folders rows-N": any(path.glob("rows-*")),
        "a folder certificates": (path / "certificates").is_dir(),
    }
    found = [holder for holder, present in holders.items() if present]
    if len(found) > 1:
        raise BadInput(f"{path}: ambiguous: it holds both {found[0]} and {found[1]}; move one away")
    return found[0] if found else None


def certificate_folders(path: Path, rows: int | None = None) -> dict[int, Path]:
    """By rows: the path itself, or the folders rows-N in it or in its folder certificates."""
    if not path.is_dir():
        raise NoVerdict(f"{path}: there is no such folder")
    if _only_reading(path) == "a folder certificates":
        path = path / "certificates"
    folders, is_one = {}, _only_reading(path) == "shards"
    for folder in [path] if is_one else sorted(path.glob("rows-*")):
        if re.fullmatch(f"rows-[{MIN_ROWS}-{MAX_ROWS}]", folder.name):
            folders[int(folder.name[-1])] = folder
        elif is_one:
            folders[read_manifest(folder, "certificates").plan.rows] = folder
        else:
            raise BadInput(f"{folder}: the name is not one of rows-{MIN_ROWS} to rows-{MAX_ROWS}")
    if not folders:
        raise NoVerdict(f"{path}: it holds no certificates: no {MANIFEST} and no folder rows-N")
    if rows is not None and rows not in folders:
        raise NoVerdict(f"{path}: rows-{rows} is missing; make it with: nashcore prove --rows {rows}")
    return folders if rows is None else {rows: folders[rows]}


def _replay_one_file(path: Path, rows: int | None, columns: range | None) -> Replay:
    census = replay_file(path)
    if rows not in (None, census[0].rows):
        raise NoVerdict(f"{path}: it has {census[0].rows} rows, not {rows}")
    if absent := set(columns or ()).difference(line.columns for line in census):
        raise NoVerdict(f"{path}: it has no certificate with {min(absent)} columns")
    return Replay(census, False, {}, [path])


def spread(
    pool: Pool, progress: Progress, manifest: Manifest, function: Callable[[Any], Any], tasks: Iterable[Any]
) -> Iterable[Any]:
    """The checker reads the manifest for itself. Its shards must be those whose digest is reported."""

    def listed() -> Iterator[Any]:
        for index, shard, columns in tasks:
            if (shard.plan, shard.entry) != (manifest.plan, manifest.entries.get(index)):
                raise NoVerdict(f"{shard.name}: its manifest changed during the replay")
            yield index, shard, columns

    plan = manifest.plan
    return progress.track(pool.map(function, listed()), plan.shards, f"replay --rows {plan.rows}")


def replay(
    path: Path, pool: Pool, rows: int | None = None, columns: range | None = None, progress: Progress = SILENT
) -> Replay:
    """Check the certificates in a folder or in one shard, as `nashcore replay` does.

    This returns only if all hold. The result's `census` has the counts, a line for each number of rows and
    columns. With `rows` or `columns`, only those are checked, and they must be there.
    """
    if path.is_file() or (path.suffix == ".parquet" and not path.is_dir()):
        return _replay_one_file(path, rows, columns)
    folders = certificate_folders(path, rows)
    if columns is not None:
        Plan.of(max(folders), columns)  # refuses columns that none of the folders could have
    demands = {
        n: range(MIN_COLUMNS, n + 1) if columns is None else range(columns.start, min(columns.stop, n + 1))
        for n in folders
    }
    manifests = {n: whole_manifest(folders[n], n, demand) for n, demand in demands.items() if demand}
    census = []
    for n, manifest in manifests.items():
        census += replay_folder(folders[n], n, demands[n], partial(spread, pool, progress, manifest))
    for line in census:
        if not line.feasible and not expected_counts(line.rows, line.columns):
            raise NoVerdict(f"{folders[line.rows]}: it holds no certificate with {line.columns} columns")
    digests = {n: manifest.digest() for n, manifest in manifests.items()}
    return Replay(census, True, digests, [folders[n] for n in manifests])
