"""What the election commands share: the election's options, and the files that they write."""

import gc
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.reading_options import READING as READING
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
exact = click.option(
    "--exact", is_flag=True, help="Exit 3, not 0, on a solver's word or a numerical result. Give it in CI."
)
costs = click.option(
    "--costs",
    is_flag=True,
    help="Use the projects' costs and the budget. Utility is the number of approved projects.",
)
budget = click.option(
    "--budget", metavar="AMOUNT", help="This budget, and not the file's. It implies --costs."
)
quota = click.option(
    "--quota",
    type=click.Choice(["hare", "droop"], case_sensitive=False),
    default="hare",
    show_default=True,
    help="A group affords t seats with at least t·n/k voters (hare), or more than t·n/(k+1) (droop).",
)
files = click.argument("files", type=PATH, nargs=-1, required=True, metavar="FILE...")
summary = click.option("--summary", type=PATH, metavar="FILE.csv", help="Write a row for each file.")


def reading(function: options.Function) -> options.Function:
    for option in (options.as_json, options.quiet, *reversed(READING)):
        function = option(function)
    return function


def time_limit(seconds: int) -> Callable[[options.Function], options.Function]:
    return click.option(
        "--time-limit",
        type=click.FloatRange(0),
        default=seconds,
        show_default=True,
        metavar="SECONDS",
        help="Give up the search after this long, with exit code 3.",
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
    for text in sorted(capacities, key=lambda text: "=" in text):  # the one for everybody comes first
        candidate, named, copies = (part.strip() for part in text.rpartition("="))
        if not re.fullmatch(r"[0-9]{1,40}", copies):
            raise BadInput(f"--capacity: {shown(text)} is not N or ID=N")
        wanted = {identify(election, candidate, "--capacity"): int(copies)} if named else int(copies)
        election = election.with_capacities(wanted, "--capacity")
    return election


def identify(election: "Election", text: str, option: str) -> str:
    """The id of the candidate with this id, or else with this name."""
    from nashcore_cli.elections import naming

    return naming.identify(election, [text], option)[0]


def tell(
    election: "Election", k: int | None, notes: tuple[str, ...], quiet: bool, costs: bool = False
) -> None:
    """The notes on a run that went through. `k` is the one that the user gave."""
    from nashcore_cli.elections.budgets.costs import own_notes

    implied = [f"k = {election.k} is {election.k_origin}"] if k is None and election.k and not costs else []
    for message in (*own_notes(election, costs), *implied, *notes):
        note(message, quiet)


def check_targets(
    source: Path, *targets: Path | None, weights: str | None = None, projects: str | None = None
) -> None:
    """Refuse before the work a place that cannot be written, or that is another file of the run."""
    taken = [source, *(Path(other) for other in (weights, projects) if other)]
    for target in filter(None, targets):
        if not target.parent.is_dir() or (target.exists() and not target.is_file()):
            raise BadInput(f"{target}: cannot be written: it is not a file in an existing folder")
        for other in taken:
            if (
                target.samefile(other)
                if target.exists() and other.exists()
                else target.resolve() == other.resolve()
            ):
                raise BadInput(f"{target}: this would overwrite {other}")
        taken.append(target)


def save(path: Path | None, content: str | dict[str, Any]) -> None:
    from nashcore_cli.store.files import write_file

    if path is not None:
        text = content if isinstance(content, str) else json.dumps(content, indent=1) + "\n"
        write_file(path.resolve(), text.encode(errors="replace"))
