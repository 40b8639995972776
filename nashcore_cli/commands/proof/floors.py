from typing import Any

import click

from nashcore_cli.commands.help import Command
from nashcore_cli.commands.options import stage_options
from nashcore_cli.commands.proof.stage import run_command


@click.command("floors", Command)
@stage_options
def command(**options: Any) -> None:
    """Find the regions of each matrix: the fractional committees for which no rounding gives every voter her
    floor, that is, her utility rounded down.

    Reads DIR/matrices/rows-N and writes DIR/regions/rows-N.
    """
    run_command("floors", **options)
