"""Joining the folders of runs that each did some of the shards."""

from collections.abc import Sequence
from pathlib import Path

from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict
from nashcore_cli.jobs.locks import locked
from nashcore_cli.run.folder import StageFolder
from nashcore_cli.store import MAX_ROWS, MIN_ROWS, RECEIPTS, STAGES
from nashcore_cli.store.manifest import MANIFEST, Manifest, read_manifest, stage_folder
from nashcore_cli.store.shards import StoredShard

Parts = list[tuple[Path, Manifest]]


def _check_parts(parts: Parts) -> None:
    """The parts have one plan, and each of its shards exactly once."""
    first, plan = parts[0][0], parts[0][1].plan
    owners: dict[int, Path] = {}
    for folder, manifest in parts:
        if manifest.plan != plan:
            raise BadInput(f"{folder}: made with {manifest.plan.options}, but {first} with {plan.options}")
        if overlap := owners.keys() & manifest.entries.keys():
            raise BadInput(f"{folder}: overlap: shard {min(overlap)} is also in {owners[min(overlap)]}")
        owners |= dict.fromkeys(manifest.entries, folder)
    if gaps := [index for index in range(plan.shards) if index not in owners]:
        listed = ", ".join(map(str, gaps[:8])) + (" …" if len(gaps) > 8 else "")
        raise NoVerdict(f"{first}: gap: no folder has {len(gaps)} of its {plan.shards} shards: {listed}")


def _copy(parts: Parts, target: StageFolder) -> None:
    try:
        for folder, manifest in parts:
            for index, entry in manifest.entries.items():
                if target.manifest.entries.get(index, entry) != entry:
                    raise FalseClaim(
                        f"{target.path}: it has a shard {index} that differs from that of {folder}"
                    )
                data = b""
                if manifest.stage != RECEIPTS:
                    shard = StoredShard.read(folder, manifest, index)
                    shard.table()
                    data = shard.data
                target.add(index, data, entry)
    finally:
        target.save()


def merge(sources: Sequence[Path], directory: Path, rows: int | None = None) -> list[Manifest]:
    """Copy the sources' shards into `directory`, verifying digests. With a gap or overlap, copy nothing."""
    found: dict[tuple[int, str], Parts] = {}
    for source in sources:
        wanted = [
            (n, stage)
            for n in range(MIN_ROWS, MAX_ROWS + 1)
            if rows in (None, n)
            for stage in (*STAGES, RECEIPTS)
        ]
        present = [(n, stage) for n, stage in wanted if (stage_folder(source, stage, n) / MANIFEST).exists()]
        if not present:
            raise NoVerdict(f"{source}: it holds no run" + (f" with {rows} rows" if rows else ""))
        for n, stage in present:
            folder = stage_folder(source, stage, n)
            manifest = read_manifest(folder, stage)
            if manifest.plan.rows != n:
                raise FalseClaim(f"{folder / MANIFEST}: it is for {manifest.plan.rows} rows, not {n}")
            found.setdefault((n, stage), []).append((folder, manifest))
    for parts in found.values():
        _check_parts(parts)
    merged = []
    for (n, stage), parts in found.items():
        with locked(directory, n):
            target = StageFolder(directory, stage, parts[0][1].plan)
            _copy(parts, target)
        merged.append(target.manifest)
    return merged
