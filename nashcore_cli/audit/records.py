"""A shard's matrices and regions as arrays, and the comparison of two lists of regions.

A *record* is a row of integers: d supports, κ, n entries of the floor, and 1 if unresolved or 0 if tight.
"""

from collections.abc import Sequence

import numpy as np

from nashcore_cli.errors import FalseClaim
from nashcore_cli.jit import Array
from nashcore_cli.notation import region_line
from nashcore_cli.store.shards import StoredShard
from nashcore_cli.store.tables import Table


def _refuse(shard: StoredShard, faulty: Array, reason: str) -> None:
    if faulty.any():
        raise FalseClaim(f"{shard.name}: record {faulty.argmax() + 1}: {reason}")


def _checked_table(shard: StoredShard) -> Table:
    """Kernels index tables by supports, so none may be out of range."""
    table = shard.table()
    supports = table.columns["supports"]
    if len(table):
        widest = np.maximum.reduceat(supports.values, supports.offsets()[:-1])
        _refuse(shard, widest >> table.rows > 0, f"a column has a voter beyond {table.rows}")
    return table


def matrix_blocks(shard: StoredShard, columns: range) -> dict[int, Array]:
    table = _checked_table(shard)
    return {width: table.block("supports", width).astype(np.int16) for width in columns}


def make_records(supports: Array, budget: Array, floor: Array, unresolved: Array) -> Array:
    return np.column_stack([supports, budget, floor, unresolved]).astype(np.int16)


def record_blocks(shard: StoredShard, columns: range) -> dict[int, Array]:
    """The records of a shard of regions or of certificates."""
    table = _checked_table(shard)
    lengths = np.asarray(table.columns["floor"].lengths)
    _refuse(shard, lengths != table.rows, f"the floor does not have {table.rows} entries")
    unresolved = (
        table.columns["unresolved"].values
        if shard.stage == "regions"
        else table.columns["kind"].values != "tight"
    )
    return {
        width: make_records(
            table.block("supports", width),
            table.block("kappa", width),
            table.block("floor", width),
            unresolved[table.widths() == width],
        )
        for width in columns
    }


def keys(array: Array) -> Array:
    """Each row as one value, equal for equal rows."""
    array = np.ascontiguousarray(array, np.int16)
    return array.view(f"V{2 * array.shape[1]}").ravel()


def excess(left: Array, right: Array) -> tuple[Array, Array]:
    """The rows that two arrays do not have equally often, and how many more times `left` has each."""
    both = np.concatenate([left, right])
    _, first, kinds = np.unique(keys(both), return_index=True, return_inverse=True)
    more = np.bincount(kinds[: len(left)], minlength=len(first))
    more -= np.bincount(kinds[len(left) :], minlength=len(first))
    return both[first[more != 0]], more[more != 0]


def record_name(record: Sequence[int], rows: int) -> str:
    verdict = "unresolved" if record[-1] else "tight"
    return region_line(record[: -rows - 2], record[-rows - 2], record[-rows - 1 : -1], verdict)


def check_same(listed: Array, due: Array, rows: int, place: str, source: str) -> None:
    """The list has the records that `source` has, each as often. Their order is free."""
    records, more = excess(listed, due)
    if len(records):
        name = record_name(records[more.argmin()].tolist(), rows)
        if more.min() < 0:
            raise FalseClaim(f"{place}: it lacks the region {name}, which {source} has")
        raise FalseClaim(f"{place}: it has the region {name} more often than {source}")
