import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.help import Command
from nashcore_cli.errors import BadInput, NashcoreError

if TYPE_CHECKING:
    from nashcore_cli.report.survey import Survey

SUFFIXES = (".html", ".md", ".csv", ".tex", ".svg")


def check_outputs(files: Sequence[Path]) -> None:
    """Refuse before the replay what could not be written after it."""
    for file in files:
        if file.suffix.lower() not in SUFFIXES:
            raise BadInput(f"{file}: the name of an output must end in one of {', '.join(SUFFIXES)}")
        if file.exists() and not file.is_file():
            raise BadInput(f"{file}: not a regular file")
        if not file.parent.is_dir() or not os.access(file.parent, os.W_OK):
            raise BadInput(f"{file}: its folder does not exist, or cannot be written")


def contents(suffix: str, result: "Survey", scope: tuple[str, str]) -> str:
    from nashcore_cli.report import census, drawing, page

    if suffix == ".html":
        return page.report_page(result, *scope)
    if suffix == ".svg":
        return drawing.regions_svg([stored.record for stored in result.adaptive])
    return {".md": census.markdown, ".csv": census.csv, ".tex": census.latex}[suffix](result.census)


@click.command("report", Command)
@click.argument("path", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    "files",
    type=click.Path(path_type=Path),
    metavar="FILE",
    multiple=True,
    default=["nashcore-report.html"],
    show_default=True,
    help="The page (.html), the census (.md, .csv, .tex) or the adaptive regions (.svg). Repeat for several.",
)
@click.option("--rows", type=options.ROWS, help="Demand this number of rows, and report on no other.")
@options.columns
@click.option(
    "--sample",
    type=click.IntRange(1),
    default=5000,
    show_default=True,
    help="About how many certificates of each number of rows have their margins charted.",
)
@click.option("--seed", type=int, default=0, show_default=True, help="The seed of that sample.")
@options.jobs
@options.quiet
@options.as_json
def command(
    path: Path,
    files: tuple[Path, ...],
    rows: int | None,
    columns: range | None,
    sample: int,
    seed: int,
    jobs: int | None,
    quiet: bool,
    as_json: bool,
) -> None:
    """Replay the certificates in PATH, and write a self-contained page: the verdict and its scope, the
    census beside the paper's, regions by budget, margins, the adaptive regions, digests and versions.

    PATH is a run's folder or a folder of certificates. Matrices and cases are counted only from a run's
    folder. The page is one file, without scripts, and the LaTeX table needs no package. If the replay fails,
    the page says so, the exit code is the replay's, and no other output is written.
    """
    from nashcore_cli.commands.proof.census import census_table
    from nashcore_cli.commands.proof.replay import scope
    from nashcore_cli.explain.records import demanded
    from nashcore_cli.jobs.pool import Pool
    from nashcore_cli.report.page import failure_page, versions
    from nashcore_cli.report.survey import Sampling, survey
    from nashcore_cli.store.files import write_file

    check_outputs(files)
    demanded(path, rows, columns)  # a mistyped command line must not replace an earlier page
    try:
        with Pool(jobs) as pool:
            result = survey(path, pool, rows, columns, Sampling(sample, seed), output.progress(quiet))
    except NashcoreError as error:
        for file in (file for file in files if file.suffix.lower() == ".html"):
            with suppress(NashcoreError):  # the replay's fault is the one to report
                write_file(file, failure_page(path, error).encode())
        raise
    established, not_established = scope(result.replay)
    for file in files:
        write_file(file, contents(file.suffix.lower(), result, (established, not_established)).encode())
    document = {
        "command": "report",
        "census": [line._asdict() for line in result.census],
        "regions": [
            {"rows": n, "columns": width, "kappa": budget, "kind": kind, "count": count}
            for n, found in result.findings.items()
            for (width, budget, kind), count in sorted(found.regions.items())
        ],
        "digests": {f"rows-{n}": digest for n, digest in result.replay.digests.items()},
        "versions": versions(),
        "established": established,
        "not_established": not_established,
        "files": [str(file) for file in files],
    }
    text = (
        f"{census_table(result.census, compare=True)}\n\n"
        f"Wrote {output.printable(', '.join(map(str, files)))}.\n"
        f"Established: {established}. Not established: {not_established}."
    )
    output.finish(document, text, as_json)
