"""What the commands enumerate, floors, certify and prove have in common."""

import time
from pathlib import Path
from typing import TYPE_CHECKING

from nashcore_cli.commands import output
from nashcore_cli.errors import NashcoreError

if TYPE_CHECKING:
    from nashcore_cli.run.stages import Run


def _summary(run: "Run") -> str:
    if run.command != "prove":
        done = "Made" if run.computed else "Already finished, and found intact:"
        return f"{done} {run.directory / next(iter(run.digests)) / f'rows-{run.plan.rows}'}."
    regions = sum(line.feasible or 0 for line in run.census)
    return (
        f"Established: the search found {regions:,} regions with {run.plan.options}, and the checker "
        "accepted a certificate for each. Not established: that the search missed none."
    )


def run_command(
    command: str,
    rows: int,
    columns: range | None,
    directory: Path,
    jobs: int | None,
    expect_digests: bool,
    quiet: bool,
    as_json: bool,
) -> None:
    start = time.monotonic()
    from nashcore_cli.commands.census import census_table, check_digest
    from nashcore_cli.run.pool import Pool
    from nashcore_cli.run.stages import run_stages
    from nashcore_cli.store.plan import Plan

    plan = Plan.of(rows, columns)
    with Pool(jobs) as pool:
        run = run_stages(command, plan, directory, pool, output.progress(quiet))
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
    output.finish(document, text, as_json, error)
