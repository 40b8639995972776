from typing import Any

import click

from nashcore_cli.commands.options import stage_options
from nashcore_cli.commands.proof.stage import run_command


@click.command("certify", short_help="Stage 3: find a certificate for each region.")
@stage_options
def command(**options: Any) -> None:
    """Find a tight, fixed or adaptive certificate for every region.

    Reads DIR/regions/rows-N and writes DIR/certificates/rows-N. Regions without a certificate go to
    failures.txt there, and the exit code is 1.
    """
    run_command("certify", **options)
