import os
import time
from pathlib import Path

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.help import Command
from nashcore_cli.errors import BadInput, NashcoreError, NoVerdict


def _check_report(report: Path) -> None:
    """Before the work, and so that no file of a run is overwritten."""
    if not report.parent.is_dir() or (report.exists() and not report.is_file()):
        raise BadInput(f"{report}: cannot be written: it is not a file in an existing folder")
    if Path(os.path.realpath(report)).suffix in (".parquet", ".json"):
        raise BadInput(f"{report}: this is no name for a page; end it in .html")


@click.command("theorem", Command)
@click.argument("certificates", type=click.Path(path_type=Path), required=False)
@click.option("--voters", type=options.ROWS, default=8, show_default=True, help="Up to this many voters.")
@options.directory
@options.jobs
@options.scheduler
@click.option(
    "--report",
    type=click.Path(path_type=Path),
    metavar="FILE.html",
    help="Write the statement as a page, also if it fails.",
)
@click.option(
    "--fresh",
    is_flag=True,
    help="Ignore the audit's saved progress, which cannot be rechecked. Give it if you did not make DIR.",
)
@options.quiet
@options.as_json
def command(
    certificates: Path | None,
    voters: int,
    directory: Path,
    jobs: int | None,
    scheduler: str | None,
    report: Path | None,
    fresh: bool,
    quiet: bool,
    as_json: bool,
) -> None:
    """Show that every approval election with at most so many voters has a committee in the core.

    For each number of rows, the audit counts all regions, and the checker must accept as many certificates.
    Exit code 0 means that the theorem holds. The same command resumes.

    The certificates are made from nothing, unless the folder CERTIFICATES is given. That is only read, and
    anyone may have made it, with any labelling of the matrices, any plan of shards and any split into fixed
    and adaptive. It must hold every folder rows-N, whole.
    """
    start = time.monotonic()
    from nashcore_cli.store.files import write_file
    from nashcore_cli.theorem.page import page
    from nashcore_cli.theorem.statement import BEYOND, HEADER, Statement
    from nashcore_cli.theorem.verdict import establish

    if report:
        _check_report(report)
        report = Path(os.path.realpath(report))  # an older page must not outlive a run that breaks off
        write_file(report, page(Statement(voters, [], NoVerdict("the run has not finished"))).encode())
    statement, progress = Statement(voters, [], None, scheduler), output.progress(quiet)
    try:
        with options.open_pool(jobs, scheduler) as pool:
            for part in establish(voters, directory, pool, certificates, not fresh, progress):
                statement.settled.append(part)
                progress.note(
                    f"{part.rows} rows: all {part.audit.regions.total():,} regions have a certificate"
                )
    except NashcoreError as error:
        statement = statement._replace(error=error)
    if report:
        write_file(report, page(statement).encode())
    parts = [output.table([HEADER, *statement.lines], left=[len(HEADER) - 1])] if statement.settled else []
    assumed = (
        f"\nStill assumed: {output.printable('; '.join(statement.assumed))}.\n\n{BEYOND}"
        if statement.holds
        else ""
    )
    document = statement.document() | {"seconds": {"wall": round(time.monotonic() - start, 3)}}
    text = "\n\n".join([*parts, output.printable(statement.established) + assumed])
    output.finish(document, text, as_json, statement.error)
