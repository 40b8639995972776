"""The number of all regions, by columns and budget, from a list of matrices that is shown to be complete.

The map A ↦ J - A keeps a matrix with two columns or more admissible, and keeps its automorphisms and its
number of valid new columns. With f ↦ 1 - f it carries the regions of budget κ onto those of budget d - κ. A
matrix has a *lean*, which renaming keeps and which that map negates. One with a negative lean counts for its
complement too, and one with a positive lean is not looked at.
"""

import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from nashcore_cli.audit.boxes import split_boxes
from nashcore_cli.audit.groups import SIZES
from nashcore_cli.audit.identity import check_identity
from nashcore_cli.audit.packed import SPREAD, unpack
from nashcore_cli.audit.parents import own_levels
from nashcore_cli.audit.records import matrix_blocks
from nashcore_cli.audit.run import check_distinct, compile_audit
from nashcore_cli.audit.saved import Saved
from nashcore_cli.audit.shard import Findings, Outcome, Scope, Task
from nashcore_cli.audit.survey import Level, level_and_fingerprints
from nashcore_cli.errors import FalseClaim, NoVerdict
from nashcore_cli.jit import Array
from nashcore_cli.jobs.locks import locked
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import Progress
from nashcore_cli.store import MIN_COLUMNS
from nashcore_cli.store.manifest import read_manifest, stage_folder
from nashcore_cli.store.shards import StoredShard


class Count(NamedTuple):
    matrices: dict[int, int]  # by columns
    regions: Counter[tuple[int, int]]  # by columns and budget
    shards: int
    reused: int  # the shards whose counts come from saved progress


def _leans(matrices: Array, rows: int) -> Array:
    """Ones minus zeros. Where that is 0, each row's ones minus zeros are cubed, and added up."""
    width = matrices.shape[1]
    lean: Array = 2 * SIZES[matrices].sum(axis=1) - rows * width
    tied = matrices[lean == 0]
    degrees = unpack(SPREAD[tied].sum(axis=1), rows)
    lean[lean == 0] = ((2 * degrees - width) ** 3).sum(axis=1)
    return lean


def _count(matrices: dict[int, Array], rows: int, name: str) -> tuple[Findings, Array]:
    findings: Findings = {"levels": [], "regions": [], "listed": [], "looked_at": 0}
    prints = []
    for width, block in matrices.items():
        lean = _leans(block, rows)
        findings["listed"].append([width, len(block)])
        for chosen, mirrored in ((block[lean == 0], False), (block[lean < 0], True)):
            level, chosen_prints = level_and_fingerprints(chosen, rows, width < rows, name)
            findings["levels"] += [[width, *level]] * (1 + mirrored)
            for budget, count in Counter(split_boxes(chosen, rows).budget.tolist()).items():
                findings["regions"] += [[width, budget, count], [width, width - budget, count * mirrored]]
            findings["looked_at"] += len(chosen)
            prints.append(chosen_prints)
    return findings, np.sort(np.concatenate(prints))


def count_shard(task: Task) -> Outcome:
    """The shard is compared with its digest even if its findings are saved."""
    start, stored = time.process_time(), task.stored["matrices"]
    matrices = matrix_blocks(stored, task.scope.listed)
    if task.saved:
        return Outcome(task.shard, task.saved, [], np.empty(0, np.uint64), {})
    findings, prints = _count(matrices, task.scope.rows, stored.name)
    return Outcome(
        task.shard, {"matrices": findings}, ["matrices"], prints, {"count": time.process_time() - start}
    )


def count_regions(directory: Path, rows: int, pool: Pool, resume: bool, progress: Progress) -> Count:
    """Returns only if the matrices that are looked at are admissible, not isomorphic, and all such."""
    columns, folder = range(MIN_COLUMNS, rows + 1), stage_folder(directory, "matrices", rows)
    scope, levels = Scope(rows, columns, columns, None), defaultdict[int, Level](Level)
    regions, listed, looked_at, reused = Counter[tuple[int, int]](), Counter[int](), 0, 0
    with locked(directory, rows):
        manifest = read_manifest(folder, "matrices")
        if (manifest.plan.rows, manifest.plan.columns) != (rows, columns) or manifest.missing():
            raise NoVerdict(f"{folder}: it does not hold all shards and columns of {rows} rows")
        saved, shards = Saved(directory, scope, {"matrices": manifest}, "theorem"), manifest.plan.shards

        def tasks() -> Iterator[Task]:
            for index in range(shards):
                stored = {"matrices": StoredShard.read(folder, manifest, index)}
                yield Task(scope, index, stored, saved.findings(index) if resume else {})

        compile_audit(pool, progress)
        for outcome in progress.track(pool.map(count_shard, tasks()), shards, f"audit --rows {rows}"):
            saved.add(outcome)
            findings = outcome.findings["matrices"]
            for width, *level in findings["levels"]:
                levels[width] = levels[width].plus(Level(*level))
            for width, budget, count in findings["regions"]:
                regions[width, budget] += count
            listed.update(dict(findings["listed"]))
            looked_at, reused = looked_at + findings["looked_at"], reused + (not outcome.fresh)
        check_distinct(directory, manifest, saved, looked_at)
    levels.update(own_levels(rows, MIN_COLUMNS - 1, pool, progress))
    check_identity(levels, folder)
    for width in columns:
        if listed[width] != (due := levels[width].matrices):
            raise FalseClaim(f"{folder}: {width} columns: it lists {listed[width]:,} matrices of {due:,}")
    return Count(dict(listed), +regions, shards, reused)
