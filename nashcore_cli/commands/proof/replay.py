from pathlib import Path
from typing import TYPE_CHECKING

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.help import Command

if TYPE_CHECKING:
    from nashcore_cli.run.replay import Replay


def scope(result: "Replay") -> tuple[str, str]:
    """What the replay established, and what it did not."""
    from nashcore_cli.store.expected import expected_counts

    total = sum(line.feasible or 0 for line in result.census)
    widths: dict[int, list[int]] = {}
    for line in result.census:
        widths.setdefault(line.rows, []).append(line.columns)
    shapes = ", ".join(
        str(n) if found == list(range(4, n + 1)) else f"{n} (columns {', '.join(map(str, found))})"
        for n, found in widths.items()
    )
    valid = f"all {total:,} certificates for rows {shapes} are valid, and no region repeats"
    if not result.coverage:
        return valid, "that any region is listed beyond these: for a single file, coverage was not checked"
    if all(expected_counts(line.rows, line.columns) for line in result.census):
        valid += "; their counts equal the known census"
    return valid, "the completeness of the search, that is, that no region is missing"


@click.command("replay", Command)
@click.argument("path", type=click.Path(path_type=Path))
@click.option("--rows", type=options.ROWS, help="Demand this number of rows, and check no other.")
@options.columns
@options.jobs
@options.scheduler
@options.expect_digests
@options.quiet
@options.as_json
def command(
    path: Path,
    rows: int | None,
    columns: range | None,
    jobs: int | None,
    scheduler: str | None,
    expect_digests: bool,
    quiet: bool,
    as_json: bool,
) -> None:
    """Check the certificates in PATH exactly, with no solver and no code of the search.

    PATH is a run's folder, its folder certificates, one folder rows-N, or one .parquet shard. Without --rows
    and --columns, every rows-N that is found must be whole. A single shard is checked without any claim of
    coverage. A folder that could be read in two of these ways is refused, and hidden files are ignored.
    """
    from nashcore_cli.commands.proof.census import census_table, check_digest
    from nashcore_cli.run.replay import replay

    with options.open_pool(jobs, scheduler) as pool:
        result = replay(path, pool, rows, columns, output.progress(quiet))
    for n in {line.rows for line in result.census} if expect_digests else ():
        check_digest(n, "certificates", result.digests.get(n), path)
    established, not_established = scope(result)
    document = {
        "command": "replay",
        "census": [line._asdict() for line in result.census],
        "checked": [str(place) for place in result.checked],
        "coverage_checked": result.coverage,
        "digests": {f"rows-{n}": digest for n, digest in result.digests.items()},
        "established": established,
        "not_established": not_established,
    }
    checked = output.printable(", ".join(map(str, result.checked)))
    verdict = f"Checked: {checked}\nEstablished: {established}. Not established: {not_established}."
    output.finish(document, f"{census_table(result.census, compare=result.coverage)}\n\n{verdict}", as_json)
