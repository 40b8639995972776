"""Refusing, at the start, a run that the disk cannot hold."""

import shutil
from pathlib import Path

from nashcore_cli.errors import NoVerdict
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import Progress
from nashcore_cli.run.estimate import estimate
from nashcore_cli.store.plan import Plan

AMPLE_BYTES = 16 << 20  # several times what a stage of a shard takes; with so much free, nothing is sampled


def size_text(size: float) -> str:
    for unit, scale in (("TB", 1e12), ("GB", 1e9), ("MB", 1e6)):
        if size >= scale:
            return f"{size / scale:.3g} {unit}"
    return f"{size / 1e3:.3g} kB"


def require_space(
    directory: Path, plan: Plan, lacking: dict[str, int], pool: Pool, progress: Progress
) -> None:
    """`lacking` is the number of shards still to be written, by stage."""
    free = shutil.disk_usage(directory).free
    if free >= AMPLE_BYTES * sum(lacking.values()):
        return
    progress.note("Sampling the run, to see whether it fits on the disk.")
    total = estimate(plan, pool, progress, probes=6, size=200).total
    needed = sum(total[f"{stage} bytes"].estimate * count / plan.shards for stage, count in lacking.items())
    if needed > free:
        raise NoVerdict(
            f"{directory}: this run needs about {size_text(needed)}, and {size_text(free)} is free; "
            "use prove --discard to keep only counts and digests, or --shard I/N to split it"
        )
