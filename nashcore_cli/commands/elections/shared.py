"""What the election commands share: the election's options, and the files that they write."""

import gc
import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.elections.reading_options import READING
from nashcore_cli.errors import BadInput
from nashcore_cli.text import shown

if TYPE_CHECKING:
    from nashcore_cli.elections import Election

PATH = click.Path(path_type=Path, readable=False)
capacity = click.option(
    "--capacity",
    "capacities",
    multiple=True,
    metavar="[ID=]N",
    help="Let this candidate, or every one, hold up to N seats. May be repeated.",
)
out = click.option("--out", type=PATH, metavar="RESULT.json", help="Save the result, for `nashcore verify`.")
exact = click.option("--exact", is_flag=True, help="Exit 3, not 0, on a solver's word or a numerical result.")
costs = click.option(
    "--costs",
    is_flag=True,
    help="Use costs and a budget in place of seats. It does not go with -k or the Droop quota.",
)
budget = click.option(
    "--budget", metavar="AMOUNT", help="This budget, and not the file's. It implies --costs."
)
quota = click.option(
    "--quota",
    type=click.Choice(["hare", "droop"], case_sensitive=False),
    default="hare",
    show_default=True,
    help="Of n voters, a group can claim t of the k seats if it has at least t·n/k (hare), or more than"
    " t·n/(k+1) (droop).",
)
utility = click.option(
    "--utility",
    type=click.Choice(["count", "cost"], case_sensitive=False),
    default="count",
    show_default=True,
    help="A voter gains by the number of her funded projects, or by their cost. cost is for"
    " audits only, and implies --costs.",
)
files = click.argument("files", type=PATH, nargs=-1, required=True, metavar="FILE...")
summary = click.option(
    "--summary", type=PATH, metavar="FILE.csv", help="Write a table with a row for each FILE."
)


def reading(function: options.Function) -> options.Function:
    for option in (options.as_json, options.quiet, *reversed(READING)):
        function = option(function)
    return function


def time_limit(seconds: float) -> Callable[[options.Function], options.Function]:
    return click.option(
        "--time-limit",
        type=click.FloatRange(0),
        default=seconds,
        show_default=True,
        metavar="SECONDS",
        help="Give up after this long, with exit code 3.",
    )


def note(message: str, quiet: bool) -> None:
    if not quiet:
        click.echo(f"note: {output.printable(message)}", err=True)


def load(path: Path, how: dict[str, Any], capacities: tuple[str, ...] = ()) -> "Election":
    from nashcore_cli.elections import read_election

    gc.disable()  # reading makes millions of objects and no cycle
    try:
        election = read_election(path, **how)
    finally:
        gc.freeze()
        gc.enable()
    return with_capacities(election, capacities)


def is_given(value: object) -> bool:
    """Say whether an option with this value stands on the command line."""
    return value is not None and value is not False and value != ()


def with_capacities(election: "Election", capacities: tuple[str, ...]) -> "Election":
    for text in sorted(capacities, key=lambda text: "=" in text):  # the one for everybody comes first
        candidate, named, copies = (part.strip() for part in text.rpartition("="))
        if not re.fullmatch(r"[0-9]{1,40}", copies):
            raise BadInput(f"--capacity: {shown(text)} is not N or ID=N")
        wanted = {identify(election, candidate, "--capacity"): int(copies)} if named else int(copies)
        election = election.with_capacities(wanted, "--capacity")
    return election


def identify(election: "Election", text: str, option: str) -> str:
    """The id of the candidate with this id, or else with this name."""
    from nashcore_cli.elections.inputs import naming

    return naming.identify(election, [text], option)[0]


def tell(
    election: "Election", k: int | None, notes: tuple[str, ...], quiet: bool, costs: bool = False
) -> None:
    """The notes on a run that went through. `k` is the one that the user gave."""
    from nashcore_cli.elections.results.remarks import implied_size, own_notes

    implied = implied_size(election, election.k) if k is None and election.k and not costs else ()
    for message in (*own_notes(election, costs), *implied, *notes):
        note(message, quiet)


def wants_costs(costs: bool, budget: str | None, how: dict[str, Any], k: int | None, quota: str) -> bool:
    """Whether the options ask for costs. Those that no file could make right are refused here, once."""
    from nashcore_cli.elections.inputs.costs import check_request

    if costs := costs or budget is not None or bool(how["projects"]):
        check_request(budget, k, quota == "droop")
    return costs
