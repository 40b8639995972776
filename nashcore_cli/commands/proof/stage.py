"""What the commands enumerate, floors, certify and prove have in common."""

import time
from pathlib import Path
from typing import TYPE_CHECKING

from nashcore_cli.commands import options, output
from nashcore_cli.errors import NashcoreError

if TYPE_CHECKING:
    from nashcore_cli.run.stages import Run


def _summary(run: "Run") -> str:
    part = "" if run.whole else f" in {len(run.shards):,} of the {run.plan.shards:,} shards"
    if run.command != "prove":
        folder = run.directory / next(iter(run.digests)) / f"rows-{run.plan.rows}"
        return f"{folder}: {'made' if run.computed else 'already finished, and intact'}{part}."
    regions = sum(line.feasible or 0 for line in run.census)
    checked, open_points = "the checker accepted a certificate for each", "that the search missed none"
    if not run.kept:
        earlier = len(run.shards) - run.computed
        checked += f" ({earlier:,} shards are taken from earlier receipts)" if earlier else ""
        open_points += ", or that no matrix is in two shards"
    return (
        f"Established: the search found {regions:,} regions with {run.plan.options}{part}, and {checked}. "
        f"Not established: {open_points}."
    )


def run_command(
    command: str,
    rows: int,
    columns: range | None,
    directory: Path,
    jobs: int | None,
    scheduler: str | None,
    shard: tuple[int, int],
    expect_digests: bool,
    quiet: bool,
    as_json: bool,
    discard: bool = False,
) -> None:
    start = time.monotonic()
    from nashcore_cli.commands.proof.census import census_table, check_digest
    from nashcore_cli.run.receipts import prove_and_discard
    from nashcore_cli.run.stages import run_stages
    from nashcore_cli.store.plan import Plan

    plan = Plan.of(rows, columns)
    shards, progress = plan.part(*shard), output.progress(quiet)
    with options.open_pool(jobs, scheduler) as pool:
        if discard:
            run = prove_and_discard(plan, directory, pool, progress, shards)
        else:
            run = run_stages(command, plan, directory, pool, progress, shards)
    error = None
    try:
        run.check()
        for stage, digest in run.digests.items() if expect_digests else ():
            check_digest(rows, stage, digest if plan.whole else None, directory)
    except NashcoreError as raised:
        error = raised
    document = {
        "command": command,
        "census": [line._asdict() for line in run.census],
        "digests": run.digests,
        "failures": run.failures,
        "shards": {"planned": plan.shards, "asked": len(run.shards), "computed": run.computed},
        "seconds": {
            "wall": round(time.monotonic() - start, 3),
            **{k: round(v, 3) for k, v in run.seconds.items()},
        },
    }
    text = census_table(run.census, compare=run.whole) + ("" if error else f"\n\n{_summary(run)}")
    text += "\nThe content has the digests of the reference run." * (expect_digests and not error)
    output.finish(document, text, as_json, error)
