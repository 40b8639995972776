"""The paper's tables for six and seven rows, `tab:bv-six` and `tab:bv-seven`, and their lemmas."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpz_mat

from nashcore_cli.audit.lemmas import check_rounding
from nashcore_cli.audit.parents import with_columns
from nashcore_cli.audit.records import make_records, record_name
from nashcore_cli.audit.scan import COUNTS, scan
from nashcore_cli.errors import FalseClaim
from nashcore_cli.jit import Array
from nashcore_cli.store import MIN_COLUMNS

TABLE_ROWS = (6, 7)


class PaperTable(NamedTuple):
    label: str
    lemma: str
    counts: dict[str, int]  # in the paper's order
    exceptions: list[str]  # why the lemma is not verified, if it is not


def antichains(rows: int) -> dict[int, Array]:
    """By columns, one of each class of full-rank antichains, with or without a positive dual."""
    lists, masks = {0: np.zeros((1, 0), np.int16)}, np.arange(1 << rows)
    for columns in range(1, rows + 1):
        parents = lists[columns - 1]
        common = parents[:, :, None] & masks
        apart = ((common != masks) & (common != parents[:, :, None])).all(axis=1)
        found = with_columns(parents, apart, rows)
        entries = (found[:, :, None] >> np.arange(rows) & 1).tolist()
        lists[columns] = found[[fmpz_mat(matrix).rank() == columns for matrix in entries]]
    return lists


def tight_table(rows: int) -> PaperTable:
    """The six-row lemma says that no region of any full-rank antichain is unresolved."""
    sizes, exceptions = {}, []
    totals: Counter[str] = Counter()
    for columns, matrices in antichains(rows).items():
        if columns >= MIN_COLUMNS:
            sizes[f"antichains_{columns}"] = len(matrices)
            found = scan(matrices, rows, raw=True)
            totals.update(found.counts)
            records = make_records(matrices[found.matrix], found.budget, found.floor, found.unresolved)
            exceptions += [
                f"no usable row is tight in the region {record_name(record, rows)}"
                for record in records[found.unresolved].tolist()
            ]
    counts = {**sizes, "antichains": sum(sizes.values()), **totals, "counterexamples": len(exceptions)}
    return PaperTable("tab:bv-six", "lem:bv-ca-six", counts, exceptions)


def rounding_exception(record: Sequence[int]) -> str | None:
    """A counterexample to the seven-row lemma in this region, if there is one."""
    try:
        check_rounding(record, 7)
    except FalseClaim as fault:
        return str(fault)
    return None


def rounding_table(totals: Counter[str], outcomes: Iterable[str | None]) -> PaperTable:
    """From the second scan's totals, and `rounding_exception` of each unresolved region that it found."""
    exceptions = sorted(filter(None, outcomes))
    counts = {key: totals[key] for key in ("matrices", "cases", *COUNTS)}
    counts |= {"all_surplus": totals["unresolved"], "other_unresolved": len(exceptions)}
    return PaperTable("tab:bv-seven", "lem:bv-ca-seven", counts, exceptions)
