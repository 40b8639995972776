from typing import Any

import click

from nashcore_cli.commands.options import stage_options
from nashcore_cli.commands.proof.stage import run_command


@click.command("enumerate", short_help="Stage 1: list the admissible matrices.")
@stage_options
def command(**options: Any) -> None:
    """List the full-rank antichains with a positive dual, one for each isomorphism class.

    Writes DIR/matrices/rows-N.
    """
    run_command("enumerate", **options)
