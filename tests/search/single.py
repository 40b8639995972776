"""One region, taken through the same code as a whole run."""

import numpy as np

from nashcore_cli.check.certificate import Record
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector
from nashcore_cli.search.floors import Regions, scan
from nashcore_cli.search.stages import certify_regions
from nashcore_cli.store.tables import Table


def certify_one(supports: Vector, budget: int, floor: Vector) -> Record | None:
    """The certificate that a run gives this region, or None if it finds none.

    Raises FalseClaim if the matrix is not admissible, and LookupError if the floor is implementable or
    its region is empty.
    """
    rows = Matrix(supports, len(floor)).rows
    regions = scan(np.array([supports], np.uint16), rows)
    chosen = (regions.budget == budget) & (regions.floor == floor).all(axis=1)
    if not chosen.any():
        raise LookupError("the floor is implementable, or its region is empty")
    columns, _ = certify_regions(Regions(*(field[chosen] for field in regions)))
    return next(map(Record._make, Table.join("certificates", rows, [columns]).records()), None)
