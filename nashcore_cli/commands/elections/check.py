from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.elections import batch, shared, targets
from nashcore_cli.commands.help import Command
from nashcore_cli.errors import BadInput, FalseClaim, NashcoreError, NoVerdict

if TYPE_CHECKING:
    from nashcore_cli.elections import Election, Result


def _decide(
    named: list[str] | None,
    how: dict[str, Any],
    capacities: tuple[str, ...],
    asked: dict[str, Any],
    file: Path,
) -> tuple["Election", "Result"]:
    """Without a list of names, the committee is the file's own selection."""
    from nashcore_cli import elections
    from nashcore_cli.elections.inputs.naming import identify
    from nashcore_cli.elections.results.remarks import selection_notes

    election = shared.load(file, how, capacities)
    members = identify(election, elections.selected(election) if named is None else named, "--committee")
    election.seats(members, "--committee")
    result = elections.check_committee(election, members, **asked)
    return election, result if named is not None else replace(
        result, notes=(*result.notes, *selection_notes(election))
    )


@click.command("check", Command)
@shared.files
@click.option("--committee", metavar="A,B,C", help="The members' ids or names, once for each seat.")
@click.option("--selected", is_flag=True, help="Take the projects that the file marks as funded.")
@click.option(
    "-k", type=int, metavar="K", help="The number of seats.  [default: the file's, else the committee's size]"
)
@click.option(
    "--report", type=shared.PATH, metavar="FILE.html", help="Write a page that explains the verdict."
)
@shared.costs
@shared.budget
@shared.utility
@shared.quota
@shared.summary
@options.jobs
@shared.capacity
@shared.out
@shared.exact
@shared.time_limit(60)
@shared.reading
def command(
    files: tuple[Path, ...],
    costs: bool,
    budget: str | None,
    utility: str,
    summary: Path | None,
    jobs: int | None,
    committee: str | None,
    selected: bool,
    report: Path | None,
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
    from nashcore_cli.elections.inputs.options import items
    from nashcore_cli.elections.notes import Kind, is_kind
    from nashcore_cli.elections.output.terminal import text
    from nashcore_cli.elections.results.remarks import empty_seats

    if selected == (committee is not None):
        raise click.UsageError("give either --committee or --selected")
    named = None if selected else items(committee, "committee")
    costs = shared.wants_costs(costs or utility == "cost", budget, how, k, quota)
    if named == [] and not costs:
        raise BadInput("--committee: no candidate is named")
    asked = {
        "k": k,
        "quota": quota,
        "time_limit": time_limit,
        "exact": exact,
        "costs": costs,
        "budget": budget,
        "utility": utility,
    }
    work, file = partial(_decide, named, how, capacities, asked), files[0]
    if batch.is_batch(files, summary, out, report):
        return batch.run(work, files, summary, how, jobs, quiet, as_json)
    targets.check_targets(file, out, report, weights=how["weights"], projects=how["projects"])
    with targets.untouched(out, report):
        election, result = work(file)
    reasons = [note for note in result.notes if is_kind(note, Kind.NO_VERDICT)]  # these go into the error
    notes = tuple(note for note in result.notes if note not in reasons)
    shared.tell(election, k, empty_seats(result.claim) + notes, quiet, costs)
    document = elections.to_document(result)
    if result.verdict == "unknown":
        out, report = targets.aside(out), targets.aside(report)
    failure = targets.save_all((out, document))
    failure = targets.save_all((report, elections.to_html(result) if report else "")) or failure
    errors: dict[str, NashcoreError] = {
        "blocked": FalseClaim(f"{file}: the committee is not in the core"),
        "unknown": NoVerdict(f"{file}: no verdict: {'; '.join(reasons)}"),
    }
    said = "" if as_json else text(result, document)
    output.finish(document, said, as_json, failure or errors.get(result.verdict))
