"""One random probe of the search tree, weighted so that each of its figures is an unbiased estimate.

At each level the probe keeps a few blocks of neighbouring nodes, and multiplies its weight by the inverse of
the fraction kept. Neighbours share most of their columns, so blocks cost and compress about as a run does.
"""

import time
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from nashcore_cli.check.certificate import Record
from nashcore_cli.check.shard import check_shard
from nashcore_cli.jit import Array
from nashcore_cli.search.augment import extend
from nashcore_cli.search.stages import certify, scan_floors, trunk
from nashcore_cli.search.symmetry import with_complements
from nashcore_cli.store import MIN_COLUMNS
from nashcore_cli.store.parquet import encode
from nashcore_cli.store.plan import Plan
from nashcore_cli.store.tables import Column, Table

BLOCK = 16


class Probe(NamedTuple):
    figures: dict[tuple[int, str], float]  # by columns and name; "weight" is what one sampled node stands for
    checked: int  # sampled regions whose certificate the checker accepted
    failures: tuple[str, ...]


def thin(nodes: Array, size: int, random: np.random.Generator) -> tuple[Array, float]:
    """About `size` nodes, in evenly spaced blocks from a random start, and the inverse of their chance."""
    step = max(1, round(len(nodes) / size))
    return nodes[np.arange(len(nodes)) // BLOCK % step == random.integers(step)], step


def _measure(nodes: Array, rows: int) -> tuple[dict[str, float], int, tuple[str, ...]]:
    figures: dict[str, float] = defaultdict(float)

    def timed(function: Callable[..., Any], *arguments: object) -> Any:
        start = time.process_time()
        result = function(*arguments)
        figures["seconds"] += time.process_time() - start
        return result

    matrices = Table.join("matrices", rows, [{"supports": Column.of_array(with_complements(nodes, rows))}])
    regions = timed(scan_floors, matrices)
    certificates, failures = timed(certify, regions)
    timed(check_shard, map(Record._make, certificates.records()), rows, (), "the sample")
    figures["matrices"], figures["feasible"] = len(matrices), len(regions)
    figures["unresolved"] = int(regions.columns["unresolved"].values.sum())
    for table in (matrices, regions, certificates):
        figures[f"{table.stage} bytes"] = len(encode(table)) - len(encode(Table.join(table.stage, rows, [])))
    return figures, len(certificates), failures


def probe(plan: Plan, size: int, seed: tuple[int, int]) -> Probe:
    """Follow about 8·size nodes a level, and take about `size` of them through all stages."""
    random = np.random.default_rng(seed)
    _measure(trunk(6, 4), 6)  # loads the kernels, so that this is not timed
    result: dict[tuple[int, str], float] = {}
    nodes, weight, checked = trunk(plan.rows, MIN_COLUMNS), 1.0, 0
    failures: list[str] = []
    for level in range(MIN_COLUMNS, plan.columns.stop):
        start = time.process_time()
        if level > MIN_COLUMNS:
            parents, step = thin(nodes, 8 * size, random)
            nodes, weight = extend(parents, plan.rows), weight * step
        growing = (time.process_time() - start) * weight
        if level in plan.columns:
            chosen, step = thin(nodes, size, random)
            figures, count, lines = _measure(chosen, plan.rows)
            result |= {(level, name): value * weight * step for name, value in figures.items()}
            result[level, "matrices"] = len(with_complements(nodes, plan.rows)) * weight
            result[level, "seconds"] += growing
            result[level, "weight"] = weight * step
            checked, failures = checked + count, [*failures, *lines]
    return Probe(result, checked, tuple(failures))
