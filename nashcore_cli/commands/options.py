"""The options that several commands share."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from nashcore_cli.store import MAX_ROWS, MIN_COLUMNS, MIN_ROWS

if TYPE_CHECKING:
    from nashcore_cli.jobs.pool import Pool

Function = TypeVar("Function", bound=Callable[..., Any])
ROWS = click.IntRange(MIN_ROWS, MAX_ROWS)


def _columns(context: click.Context, option: click.Parameter, text: str | None) -> range | None:
    if text is None:
        return None
    match = re.fullmatch(r"([0-9])(?:-([0-9]))?", text)
    columns = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
    if not columns or columns[0] < MIN_COLUMNS:
        raise click.BadParameter(
            f"{text!r} is not a number or a range within {MIN_COLUMNS}-{MAX_ROWS}, like 4-7"
        )
    return columns


def _shard(context: click.Context, option: click.Parameter, text: str | None) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", "1/1" if text is None else text)
    if not match:
        raise click.BadParameter(f"{text!r} is not of the form I/N, like 2/4")
    return int(match[1]), int(match[2])


def open_pool(jobs: int | None, scheduler: str | None) -> "Pool":
    """The workers that --jobs or --scheduler asks for."""
    if scheduler is None:
        from nashcore_cli.jobs.pool import Pool

        return Pool(jobs)
    if jobs is not None:
        raise click.UsageError("--jobs counts local workers, and cannot go with --scheduler")
    from nashcore_cli.run.cluster import ClusterPool

    return ClusterPool(scheduler)


shard = click.option(
    "--shard", callback=_shard, metavar="I/N", help="Do only part I of N, counted from 1: every N-th shard."
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Use the workers of this Dask scheduler.")
rows = click.option(
    "--rows",
    type=ROWS,
    default=8,
    show_default=True,
    help="The number of voters: a matrix has a row for each.",
)
columns = click.option(
    "--columns",
    callback=_columns,
    metavar="D|D-D",
    help="Only the matrices with these numbers of columns, like 6 or 4-7.",
)
directory = click.option(
    "--dir",
    "directory",
    type=click.Path(file_okay=False, path_type=Path),
    default="nashcore-run",
    show_default=True,
    help="The run's folder.",
)
jobs = click.option(
    "--jobs",
    type=click.IntRange(1, 1024),
    help="The number of worker processes.  [default: the usable cores]",
)
quiet = click.option("--quiet", is_flag=True, help="Show no progress bars and no notes.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document, and nothing else.")
expect_digests = click.option(
    "--expect-digests",
    is_flag=True,
    help="Exit 1 unless the content is that of the reference run (manifests/digests.json), value for value.",
)


def stage_options(function: Function) -> Function:
    for option in (as_json, quiet, expect_digests, shard, scheduler, jobs, directory, columns, rows):
        function = option(function)
    return function
