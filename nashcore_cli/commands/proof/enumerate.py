from typing import Any

import click

from nashcore_cli.commands.help import Command
from nashcore_cli.commands.options import stage_options
from nashcore_cli.commands.proof.stage import run_command


@click.command("enumerate", Command)
@stage_options
def command(**options: Any) -> None:
    """List the admissible matrices: the ways in which so many voters can approve the candidates who hold a
    fraction of a seat. Of matrices that differ only in the order of rows and columns, one is listed.

    Writes DIR/matrices/rows-N.
    """
    run_command("enumerate", **options)
