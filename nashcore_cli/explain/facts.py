"""Two facts beyond the paper, reproduced from a folder of certificates.

1. Few regions *need* an adaptive certificate. Each adaptive record gets either a fixed certificate that
   the checker accepts, or a counterexample to every fixed certificate.
2. The slack and box bounds suffice. Each fixed or adaptive record that stores a multiplier gets a
   certificate without any, which the checker accepts.

All other records already are what the facts claim, provided that they replay.
"""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np

from nashcore_cli.check.certificate import Record, check_record
from nashcore_cli.check.folder import whole_manifest
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.errors import FalseClaim
from nashcore_cli.explain.question import Question
from nashcore_cli.explain.records import (
    Located,
    demanded,
    matching,
    records_at,
    region_order,
    replayed_manifest,
    stored_shards,
)
from nashcore_cli.explain.refute import Counterexample, refute_fixed
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import SILENT, Progress
from nashcore_cli.run.replay import replay
from nashcore_cli.search.propose import Prover, Region, Rules
from nashcore_cli.store.shards import StoredShard


class Adaptive(NamedTuple):
    """A region stored as adaptive. With neither kind of evidence it is undecided."""

    stored: Located
    fixed: Record | None
    counterexamples: list[Counterexample] | None


class Counts(NamedTuple):
    rows: int
    columns: int
    unresolved: int
    stored_adaptive: int
    fixed_after_all: int
    need_adaptive: int
    with_multipliers: int
    free_fixed: int  # of those with multipliers: proved again without, as fixed
    free_adaptive: int  # or else as adaptive


class Facts(NamedTuple):
    counts: list[Counts]
    adaptive: list[Adaptive]
    not_free: list[Located]  # the regions that the two free bounds do not certify
    replayed: bool

    @property
    def undecided(self) -> list[Adaptive]:
        return [case for case in self.adaptive if case.fixed is None and case.counterexamples is None]


def _prover(record: Record) -> Prover:
    return Prover(Region(*record[:5], unresolved=True))


def _accepted(stored: Record, found: Record, kind: str, multipliers: bool) -> Record:
    """The stored region with the certificate found, held to its claim and judged by the checker."""
    numbers = (found.multipliers, found.multiplier_denominators) if multipliers else ((), ())
    record = Record(*stored[:5], kind, found.voters, found.committees, *numbers)
    check_record(Matrix(record.supports, len(record.floor)), record)
    return record


def decide_adaptive(stored: Located) -> Adaptive:
    """Fact 1 for one region."""
    if found := _prover(stored.record).fixed(Rules(convention=False, solver=True)):
        return Adaptive(stored, _accepted(stored.record, found, "fixed", multipliers=True), None)
    return Adaptive(stored, None, refute_fixed(Question(*stored.record[:3])))


def free_certificate(record: Record) -> Record | None:
    """Fact 2 for one region."""
    prover = _prover(record)
    found = prover.fixed(Rules(convention=False, solver=False)) or prover.adaptive(solver=False)
    return None if found is None else _accepted(record, found, found.kind, multipliers=False)


def examine_shard(
    task: tuple[StoredShard, range],
) -> tuple[Counter[tuple[int, str]], list[Adaptive], list[Located]]:
    shard, columns = task
    table = shard.table()
    unresolved = matching(table, columns) & ~matching(table, kind="tight")
    counts = Counter((width, "unresolved") for width in table.widths()[unresolved].tolist())
    storing = np.asarray(table.columns["multipliers"].lengths) > 0
    adaptive, not_free = [], []
    chosen = np.flatnonzero(unresolved & (storing | matching(table, kind="adaptive")))
    for stored in records_at(table, shard.name, chosen):
        record, width = stored.record, len(stored.record.supports)
        try:
            check_record(Matrix(record.supports, table.rows), record)
            if record.kind == "adaptive":
                adaptive.append(case := decide_adaptive(stored))
                counts[width, "stored_adaptive"] += 1
                counts[width, "fixed_after_all"] += case.fixed is not None
                counts[width, "need_adaptive"] += case.counterexamples is not None
            if record.multipliers:
                counts[width, "with_multipliers"] += 1
                if free := free_certificate(record):
                    counts[width, f"free_{free.kind}"] += 1
                else:
                    not_free.append(stored)
        except FalseClaim as fault:
            raise FalseClaim(f"{stored.place}: {fault}") from None
    return counts, adaptive, not_free


def reproduce_facts(
    path: Path,
    pool: Pool,
    rows: int | None = None,
    columns: range | None = None,
    with_replay: bool = True,
    progress: Progress = SILENT,
) -> Facts:
    """Examine a folder of certificates. Without the replay, the other records are counted but not checked."""
    demands = demanded(path, rows, columns)
    digests = {n: whole_manifest(folder, n, widths).digest() for n, (folder, widths) in demands.items()}
    if with_replay:
        digests = replay(path, pool, rows, columns, progress).digests
    facts = Facts([], [], [], with_replay)
    for n, (folder, widths) in demands.items():
        manifest = replayed_manifest(folder, digests.get(n))
        if failures := manifest.failures(widths):
            raise FalseClaim(f"{folder}: {len(failures)} regions have no certificate, from {failures[0]}")
        results = pool.map(examine_shard, ((shard, widths) for shard in stored_shards(folder, manifest)))
        total: Counter[tuple[int, str]] = Counter()
        for counts, adaptive, not_free in progress.track(results, manifest.plan.shards, f"facts --rows {n}"):
            total += counts
            facts.adaptive.extend(adaptive)
            facts.not_free.extend(not_free)
        facts.counts.extend(Counts(n, d, *(total[d, key] for key in Counts._fields[2:])) for d in widths)
    facts.adaptive.sort(key=lambda case: region_order(case.stored))
    facts.not_free.sort(key=region_order)
    return facts
