"""The work on one shard, from nothing or from stored stages up to checked certificates."""

import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from nashcore_cli.check.certificate import Record
from nashcore_cli.check.shard import Tally, check_shard
from nashcore_cli.errors import FalseClaim, NashcoreError
from nashcore_cli.store import STAGES
from nashcore_cli.store.manifest import Entry
from nashcore_cli.store.parquet import MAX_RECORDS, encode
from nashcore_cli.store.plan import Plan
from nashcore_cli.store.shards import StoredShard
from nashcore_cli.store.tables import Table

Counts = Counter[tuple[int, str]]  # by number of columns and key of the census


class Task(NamedTuple):
    plan: Plan
    shard: int
    stages: tuple[str, ...]  # the stages wanted
    stored: dict[str, StoredShard]  # what the folder has of those and of their input
    name: str  # of the shard's certificates, for messages
    replay: bool = False
    keep: bool = True


@dataclass
class Outcome:
    shard: int
    made: dict[str, tuple[bytes, Entry]] = field(default_factory=dict)  # without bytes, unless kept
    damage: list[str] = field(default_factory=list)  # why stored stages were made again
    counts: Counts = field(default_factory=Counter)
    tally: Tally | None = None
    seconds: dict[str, float] = field(default_factory=dict)  # of CPU time, by activity


def count_table(table: Table) -> Counts:
    """The counts of the census that this stage establishes."""
    widths = table.widths()
    if table.stage == "matrices":
        chosen = {"matrices": widths}
    elif table.stage == "regions":
        chosen = {"feasible": widths, "unresolved": widths[table.columns["unresolved"].values]}
    else:
        chosen = {kind: widths[table.columns["kind"].values == kind] for kind in ("fixed", "adaptive")}
    return Counter(
        {
            (width, key): int(n)
            for key, found in chosen.items()
            for width, n in enumerate(np.bincount(found))
            if n
        }
    )


def _check_ranges(table: Table, name: str) -> None:
    """Kernels check no index, so stored input must have the shapes and the ranges that they expect."""
    widths, columns = table.widths(), table.columns
    faulty = table.stage != "certificates" and (columns["supports"].values >> table.rows).any()
    if table.stage == "regions":
        budgets = columns["kappa"].values
        faulty = (
            faulty or ((budgets < 2) | (budgets > widths - 2) | (columns["witness"].lengths != widths)).any()
        )
        faulty = (
            faulty
            or np.any(columns["floor"].lengths != table.rows)
            or (columns["floor"].values > table.rows).any()
        )
    if faulty:
        raise FalseClaim(f"{name}: a value is out of range")


class _Work:
    def __init__(self, task: Task) -> None:
        self.task, self.outcome = task, Outcome(task.shard)
        self.tables: dict[str, Table] = {}
        self.failures: tuple[str, ...] = ()

    @contextmanager
    def timed(self, activity: str) -> Iterator[None]:
        start, seconds = time.process_time(), self.outcome.seconds
        yield
        seconds[activity] = seconds.get(activity, 0.0) + time.process_time() - start

    def table(self, stage: str) -> Table:
        if stage not in self.tables:
            stored = self._load(stage)
            self.tables[stage] = self._make(stage) if stored is None else stored
        return self.tables[stage]

    def _load(self, stage: str) -> Table | None:
        if shard := self.task.stored.get(stage):
            try:
                with self.timed("files"):
                    table = shard.table()
                    _check_ranges(table, shard.name)
            except NashcoreError as error:
                self.outcome.damage.append(str(error))
            else:
                self.failures = shard.entry.failures
                return table
        return None

    def _make(self, stage: str) -> Table:
        from nashcore_cli.search import stages

        if stage == "matrices":
            with self.timed("enumerate"):
                table = stages.enumerate_matrices(self.task.plan, self.task.shard)
        elif stage == "regions":
            matrices = self.table("matrices")
            with self.timed("floors"):
                table = stages.scan_floors(matrices)
        else:
            regions = self.table("regions")
            with self.timed("certify"):
                table, self.failures = stages.certify(regions)
        if self.task.keep and len(table) > MAX_RECORDS:
            raise NashcoreError(
                f"shard {self.task.shard} has {len(table):,} {stage}, more than a file may hold"
            )
        with self.timed("files"):
            entry = Entry(len(table), table.digest(), self.failures if stage == "certificates" else ())
            self.outcome.made[stage] = encode(table) if self.task.keep else b"", entry
        return table

    def replay(self) -> None:
        """Check the certificates as a reader of their file will see them."""
        table, name = self.table("certificates"), self.task.name
        data, entry = self.outcome.made.get("certificates", (b"", None))
        with self.timed("replay"):
            if data and entry is not None:
                table = StoredShard(name, data, "certificates", self.task.plan, entry).table()
            self.outcome.tally = check_shard(map(Record._make, table.records()), table.rows, (), name)
        if len(table) + len(self.failures) != len(self.table("regions")):
            raise FalseClaim(f"{name}: its certificates and failures do not add up to the shard's regions")


def run_shard(task: Task) -> Outcome:
    work = _Work(task)
    for stage in STAGES:
        if stage in task.stages:
            work.outcome.counts += count_table(work.table(stage))
    if task.replay:
        work.replay()
    return work.outcome
