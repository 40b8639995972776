"""The audit of a finished run: spreading the shards over workers, and the checks that need them all."""

import shlex
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from nashcore_cli.audit.boxes import split_boxes
from nashcore_cli.audit.complement import Balance, check_closed
from nashcore_cli.audit.identity import check_identity
from nashcore_cli.audit.parents import own_levels
from nashcore_cli.audit.repeats import check_suspects, shared_fingerprints
from nashcore_cli.audit.saved import Saved
from nashcore_cli.audit.shard import ALWAYS_SCANNED, Outcome, Scope, Task, audit_shard
from nashcore_cli.audit.survey import Level, survey
from nashcore_cli.audit.tables import PaperTable, rounding_exception, rounding_table, tight_table
from nashcore_cli.errors import BadInput, NoVerdict
from nashcore_cli.jobs.compiling import Kernels, compile_missing
from nashcore_cli.jobs.locks import locked
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import SILENT, Progress
from nashcore_cli.store import MAX_ROWS, STAGES
from nashcore_cli.store.manifest import MANIFEST, Manifest, read_manifest, stage_folder
from nashcore_cli.store.plan import Plan, span
from nashcore_cli.store.shards import StoredShard

COMPILING = "Compiling the audit's kernels. This takes under a minute, on the first run only."
MOST_OWN_COLUMNS = 6  # at nine rows: the audit's own lists are held in memory


@dataclass
class Audit:
    """What an audit found. It is returned only if every check of the run's files passed."""

    scope: Scope
    digests: dict[str, str | None]  # by stage
    shards: int
    levels: defaultdict[int, Level] = field(default_factory=lambda: defaultdict(Level))  # by columns
    counts: defaultdict[int, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))  # by columns
    balance: Balance = field(default_factory=Counter)
    unresolved: list[list[int]] = field(default_factory=list)  # records, if the paper has a table
    table: PaperTable | None = None
    reused: dict[str, int] = field(default_factory=lambda: {"matrices": 0, "regions": 0})  # shards, by part
    seconds: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))
    left_out: tuple[int, ...] = ()  # the run's numbers of columns that were not asked for

    @property
    def complete(self) -> bool:
        """Nothing of the run was left out."""
        return not self.left_out and all(map(self.scanned_whole, self.scope.columns))

    def scanned_whole(self, width: int) -> bool:
        return self.counts[width]["scanned_matrices"] == self.counts[width]["matrices"]

    def add(self, outcome: Outcome) -> None:
        for width, *level in outcome.findings["matrices"]["levels"]:
            self.levels[width] = self.levels[width].plus(Level(*level))
            if width in self.scope.columns:
                self.counts[width].update(matrices=level[0], cases=level[0] * len(range(2, width - 1)))
        regions = outcome.findings["regions"]
        for width, counts in regions["counts"]:
            self.counts[width].update(counts)
        self.balance.update({tuple(record): more for record, more in regions["unmatched"]})
        self.unresolved += regions["unresolved"]
        for part in outcome.findings.keys() - outcome.fresh:
            self.reused[part] += 1
        for activity, seconds in outcome.seconds.items():
            self.seconds[activity] += seconds


def _finished_manifests(directory: Path, demand: Plan) -> dict[str, Manifest]:
    manifests: dict[str, Manifest] = {}
    plan = demand
    for stage in STAGES:
        folder = stage_folder(directory, stage, demand.rows)
        manifest = read_manifest(folder, stage) if (folder / MANIFEST).exists() else None
        if manifest and not manifests:
            plan = manifest.plan
        if manifest and manifest.plan.rows != demand.rows:
            raise BadInput(f"{folder}: its manifest is for {manifest.plan.rows} rows")
        if manifest and manifest.plan != plan:
            raise BadInput(f"{folder}: its columns or its plan of shards are not those of the matrices")
        if not set(demand.columns) <= set(plan.columns):
            raise NoVerdict(
                f"{folder}: it has only --columns {span(plan.columns)}; audit those, "
                f"or in another folder first run: nashcore prove {demand.options}"
            )
        if manifest is None or manifest.missing():
            raise NoVerdict(
                f"{folder}: {'unfinished' if manifest else 'missing'}; "
                f"first run: nashcore prove {plan.options} --dir {shlex.quote(str(directory))}"
            )
        manifests[stage] = manifest
    return manifests


