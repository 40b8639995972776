from typing import Any

import click

from nashcore_cli.commands.help import Command
from nashcore_cli.commands.options import stage_options
from nashcore_cli.commands.proof.stage import run_command


@click.command("certify", Command)
@stage_options
def command(**options: Any) -> None:
    """Find a certificate for every region: a rounding that no group of voters can block, with the evidence.

    Reads DIR/regions/rows-N and writes DIR/certificates/rows-N. Regions without a certificate go to
    failures.txt there, and the exit code is 1.
    """
    run_command("certify", **options)
