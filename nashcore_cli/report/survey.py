"""Everything that a report states, from a replay and a second pass over the very content that it checked."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from nashcore_cli.check.census import Line, check_counts
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.errors import FalseClaim, NoVerdict
from nashcore_cli.explain.records import (
    Located,
    demanded,
    matching,
    records_at,
    region_order,
    replayed_manifest,
    stored_shards,
)
from nashcore_cli.explain.working import work_out
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import SILENT, Progress
from nashcore_cli.run.replay import Replay, replay
from nashcore_cli.store.manifest import read_manifest, stage_folder
from nashcore_cli.store.shards import StoredShard


class Sampling(NamedTuple):
    """With more than `size` unresolved regions of one number of rows, each is drawn with chance size/all."""

    size: int = 5000
    seed: int = 0


@dataclass
class Findings:
    """What the certificates of one number of rows hold."""

    regions: Counter[tuple[int, int, str]] = field(default_factory=Counter)  # by columns, budget and kind
    adaptive: list[Located] = field(default_factory=list)
    singleton: Counter[Fraction] = field(default_factory=Counter)  # each sampled record's least G
    coalition: Counter[Fraction] = field(default_factory=Counter)  # and its least P

    @property
    def unresolved(self) -> int:
        return sum(count for (_, _, kind), count in self.regions.items() if kind != "tight")

    def add(self, other: "Findings") -> None:
        self.regions.update(other.regions)
        self.singleton.update(other.singleton)
        self.coalition.update(other.coalition)
        self.adaptive = sorted(self.adaptive + other.adaptive, key=region_order)


class Survey(NamedTuple):
    path: Path
    replay: Replay
    census: list[Line]  # the replay's, with matrices and cases where they were counted
    findings: dict[int, Findings]  # by rows
    digests: dict[tuple[int, str], str | None]  # by rows and stage
    sampling: Sampling

    @property
    def adaptive(self) -> list[Located]:
        return [stored for found in self.findings.values() for stored in found.adaptive]


def survey_shard(task: tuple[StoredShard, range, float, int]) -> Findings:
    shard, columns, chance, seed = task
    table, found = shard.table(), Findings()
    wanted = matching(table, columns)
    keys = (table.widths(), table.columns["kappa"].values, table.columns["kind"].values)
    found.regions.update(zip(*(key[wanted].tolist() for key in keys)))
    found.adaptive += records_at(table, shard.name, np.flatnonzero(matching(table, columns, "adaptive")))
    draw = Random(f"{seed} {shard.entry.sha256}").random
    unresolved = np.flatnonzero(wanted & ~matching(table, kind="tight")).tolist()
    for record, _, _ in records_at(table, shard.name, [index for index in unresolved if draw() < chance]):
        working = work_out(Matrix(record.supports, table.rows), record)
        found.singleton[working.least_singleton()] += 1
        if (least := working.least_coalition()) is not None:
            found.coalition[least] += 1
    return found


def count_shard(shard: StoredShard) -> Counter[int]:
    return Counter(dict(enumerate(np.bincount(shard.table().widths()).tolist())))


def count_matrices(
    folder: Path, rows: int, columns: range, pool: Pool, progress: Progress
) -> tuple[list[Line], str | None]:
    """The records in the files of a folder of matrices, and its digest. A case is a matrix with a budget."""
    manifest = read_manifest(folder, "matrices")
    if manifest.plan.rows != rows:
        raise FalseClaim(f"{folder}: it is for {manifest.plan.rows} rows, not {rows}")
    if manifest.missing() or not set(columns) <= set(manifest.plan.columns):
        raise NoVerdict(f"{folder}: it is unfinished, or lacks some of the columns")
    results = pool.map(count_shard, stored_shards(folder, manifest))
    counts = sum(progress.track(results, manifest.plan.shards, f"matrices --rows {rows}"), Counter[int]())
    lines = [Line(rows, width, counts[width], counts[width] * len(range(2, width - 1))) for width in columns]
    for line in lines:
        check_counts(line, folder)
    return lines, manifest.digest()


def survey(
    path: Path,
    pool: Pool,
    rows: int | None = None,
    columns: range | None = None,
    sampling: Sampling | None = None,
    progress: Progress = SILENT,
) -> Survey:
    """Replay a run's folder or a folder of certificates. It returns only if the replay passes."""
    demands, sampling = demanded(path, rows, columns), sampling or Sampling()
    counted: dict[tuple[int, int], Line] = {}
    digests: dict[tuple[int, str], str | None] = {}
    for n, (_, widths) in demands.items():
        if (folder := stage_folder(path, "matrices", n)).is_dir():
            try:
                lines, digests[n, "matrices"] = count_matrices(folder, n, widths, pool, progress)
            except NoVerdict as reason:
                progress.note(f"{reason}; the matrices of {n} rows are not counted")
            else:
                counted |= {(n, line.columns): line for line in lines}
    result = replay(path, pool, rows, columns, progress)
    findings = {n: Findings() for n in demands}
    for n, (folder, widths) in demands.items():
        digests[n, "certificates"] = result.digests.get(n)
        manifest = replayed_manifest(folder, result.digests.get(n))
        unresolved = sum(line.unresolved or 0 for line in result.census if line.rows == n)
        chance = sampling.size / max(unresolved, sampling.size)
        tasks = ((shard, widths, chance, sampling.seed) for shard in stored_shards(folder, manifest))
        for found in progress.track(
            pool.map(survey_shard, tasks), manifest.plan.shards, f"report --rows {n}"
        ):
            findings[n].add(found)
    census = [Line(*counted.get(line[:2], line)[:4], *line[4:]) for line in result.census]
    return Survey(path, result, census, findings, digests, sampling)
