from pathlib import Path

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.help import Command
from nashcore_cli.errors import FalseClaim


def explain_typed(supports: str, kappa: int, floor: str, as_json: bool) -> None:
    from nashcore_cli.explain.document import explanation_document, question_document
    from nashcore_cli.explain.question import parse_question
    from nashcore_cli.explain.text import explanation_text, faults_text
    from nashcore_cli.explain.verdict import Inadmissible, explain

    question = parse_question(supports, kappa, floor)
    try:
        found = explain(question)
    except Inadmissible as error:
        faults = [fault._asdict() for fault in error.faults]
        document = {"command": "explain", **question_document(question), "faults": faults}
        output.finish(document, faults_text(question, error.faults), as_json, error)
    else:
        failure = FalseClaim("the region has no certificate") if found.verdict == "uncertified" else None
        document = {"command": "explain", **explanation_document(found)}
        output.finish(document, explanation_text(found), as_json, failure)


def explain_stored(
    path: Path, number: int, rows: int | None, columns: range | None, kind: str | None, as_json: bool
) -> None:
    from nashcore_cli.explain.document import explanation_document
    from nashcore_cli.explain.records import pick_record
    from nashcore_cli.explain.text import explanation_text
    from nashcore_cli.explain.verdict import explain_record

    stored = pick_record(path, number, rows, columns, kind)
    head = {"command": "explain", "shard": stored.shard, "record": stored.number}
    try:
        found = explain_record(stored.record)
    except FalseClaim as fault:
        text = f"Verdict: uncertified. The checker refuses this record: {fault}."
        output.finish(
            {**head, "verdict": "uncertified"}, text, as_json, FalseClaim(f"{stored.place}: {fault}")
        )
    else:
        text = f"{output.printable(stored.place)}\n{found.question.options}\n\n{explanation_text(found)}"
        output.finish({**head, **explanation_document(found)}, text, as_json)


@click.command("explain", Command)
@click.argument("path", type=click.Path(path_type=Path), required=False)
@click.option("--supports", metavar="COLUMNS", help='Each column as its voters, like "123 145 246 356".')
@click.option("--kappa", type=int, help="The budget: how many columns a committee has.")
@click.option("--floor", metavar="DIGITS", help="One digit a voter, like 111111.")
@click.option(
    "--record",
    type=click.IntRange(1),
    help="With PATH: which of the matching records, from 1. In one shard it is the number"
    " that replay's errors give.  [default: 1]",
)
@click.option("--kind", type=click.Choice(["tight", "fixed", "adaptive"]), help="With PATH: only this kind.")
@click.option("--rows", type=options.ROWS, help="With PATH: only this number of voters.")
@options.columns
@options.as_json
def command(
    path: Path | None,
    supports: str | None,
    kappa: int | None,
    floor: str | None,
    record: int | None,
    kind: str | None,
    rows: int | None,
    columns: range | None,
    as_json: bool,
) -> None:
    """Show a region's matrix, prices, committees and margins as exact fractions, with each step's lemma.

    Type the region in any labelling, or pick a record from PATH, a folder of certificates or one shard.

    The verdict is implementable, empty, tight, fixed, adaptive or uncertified; only the last exits 1.
    A matrix that is not admissible exits 2, and the output says which conditions fail.
    """
    typed = {"--supports": supports, "--kappa": kappa, "--floor": floor}
    missing = [name for name, value in typed.items() if value is None]
    if path is not None:
        if len(missing) < len(typed):
            raise click.UsageError("give either PATH, or --supports, --kappa and --floor, not both")
        explain_stored(path, record or 1, rows, columns, kind, as_json)
    elif supports is None or kappa is None or floor is None:
        raise click.UsageError(f"give PATH, or a whole region; missing: {', '.join(missing)}")
    elif record or kind or columns:
        raise click.UsageError("--record, --kind and --columns pick a record, and need PATH")
    elif rows not in (None, digits := sum(map(str.isdigit, floor))):
        raise click.UsageError(f"--rows is {rows}, but --floor has {digits} digits")
    else:
        explain_typed(supports, kappa, floor, as_json)
