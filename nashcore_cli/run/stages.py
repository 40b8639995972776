"""Running stages over the shards of a plan, and resuming where an earlier run stopped."""

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from pathlib import Path

from nashcore_cli.check.census import Ledger, Line, check_counts
from nashcore_cli.errors import FalseClaim, NoVerdict
from nashcore_cli.jobs.locks import locked
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import SILENT, Progress
from nashcore_cli.run.folder import FAILURES, StageFolder
from nashcore_cli.run.shard import Counts, Outcome, Task, run_shard
from nashcore_cli.run.space import require_space
from nashcore_cli.run.warm import compile_kernels
from nashcore_cli.store import STAGES
from nashcore_cli.store.manifest import shard_name, stage_folder
from nashcore_cli.store.plan import Plan

# The stages that each command makes.
COMMANDS = {"enumerate": STAGES[:1], "floors": STAGES[1:2], "certify": STAGES[2:], "prove": STAGES}
COMMANDS["search"] = STAGES  # like prove, for a caller that runs the checker itself
KEYS = {
    "matrices": ("matrices",),
    "regions": ("feasible", "unresolved"),
    "certificates": ("fixed", "adaptive"),
}


@dataclass
class Run:
    """What a run did and found."""

    command: str
    plan: Plan
    directory: Path
    shards: range  # those that it was asked for
    counts: Counts = field(default_factory=Counter)
    digests: dict[str, str | None] = field(default_factory=dict)  # None while a stage lacks shards
    failures: list[str] = field(default_factory=list)
    failure_file: Path | None = None
    computed: int = 0  # shards for which something had to be made
    seconds: dict[str, float] = field(default_factory=dict)
    kept: bool = True  # False if there are only receipts

    @property
    def whole(self) -> bool:
        return len(self.shards) == self.plan.shards

    @property
    def census(self) -> list[Line]:
        lines = []
        for width in self.plan.columns:
            found = {key: self.counts[width, key] for stage in COMMANDS[self.command] for key in KEYS[stage]}
            if "matrices" in found:
                found["cases"] = found["matrices"] * len(range(2, width - 1))
            lines.append(Line(self.plan.rows, width, **found))
        return lines

    def add(self, outcome: Outcome) -> None:
        self.counts += outcome.counts
        self.computed += bool(outcome.made)
        for activity, seconds in outcome.seconds.items():
            self.seconds[activity] = self.seconds.get(activity, 0.0) + seconds

    def check(self) -> None:
        """Raise FalseClaim if a region has no certificate, or a count is not the known one."""
        if self.failures:
            raise FalseClaim(f"{self.failure_file}: {len(self.failures):,} regions have no certificate")
        for line in self.census if self.whole else []:
            check_counts(line, self.directory)


def _require_input(run: Run) -> list[str]:
    """The stage before the command's first, if there is one. It must have the shards asked for."""
    position = STAGES.index(COMMANDS[run.command][0])
    if not position:
        return []
    stage = STAGES[position - 1]
    folder = StageFolder(run.directory, stage, run.plan)
    if not all(index in folder.manifest.entries for index in run.shards):
        maker = list(COMMANDS)[position - 1]
        raise NoVerdict(
            f"{folder.path}: {'unfinished' if folder.manifest.entries else 'missing'}; "
            f"first run: nashcore {maker} {run.plan.options} --dir {run.directory}"
        )
    return [stage]


def _tasks(run: Run, folders: dict[str, StageFolder], progress: Progress) -> Iterator[Task]:
    certificates = stage_folder(run.directory, "certificates", run.plan.rows)
    for index in run.shards:
        stored = {
            stage: shard for stage, folder in folders.items() if (shard := folder.stored(index, progress))
        }
        name = str(certificates / shard_name(index))
        yield Task(run.plan, index, COMMANDS[run.command], stored, name, replay=run.command == "prove")


def run_stages(
    command: str,
    plan: Plan,
    directory: Path,
    pool: Pool,
    progress: Progress = SILENT,
    shards: range | None = None,
) -> Run:
    """Do one of COMMANDS. Stored shards are verified and reused; `prove` replays every certificate."""
    run = Run(command, plan, directory, range(plan.shards) if shards is None else shards)
    stages = [*_require_input(run), *COMMANDS[command]]
    with locked(directory, plan.rows), ExitStack() as stack:
        folders = {stage: StageFolder(directory, stage, plan) for stage in stages}
        for folder in folders.values():
            folder.sweep()
            stack.callback(folder.save)
        if not all(index in folder.manifest.entries for folder in folders.values() for index in run.shards):
            compile_kernels(pool, progress, COMMANDS[command])
            lacking = {
                stage: sum(k not in folders[stage].manifest.entries for k in run.shards) for stage in stages
            }
            require_space(directory, plan, lacking, pool, progress)
        ledger = Ledger()
        stack.enter_context(closing(ledger.database))
        outcomes = pool.map(run_shard, _tasks(run, folders, progress))
        for outcome in progress.track(outcomes, len(run.shards), f"{command} {plan.options}"):
            for reason in outcome.damage:
                progress.note(f"{reason}; made again")
            if outcome.tally is not None:
                ledger.add(
                    outcome.shard, outcome.tally, folders["certificates"].path / shard_name(outcome.shard)
                )
            for stage in folders.keys() & outcome.made.keys():
                folders[stage].add(outcome.shard, *outcome.made[stage])
            run.add(outcome)
    run.digests = {stage: folders[stage].manifest.digest() for stage in COMMANDS[command]}
    if certificates := folders.get("certificates"):
        run.failures = [
            line for index in run.shards for line in certificates.manifest.entries[index].failures
        ]
        run.failure_file = certificates.path / FAILURES if run.failures else None
    return run
