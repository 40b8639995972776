"""The audit's own lists, for the numbers of columns below those of a run.

Every valid column is added to every matrix, and nauty removes the repeats. Only that last step is trusted:
the lists go through the same double counting as the run's.
"""

from functools import partial

import numpy as np

from nashcore_cli.audit.classes import canonical_forms
from nashcore_cli.audit.groups import SIZES
from nashcore_cli.audit.prices import examine
from nashcore_cli.audit.survey import Level, survey
from nashcore_cli.jit import Array
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import Progress

PARENTS_A_TASK = 2000
MATRICES_A_TASK = 100_000


def distinct(matrices: Array) -> Array:
    """Each row of the array once."""
    matrices = np.ascontiguousarray(matrices)
    whole = matrices.view(f"V{matrices.itemsize * matrices.shape[1]}").ravel()
    return np.asarray(np.unique(whole).view(matrices.dtype).reshape(-1, matrices.shape[1]))


def with_columns(parents: Array, allowed: Array, rows: int) -> Array:
    """The classes that arise by adding to each parent the masks that are true in its row of `allowed`."""
    parent, new = np.nonzero(allowed)
    return distinct(canonical_forms(np.column_stack([parents[parent], new]), rows)[0])


def children(parents: Array, rows: int) -> Array:
    """A matrix arises from the parent that lacks its largest column, so smaller columns need not be added."""
    largest = SIZES[parents].max(axis=1, initial=0)
    return with_columns(
        parents, examine(parents, rows, True)[1] & (SIZES[: 1 << rows] >= largest[:, None]), rows
    )


def _chunks(matrices: Array, size: int) -> list[Array]:
    return [matrices[start : start + size] for start in range(0, len(matrices), size)]


def own_levels(rows: int, most: int, pool: Pool, progress: Progress) -> dict[int, Level]:
    """The levels with 0 to `most` columns."""
    levels, matrices = {}, np.zeros((1, 0), np.int16)
    count = partial(survey, rows=rows, extend=True, place="the audit's own list")
    for columns in range(most + 1):
        if columns:
            tasks = _chunks(matrices, PARENTS_A_TASK)
            found = progress.track(
                pool.map(partial(children, rows=rows), tasks), len(tasks), "audit: parents"
            )
            matrices = distinct(np.concatenate(list(found)))
        levels[columns] = Level()
        for level in pool.map(count, _chunks(matrices, MATRICES_A_TASK)):
            levels[columns] = levels[columns].plus(level)
    return levels
