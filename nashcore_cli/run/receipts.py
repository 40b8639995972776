"""A proof that keeps no shards: each is checked in memory, and leaves its counts, digest and failures."""

from dataclasses import replace
from pathlib import Path

from nashcore_cli.jobs.locks import locked
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import SILENT, Progress
from nashcore_cli.run.folder import FAILURES, StageFolder
from nashcore_cli.run.shard import Outcome, Task, run_shard
from nashcore_cli.run.stages import KEYS, Run
from nashcore_cli.run.warm import compile_kernels
from nashcore_cli.store import RECEIPTS, STAGES
from nashcore_cli.store.plan import Plan

COUNTED = [key for stage in STAGES for key in KEYS[stage]]


def _run_and_forget(task: Task) -> Outcome:
    return replace(run_shard(task), tally=None)


def prove_and_discard(
    plan: Plan, directory: Path, pool: Pool, progress: Progress = SILENT, shards: range | None = None
) -> Run:
    """Like `prove`, but a shard with a receipt is not checked again, and shards are not compared."""
    run = Run("prove", plan, directory, range(plan.shards) if shards is None else shards, kept=False)
    with locked(directory, plan.rows):
        folder = StageFolder(directory, RECEIPTS, plan)
        folder.sweep()
        lacking = [index for index in run.shards if index not in folder.manifest.entries]
        if lacking:
            compile_kernels(pool, progress)
        tasks = (
            Task(plan, index, STAGES, {}, f"shard {index}", replay=True, keep=False) for index in lacking
        )
        try:
            for outcome in progress.track(
                pool.map(_run_and_forget, tasks), len(lacking), f"prove {plan.options}"
            ):
                counts = tuple(
                    (width, *(outcome.counts[width, key] for key in COUNTED)) for width in plan.columns
                )
                folder.add(outcome.shard, b"", replace(outcome.made["certificates"][1], counts=counts))
                run.add(outcome)
        finally:
            folder.save()
    run.counts.clear()
    for index in run.shards:
        entry = folder.manifest.entries[index]
        run.counts.update(
            {(width, key): n for width, *counts in entry.counts for key, n in zip(COUNTED, counts)}
        )
        run.failures += entry.failures
    run.digests = {"certificates": folder.manifest.digest()}
    run.failure_file = folder.path / FAILURES if run.failures else None
    return run
