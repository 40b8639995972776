from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.elections import batch, shared, targets
from nashcore_cli.commands.help import Command

if TYPE_CHECKING:
    from nashcore_cli.elections import Election, FractionalResult, Result


def _elect(
    how: dict[str, Any], capacities: tuple[str, ...], asked: dict[str, Any], file: Path
) -> tuple["Election", "Result | FractionalResult"]:
    from nashcore_cli import elections

    election = shared.load(file, how, capacities)
    if asked["method"] == "fractional":
        return election, elections.elect_fractional(election, asked["k"], time_limit=asked["time_limit"])
    return election, elections.elect(election, **asked)


@click.command("elect", Command)
@shared.files
@click.option("-k", type=int, metavar="K", help="The committee size.  [default: what the file implies]")
@click.option(
    "--method",
    type=click.Choice(["weak", "payments", "fractional", "rounding"], case_sensitive=False),
    default="weak",
    show_default=True,
    help="weak: a search for exact weights, which goes on with payments if it gives up. payments: a rule that"
    " always ends. fractional: a numerical fractional committee."
    " rounding: the eight-voter theorem, step by step.",
)
@shared.costs
@shared.budget
@shared.utility
@shared.quota
@shared.summary
@options.jobs
@shared.capacity
@shared.out
@click.option(
    "--report",
    type=shared.PATH,
    metavar="FILE.html",
    help="Write a page: a chart, or with costs the funded projects.",
)
@click.option("--payments", is_flag=True, help="With fractional: list all payments and prices, however many.")
@shared.time_limit(600)
@shared.reading
def command(
    files: tuple[Path, ...],
    costs: bool,
    budget: str | None,
    utility: str,
    summary: Path | None,
    jobs: int | None,
    k: int | None,
    quota: str,
    method: Literal["weak", "payments", "fractional", "rounding"],
    capacities: tuple[str, ...],
    out: Path | None,
    report: Path | None,
    payments: bool,
    time_limit: float,
    quiet: bool,
    as_json: bool,
    **how: Any,
) -> None:
    """Elect a committee in the core of the approval election in FILE.

    Most elections need only -k, or --costs for a budget, and --out to save the result. FILE is a table, a
    workbook or another file of ballots; `nashcore read` shows how it is understood. A committee is shown only
    once its certificate has passed the exact check.
    """
    from nashcore_cli import elections
    from nashcore_cli.elections.output.terminal import text

    if payments and method != "fractional":
        raise click.UsageError("--payments goes with --method fractional")
    if utility == "cost":
        raise click.UsageError(
            "--utility cost is for audits with `check` only, since by that measure the core can be empty"
        )
    costs = shared.wants_costs(costs, budget, how, k, quota)
    if method not in ("weak", "payments") and (costs or quota == "droop"):
        raise click.UsageError("--costs and --quota droop go with --method weak or payments")
    asked = {
        "k": k,
        "method": method,
        "quota": quota,
        "time_limit": time_limit,
        "costs": costs,
        "budget": budget,
    }
    work = partial(_elect, how, capacities, asked)
    if batch.is_batch(files, summary, out, report):
        if method == "fractional":
            raise click.UsageError("--method fractional goes with one file, and without --summary")
        return batch.run(work, files, summary, how, jobs, quiet, as_json)
    targets.check_targets(files[0], out, report, weights=how["weights"], projects=how["projects"])
    with targets.untouched(out, report):
        election, result = work(files[0])
    shared.tell(election, k, result.notes, quiet, costs)
    needed = as_json or out or method == "fractional"  # payments of a large election take long to write
    document = elections.to_document(result, payments=payments or None) if needed else {}
    failure = targets.save_all((out, document), (report, elections.to_html(result) if report else ""))
    output.finish(document, "" if as_json else text(result, document, payments), as_json, failure)
