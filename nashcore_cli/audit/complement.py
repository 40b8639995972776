"""The regions are closed under (A, κ, h) ↦ (J - A, d - κ, h + d - κ - degree).

The map f ↦ 1 - f carries a region onto its image and keeps every surplus, so tight stays tight. The run lists
some relabelling of J - A, so regions and images are both put in nauty's labelling. That is unique up to
automorphisms, under which a matrix's full set of regions is invariant.
"""

from collections import Counter

import numpy as np

from nashcore_cli.audit.classes import canonical_forms
from nashcore_cli.audit.records import excess, keys, record_name
from nashcore_cli.errors import FalseClaim
from nashcore_cli.jit import Array

Balance = Counter[tuple[int, ...]]  # by record: how much more often it is listed than it is an image


def complements(records: Array, rows: int) -> Array:
    width = records.shape[1] - rows - 2
    images = records.copy()
    images[:, :width] ^= (1 << rows) - 1
    images[:, width] = width - records[:, width]
    degrees = (records[:, :width, None] >> np.arange(rows, dtype=np.int16) & 1).sum(axis=1)
    images[:, width + 1 : -1] += images[:, width, None] - degrees
    return images


def _canonical(records: Array, rows: int) -> Array:
    width = records.shape[1] - rows - 2
    _, first, matrix = np.unique(keys(records[:, :width]), return_index=True, return_inverse=True)
    forms, old_rows = canonical_forms(records[first, :width], rows)
    relabelled = records.copy()
    relabelled[:, :width] = forms[matrix]
    relabelled[:, width + 1 : -1] = np.take_along_axis(records[:, width + 1 : -1], old_rows[matrix], axis=1)
    return relabelled


def unmatched(records: Array, rows: int) -> list[tuple[list[int], int]]:
    """These records' part of the balance. What is left here may cancel against another shard."""
    left, more = excess(_canonical(records, rows), _canonical(complements(records, rows), rows))
    return list(zip(left.tolist(), more.tolist()))


def check_closed(balance: Balance, rows: int, place: object) -> None:
    for record, more in sorted(balance.items()):
        if more < 0:
            raise FalseClaim(
                f"{place}: the regions are not closed under complements: "
                f"no relabelling of {record_name(record, rows)} is listed for its complement"
            )
