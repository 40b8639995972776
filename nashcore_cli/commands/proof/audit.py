import time
from pathlib import Path

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.help import Command
from nashcore_cli.errors import FalseClaim


@click.command("audit", Command)
@options.rows
@options.columns
@options.directory
@options.jobs
@options.scheduler
@click.option("--full", is_flag=True, help="Scan the floors of every matrix again, not only a sample.")
@click.option(
    "--seed", type=click.IntRange(0, (1 << 64) - 1), default=0, show_default=True, help="Chooses the sample."
)
@click.option(
    "--fresh", is_flag=True, help="Ignore saved progress. Use it on a folder that you did not make."
)
@options.quiet
@options.as_json
def command(
    rows: int,
    columns: range | None,
    directory: Path,
    jobs: int | None,
    scheduler: str | None,
    full: bool,
    seed: int,
    fresh: bool,
    quiet: bool,
    as_json: bool,
) -> None:
    """Check that a finished run lists every matrix and every region, with no code of the search.

    Double counting shows that no matrix is missing. A second floor scan must find the run's regions, record
    for record: those of all matrices up to six columns and of a seeded 1% of the rest, or with --full of all.
    Six and seven rows are scanned whole, and give the paper's tables. The same command resumes.
    """
    start = time.monotonic()
    from nashcore_cli.audit.known import check_known
    from nashcore_cli.audit.run import audit_run
    from nashcore_cli.commands.proof.audit_output import audit_document, audit_text
    from nashcore_cli.store.plan import Plan

    demand = Plan.of(rows, columns)
    with options.open_pool(jobs, scheduler) as pool:
        audit = audit_run(directory, demand, pool, None if full else seed, not fresh, output.progress(quiet))
    error = None
    try:
        check_known(audit, directory)
    except FalseClaim as raised:
        error = raised
    document = audit_document(audit, time.monotonic() - start, passed=error is None)
    output.finish(document, audit_text(audit, passed=error is None), as_json, error)
