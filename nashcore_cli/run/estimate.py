"""The size and cost of a run, from independent random probes of its tree."""

from math import sqrt
from statistics import fmean, stdev
from typing import Any, NamedTuple

from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import SILENT, Progress
from nashcore_cli.run.warm import compile_kernels
from nashcore_cli.store import STAGES
from nashcore_cli.store.plan import Plan

DEVIATIONS = 4  # standard errors each way; more than normal theory needs, because the tree is skewed
UNSEEN = 12  # so many regions, each at a sampled node's weight, may hide from all probes together
FIGURES = ("matrices", "feasible", "unresolved", "seconds", *(f"{stage} bytes" for stage in STAGES), "bytes")


class Interval(NamedTuple):
    estimate: float
    low: float
    high: float


class Estimate(NamedTuple):
    by_columns: dict[int, dict[str, Interval]]
    total: dict[str, Interval]
    checked: int
    failures: list[str]


def _probe(task: tuple[Plan, int, tuple[int, int]]) -> dict[str, Any]:
    from nashcore_cli.search.sample import probe

    return probe(*task)._asdict()  # a plain dict, so that the coordinator need not import numba


def _interval(probes: list[dict[tuple[int, str], float]], widths: range, name: str) -> Interval:
    names = [f"{stage} bytes" for stage in STAGES] if name == "bytes" else [name]
    values = [sum(probe[width, part] for width in widths for part in names) for probe in probes]
    mean, spread = fmean(values), DEVIATIONS * stdev(values) / sqrt(len(values))
    weight = max(fmean(probe[width, "weight"] for probe in probes) for width in widths)
    unseen = UNSEEN * (weight - 1) / len(probes) if name in ("feasible", "unresolved") else 0
    return Interval(mean, max(0.0, mean - spread), mean + spread + unseen)


def estimate(
    plan: Plan, pool: Pool, progress: Progress = SILENT, probes: int = 24, size: int = 2500, seed: int = 0
) -> Estimate:
    compile_kernels(pool, progress)
    tasks = [(plan, size, (seed, number)) for number in range(probes)]
    found = list(progress.track(pool.map(_probe, tasks), probes, f"estimate {plan.options}"))
    figures = [probe["figures"] for probe in found]
    return Estimate(
        {w: {name: _interval(figures, range(w, w + 1), name) for name in FIGURES} for w in plan.columns},
        {name: _interval(figures, plan.columns, name) for name in FIGURES},
        sum(probe["checked"] for probe in found),
        sorted({line for probe in found for line in probe["failures"]}),
    )