def _scope(directory: Path, demand: Plan, made: Plan, seed: int | None) -> Scope:
    if made.rows == MAX_ROWS and made.columns[0] - 1 > MOST_OWN_COLUMNS:
        raise NoVerdict(
            f"{directory}: the double counting needs the matrices with {made.columns[0] - 1} columns; "
            f"in another folder first run: nashcore prove --rows {made.rows} --columns 4-{made.columns[-1]}"
        )
    whole = Scope(demand.rows, demand.columns, range(made.columns[0], demand.columns.stop), None)
    return whole if whole.tabled or demand.columns[-1] <= ALWAYS_SCANNED else whole._replace(seed=seed)


def _regions() -> None:
    split_boxes(np.array([[1, 2, 4, 8]]), 4)


def _matrices() -> None:
    survey(np.array([[1, 2, 4, 8]]), 4, True, "the identity")


AUDIT_KERNELS = [Kernels(Path(__file__).parent, call) for call in (_regions, _matrices)]


def compile_audit(pool: Pool, progress: Progress) -> None:
    compile_missing(AUDIT_KERNELS, pool, progress, COMPILING)


def _stored(directory: Path, manifest: Manifest, index: int) -> StoredShard:
    try:
        return StoredShard.read(stage_folder(directory, manifest.stage, manifest.plan.rows), manifest, index)
    except NoVerdict as error:
        command = f"nashcore prove {manifest.plan.options} --dir {shlex.quote(str(directory))}"
        raise NoVerdict(f"{error}; first run: {command}") from None


def check_distinct(directory: Path, manifest: Manifest, saved: Saved, total: int) -> None:
    """No two of the `total` matrices whose fingerprints are saved are isomorphic."""
    shards = range(manifest.plan.shards)
    if sum(len(saved.fingerprints(index)) for index in shards) != total:
        raise NoVerdict(f"{saved.path}: it changed during the audit")
    for value in shared_fingerprints(saved.fingerprints, shards, total):
        holders = [index for index in shards if np.uint64(value) in saved.fingerprints(index)]
        check_suspects(value, {k: _stored(directory, manifest, k) for k in holders}, saved.scope.listed)


def _paper_table(audit: Audit, pool: Pool) -> PaperTable:
    if audit.scope.rows == 6:
        (table,) = pool.map(tight_table, [6])
        return table
    return rounding_table(
        sum(audit.counts.values(), Counter()), pool.map(rounding_exception, audit.unresolved)
    )


def audit_run(
    directory: Path,
    demand: Plan,
    pool: Pool,
    seed: int | None,
    resume: bool = True,
    progress: Progress = SILENT,
) -> Audit:
    """Audit the rows and columns of `demand`. Without a seed, the second scan takes every matrix."""
    _finished_manifests(directory, demand)  # before the lock, which would create the folder
    with locked(directory, demand.rows):
        manifests = _finished_manifests(directory, demand)
        made = manifests["matrices"].plan
        scope = _scope(directory, demand, made, seed)
        audit = Audit(scope, {stage: manifest.digest() for stage, manifest in manifests.items()}, made.shards)
        audit.left_out = tuple(width for width in made.columns if width not in scope.columns)
        saved = Saved(directory, scope, manifests)

        def tasks() -> Iterator[Task]:
            for index in range(made.shards):
                stored = {stage: _stored(directory, manifest, index) for stage, manifest in manifests.items()}
                yield Task(scope, index, stored, saved.findings(index) if resume else {})

        compile_audit(pool, progress)
        for outcome in progress.track(pool.map(audit_shard, tasks()), made.shards, f"audit {demand.options}"):
            saved.add(outcome)
            audit.add(outcome)
        total = sum(audit.levels[width].matrices for width in scope.listed)
        check_distinct(directory, manifests["matrices"], saved, total)
    audit.levels.update(own_levels(scope.rows, scope.listed[0] - 1, pool, progress))
    check_identity(audit.levels, stage_folder(directory, "matrices", scope.rows))
    check_closed(audit.balance, scope.rows, stage_folder(directory, "regions", scope.rows))
    if scope.tabled:
        audit.table = _paper_table(audit, pool)
    return audit
