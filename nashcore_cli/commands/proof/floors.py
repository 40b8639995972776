from typing import Any

import click

from nashcore_cli.commands.options import stage_options
from nashcore_cli.commands.proof.stage import run_command


@click.command("floors", short_help="Stage 2: find the regions of the matrices.")
@stage_options
def command(**options: Any) -> None:
    """Find every nonimplementable floor with a nonempty open region, and a point of that region.

    Reads DIR/matrices/rows-N and writes DIR/regions/rows-N.
    """
    run_command("floors", **options)
