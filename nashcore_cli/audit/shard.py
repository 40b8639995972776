"""A worker's part of the audit: the matrices, regions and certificates of one shard."""

import time
from typing import Any, NamedTuple

import numpy as np

from nashcore_cli.audit.boxes import split_boxes
from nashcore_cli.audit.complement import unmatched
from nashcore_cli.audit.records import (
    check_same,
    keys,
    make_records,
    matrix_blocks,
    record_blocks,
    record_name,
)
from nashcore_cli.audit.scan import scan
from nashcore_cli.audit.survey import level_and_fingerprints
from nashcore_cli.audit.tables import TABLE_ROWS
from nashcore_cli.errors import FalseClaim
from nashcore_cli.jit import Array
from nashcore_cli.store import MIN_COLUMNS
from nashcore_cli.store.shards import StoredShard

ALWAYS_SCANNED = 6  # columns
ONE_IN = 100  # the sample of the others

Findings = dict[str, Any]  # plain JSON, so that it can be saved


class Scope(NamedTuple):
    rows: int
    columns: range  # of the regions to audit
    listed: range  # of the run's matrices that the double counting needs
    seed: int | None  # of the sample; None for no sampling

    @property
    def tabled(self) -> bool:
        """Whether the paper has a table of this very scan."""
        return (
            self.rows in TABLE_ROWS
            and self.seed is None
            and self.columns == range(MIN_COLUMNS, self.rows + 1)
        )


class Task(NamedTuple):
    scope: Scope
    shard: int
    stored: dict[str, StoredShard]  # by stage
    saved: dict[str, Findings]  # by part, "matrices" or "regions": what need not be done again


class Outcome(NamedTuple):
    shard: int
    findings: dict[str, Findings]  # by part
    fresh: list[str]  # the parts that were done now
    fingerprints: Array  # sorted, if the part "matrices" is fresh
    seconds: dict[str, float]  # of CPU time, by part


def sample(count: int, width: int, shard: int, seed: int | None) -> Array:
    """The places, among a shard's `count` matrices of this width, of those to scan."""
    if seed is None or width <= ALWAYS_SCANNED:
        return np.arange(count)
    return np.sort(
        np.random.default_rng([seed, shard, width]).choice(count, -(-count // ONE_IN), replace=False)
    )


def _audit_matrices(task: Task, matrices: dict[int, Array]) -> tuple[Findings, Array]:
    rows, name, widest = task.scope.rows, task.stored["matrices"].name, task.scope.listed[-1]
    found = {d: level_and_fingerprints(block, rows, d < widest, name) for d, block in matrices.items()}
    levels = [[d, *level] for d, (level, _) in found.items()]
    return {"levels": levels}, np.sort(np.concatenate([prints for _, prints in found.values()]))


def _check_listed(records: Array, matrices: Array, rows: int, name: str) -> None:
    known = np.isin(keys(records[:, : matrices.shape[1]]), keys(matrices))
    if not known.all():
        region = record_name(records[known.argmin()].tolist(), rows)
        raise FalseClaim(f"{name}: the matrix of the region {region} is missing from this shard's matrices")


def _audit_regions(task: Task, matrices: dict[int, Array], regions: dict[int, Array]) -> Findings:
    rows, name = task.scope.rows, task.stored["regions"].name
    findings: Findings = {"counts": [], "unmatched": [], "unresolved": []}
    for width, listed in regions.items():
        _check_listed(listed, matrices[width], rows, name)
        chosen = matrices[width][sample(len(matrices[width]), width, task.shard, task.scope.seed)]
        found = scan(chosen, rows, raw=True) if task.scope.tabled else split_boxes(chosen, rows)
        records = make_records(chosen[found.matrix], found.budget, found.floor, found.unresolved)
        check_same(
            listed[np.isin(keys(listed[:, :width]), keys(chosen))], records, rows, name, "the second scan"
        )
        counts = {
            "feasible": len(listed),
            "unresolved": int(listed[:, -1].sum()),
            "scanned_matrices": len(chosen),
            "scanned_regions": len(records),
        }
        findings["counts"].append([width, counts | found.counts])
        findings["unmatched"] += unmatched(listed, rows)
        if task.scope.tabled:
            findings["unresolved"] += records[found.unresolved].tolist()
    return findings


def audit_shard(task: Task) -> Outcome:
    """The shards are compared with their digests, and with each other, even if all findings are saved."""
    findings, prints = dict(task.saved), np.empty(0, np.uint64)
    clock = [time.process_time()]
    matrices = matrix_blocks(task.stored["matrices"], task.scope.listed)
    regions = record_blocks(task.stored["regions"], task.scope.columns)
    certificates = record_blocks(task.stored["certificates"], task.scope.columns)
    clock.append(time.process_time())
    if "matrices" not in findings:
        findings["matrices"], prints = _audit_matrices(task, matrices)
    clock.append(time.process_time())
    if "regions" not in findings:
        findings["regions"] = _audit_regions(task, matrices, regions)
    for width, listed in certificates.items():
        check_same(
            listed, regions[width], task.scope.rows, task.stored["certificates"].name, "the shard of regions"
        )
    clock.append(time.process_time())
    seconds = dict(zip(("files", "matrices", "regions"), np.diff(clock).tolist()))
    return Outcome(
        task.shard, findings, [part for part in findings if part not in task.saved], prints, seconds
    )
