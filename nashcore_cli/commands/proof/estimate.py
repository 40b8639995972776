from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.help import Command
from nashcore_cli.errors import FalseClaim

if TYPE_CHECKING:
    from nashcore_cli.run.estimate import Estimate, Interval


def _count(value: float) -> str:
    return f"{value:,.0f}" if value < 1e5 else f"{value:.2e}".replace("e+0", "e").replace("e+", "e")


def _cell(interval: "Interval", show: Callable[[float], str]) -> str:
    estimate, low, high = map(show, interval)
    return estimate if low == high else f"{estimate} ({low} to {high})"


def _text(result: "Estimate") -> str:
    from nashcore_cli.run.space import size_text

    rows = [["columns", "matrices", "feasible", "unresolved"]]
    for label, figures in [*result.by_columns.items(), ("total", result.total)]:
        rows.append([str(label), *(_cell(figures[name], _count) for name in rows[0][1:])])
    hours = _cell(result.total["seconds"], lambda seconds: f"{seconds / 3600:.3g}")
    lines = [
        output.table(rows),
        "",
        f"CPU hours on these workers: {hours}",
        f"Disk, unless the shards are discarded: {_cell(result.total['bytes'], size_text)}",
        f"Sampled regions: {result.checked:,} with a checked certificate, {len(result.failures):,} without.",
    ]
    return "\n".join([*lines, *result.failures])


@click.command("estimate", Command)
@options.rows
@options.columns
@click.option(
    "--probes",
    type=click.IntRange(8, 100_000),
    default=24,
    show_default=True,
    help="The number of random probes. More are surer.",
)
@click.option("--seed", type=click.IntRange(0), default=0, show_default=True, help="The seed of the probes.")
@options.jobs
@options.scheduler
@options.quiet
@options.as_json
def command(
    rows: int,
    columns: range | None,
    probes: int,
    seed: int,
    jobs: int | None,
    scheduler: str | None,
    quiet: bool,
    as_json: bool,
) -> None:
    """Sample the search tree, and estimate matrices, regions, CPU time and disk, each with an interval.

    Every sampled region is certified and checked. Any without a certificate are listed, and the exit code
    is then 1. Nothing is written.
    """
    from nashcore_cli.run.estimate import estimate
    from nashcore_cli.store.plan import Plan

    plan = Plan.of(rows, columns)
    with options.open_pool(jobs, scheduler) as pool:
        result = estimate(plan, pool, output.progress(quiet), probes, seed=seed)

    def plain(figures: dict[str, "Interval"]) -> dict[str, dict[str, float]]:
        return {name.replace(" ", "_"): interval._asdict() for name, interval in figures.items()}

    document = {
        "command": "estimate",
        "rows": rows,
        "by_columns": [{"columns": width, **plain(figures)} for width, figures in result.by_columns.items()],
        "total": plain(result.total),
        "checked": result.checked,
        "failures": result.failures,
    }
    error = (
        FalseClaim(f"{len(result.failures)} sampled regions have no certificate") if result.failures else None
    )
    output.finish(document, _text(result), as_json, error)
