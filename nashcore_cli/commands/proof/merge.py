from pathlib import Path

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.help import Command


@click.command("merge", Command)
@click.argument("sources", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--rows", type=options.ROWS, help="Only this number of rows.  [default: all that are found]")
@options.directory
@options.as_json
def command(sources: tuple[Path, ...], rows: int | None, directory: Path, as_json: bool) -> None:
    """Copy the shards of the folders SOURCES into one run's folder, verifying their digests.

    An overlap (exit 2) or a gap (exit 3) is refused before anything is copied. This checks no certificate:
    run `prove` or `replay` on the result.
    """
    from nashcore_cli.run.merge import merge

    merged = [
        {
            "stage": manifest.stage,
            "rows": manifest.plan.rows,
            "shards": manifest.plan.shards,
            "sha256": manifest.digest(),
        }
        for manifest in merge(sources, directory, rows)
    ]
    lines = [
        ["stage", "rows", "shards", "digest"],
        *([str(value) for value in line.values()] for line in merged),
    ]
    output.finish({"command": "merge", "merged": merged}, output.table(lines, left=[0, 3]), as_json)
