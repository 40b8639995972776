from pathlib import Path
from typing import Any, Literal

import click

from nashcore_cli.commands import election_options as shared
from nashcore_cli.commands import output
from nashcore_cli.errors import BadInput, FalseClaim, NashcoreError, NoVerdict


@click.command("check", short_help="Is a committee, from any rule, in the core?")
@click.argument("file", type=shared.PATH)
@click.option("--committee", required=True, metavar="A,B,C", help="The members' ids, or their names.")
@click.option(
    "-k", type=int, metavar="K", help="The number of seats.  [default: the file's, else the committee's size]"
)
@click.option(
    "--quota",
    type=click.Choice(["hare", "droop"], case_sensitive=False),
    default="hare",
    show_default=True,
    help="A group affords t seats with at least t·n/k voters (hare), or more than t·n/(k+1) (droop).",
)
@shared.capacity
@shared.out
@shared.exact
@shared.time_limit(60)
@shared.reading
def command(
    file: Path,
    committee: str,
    k: int | None,
    quota: Literal["hare", "droop"],
    capacities: tuple[str, ...],
    out: Path | None,
    time_limit: float,
    exact: bool,
    quiet: bool,
    as_json: bool,
    **how: Any,
) -> None:
    """Decide whether a committee is in the core of the election in FILE.

    Shows a certificate (exit 0), or a blocking group and what it would choose (exit 1), or says that time
    ran out (exit 3). If only a solver's word says that no group blocks, the output says so, and --exact
    makes that exit 3.
    """
    from nashcore_cli import elections
    from nashcore_cli.commands.election_text import text
    from nashcore_cli.elections.naming import identify
    from nashcore_cli.elections.readers.options import items

    if not (named := items(committee, "committee")):
        raise BadInput("--committee: no candidate is named")
    shared.check_targets(file, out, weights=how["weights"])
    election = shared.load(file, how, capacities)
    members = identify(election, named, "--committee")
    election.seats(members, "--committee")
    result = elections.check_committee(election, members, k, quota=quota, time_limit=time_limit, exact=exact)
    short = f"the committee fills only {len(members)} of the k = {result.k} seats"
    shared.tell(election, k, (short,) * (len(members) < result.k), quiet)
    document = elections.to_document(result)
    shared.save(out, document)
    errors: dict[str, NashcoreError] = {
        "blocked": FalseClaim(f"{file}: the committee is not in the core"),
        "unknown": NoVerdict(f"{file}: no verdict: {'; '.join(result.notes)}"),
    }
    output.finish(document, "" if as_json else text(result, document), as_json, errors.get(result.verdict))
