"""The three search stages on one shard, from table to table."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from nashcore_cli.check.certificate import Record
from nashcore_cli.jit import Array
from nashcore_cli.notation import region_line
from nashcore_cli.search.augment import extend
from nashcore_cli.search.easy import easy_certificates
from nashcore_cli.search.floors import Regions, find_regions
from nashcore_cli.search.propose import Prover, Region
from nashcore_cli.search.symmetry import with_complements
from nashcore_cli.store.plan import Plan
from nashcore_cli.store.tables import Column, Table

REGION_FIELDS = (
    "supports",
    "kappa",
    "floor",
    "unresolved",
    "witness",
    "witness_denominator",
)  # as in Regions


@lru_cache(maxsize=8)
def trunk(rows: int, level: int) -> Array:
    """A whole level of the tree. Shards share it, and need none below the first split."""
    return extend(trunk(rows, level - 1), rows) if level else np.zeros((1, 0), np.uint16)


def shard_levels(plan: Plan, shard: int) -> Iterator[Array]:
    """The shard's nodes, level by level. A node above a split belongs to the split's first group."""
    groups = {}
    for level, ways in plan.splits:
        groups[level] = slice(shard % ways, None, ways)
        shard //= ways
    top = min(groups, default=1)
    nodes = trunk(plan.rows, 0)
    for level in range(1, plan.columns.stop):
        nodes = trunk(plan.rows, level) if level <= top else extend(nodes, plan.rows)
        nodes = nodes[groups.get(level, slice(None))]
        if level in plan.columns and not any(group.start for later, group in groups.items() if later > level):
            yield nodes


def enumerate_matrices(plan: Plan, shard: int) -> Table:
    levels = [with_complements(nodes, plan.rows) for nodes in shard_levels(plan, shard)]
    return Table.join("matrices", plan.rows, [{"supports": Column.of_array(level)} for level in levels])


def _widths(table: Table) -> list[int]:
    return np.flatnonzero(np.bincount(table.widths())).tolist()


def _region_columns(regions: Regions) -> dict[str, Column]:
    return {name: Column.of_array(array) for name, array in zip(REGION_FIELDS, regions)}


def scan_floors(matrices: Table) -> Table:
    found = [find_regions(matrices.block("supports", width), matrices.rows) for width in _widths(matrices)]
    return Table.join("regions", matrices.rows, [_region_columns(regions) for regions in found])


def region_at(regions: Regions, index: int) -> Region:
    supports, budget, floor, unresolved, witness, denominator = (field[index].tolist() for field in regions)
    return Region(tuple(supports), budget, tuple(floor), tuple(witness), denominator, unresolved)


def _list_column(easy: Array, present: Array, hard: dict[int, Any]) -> Column:
    """The rows of `easy` where `present`, else the lists in `hard`, else empty lists."""
    lengths = present * easy.shape[1]
    starts = np.cumsum(lengths) - lengths
    places = np.array([starts[index] for index, entries in hard.items() for _ in entries], np.int64)
    lengths[list(hard)] = [len(entries) for entries in hard.values()]
    inserted = np.array([entry for entries in hard.values() for entry in entries], np.int64)
    return Column(np.insert(easy[present].ravel(), places, inserted), lengths)


def certify_regions(regions: Regions) -> tuple[dict[str, Column], list[Region]]:
    """The certificates of these regions as columns, and the regions that have none."""
    found = easy_certificates(regions)
    certified = found["committee"] != 0
    proposed: dict[int, Record] = {}
    failures: list[Region] = []
    for index in np.flatnonzero(~certified).tolist():
        if record := Prover(region_at(regions, index)).certificate():
            proposed[index - len(failures)] = record
            certified[index] = True
        else:
            failures.append(region_at(regions, index))
    regions, found = Regions(*(field[certified] for field in regions)), found[certified]
    easy = found["committee"] != 0
    tight = easy & ~regions.unresolved
    kinds = np.array(["tight", "fixed"], object)[regions.unresolved.astype(int)]
    kinds[list(proposed)] = [record.kind for record in proposed.values()]
    columns = _region_columns(regions) | {"kind": Column(kinds)}
    for name, array, present in (
        ("voters", found["voter"][:, None], easy),
        ("committees", found["committee"][:, None], easy),
        ("multipliers", found["prices"][:, : regions.floor.shape[1]], tight),
        ("multiplier_denominators", np.take_along_axis(found["prices"], found["voter"][:, None], 1), tight),
    ):
        columns[name] = _list_column(
            array, present, {k: getattr(record, name) for k, record in proposed.items()}
        )
    return columns, failures


def certify(regions: Table) -> tuple[Table, tuple[str, ...]]:
    """The certificates of a shard, and the lines of its failure file."""
    results = [
        certify_regions(Regions(*(regions.block(name, width) for name in REGION_FIELDS)))
        for width in _widths(regions)
    ]
    lines = tuple(region_line(*region[:3], "uncertified") for _, failures in results for region in failures)
    return Table.join("certificates", regions.rows, [columns for columns, _ in results]), lines
