from typing import Any

import click

from nashcore_cli.commands.help import Command
from nashcore_cli.commands.options import stage_options
from nashcore_cli.commands.proof.stage import run_command


@click.command("prove", Command)
@stage_options
@click.option(
    "--discard", is_flag=True, help="Check each shard, and keep only its counts, digest and failures."
)
def command(**options: Any) -> None:
    """Run `enumerate`, `floors`, `certify` and `replay` in one go, and print the census: the counts of
    matrices, regions and certificates. The exit code is 1 if they differ from the known counts.

    The same command resumes an interrupted run, and makes damaged shards again.
    """
    run_command("prove", **options)
