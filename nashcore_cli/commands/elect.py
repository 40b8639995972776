from pathlib import Path
from typing import Any, Literal

import click

from nashcore_cli.commands import election_options as shared
from nashcore_cli.commands import output


@click.command("elect", short_help="Elect a core committee, with a certificate.")
@click.argument("file", type=shared.PATH)
@click.option("-k", type=int, metavar="K", help="The committee size.  [default: what the file implies]")
@click.option(
    "--method",
    type=click.Choice(["weak", "fractional", "rounding"], case_sensitive=False),
    default="weak",
    show_default=True,
    help="weak: a committee with exact weights. fractional: a numerical fractional committee, with payments"
    " and prices. rounding: the eight-voter theorem, step by step.",
)
@shared.capacity
@shared.out
@click.option("--report", type=shared.PATH, metavar="FILE.html", help="Write a page with a chart.")
@click.option("--payments", is_flag=True, help="With fractional: list all payments and prices, however many.")
@shared.time_limit(600)
@shared.reading
def command(
    file: Path,
    k: int | None,
    method: Literal["weak", "fractional", "rounding"],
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

    FILE is a table (.csv, .tsv, .txt, .xlsx), or a Pabulib, PrefLib, BLT or abcvoting file; `nashcore read`
    shows how it is understood. A committee is shown only once its certificate has passed the exact check.
    """
    from nashcore_cli import elections
    from nashcore_cli.commands.election_text import text

    if payments and method != "fractional":
        raise click.UsageError("--payments goes with --method fractional")
    shared.check_targets(file, out, report, weights=how["weights"])
    election = shared.load(file, how, capacities)
    result: elections.Result | elections.FractionalResult
    if method == "fractional":
        result = elections.elect_fractional(election, k, time_limit=time_limit)
    else:
        result = elections.elect(election, k, method=method, time_limit=time_limit)
    shared.tell(election, k, result.notes, quiet)
    document = elections.to_document(result, payments=payments or None)
    shared.save(out, document)
    if report:
        shared.save(report, elections.to_html(result))
    output.finish(document, "" if as_json else text(result, document, payments), as_json)
