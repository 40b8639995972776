"""The kernels of each stage of the search, for compiling them before the workers need them."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from nashcore_cli.jobs.compiling import Kernels, compile_missing
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import Progress
from nashcore_cli.store import STAGES

COMPILING = "Compiling the search kernels. This takes under a minute, on the first run only."
IDENTITY = np.array([[1, 2, 4, 8]], np.uint16)


def _enumerate() -> None:
    from nashcore_cli.search import augment, symmetry

    symmetry.with_complements(augment.extend(IDENTITY[:, :1], 4), 4)


def _floors() -> None:
    from nashcore_cli.search import floors

    floors.find_regions(IDENTITY, 4)


def _certify() -> None:
    from nashcore_cli.search import easy, floors

    flat, table = np.zeros(0, np.uint8), np.zeros((0, 4), np.uint8)
    easy.easy_certificates(floors.Regions(IDENTITY[:0], flat, table, flat.astype(bool), table, flat))


def search_kernels(stages: Iterable[str]) -> list[Kernels]:
    calls = dict(zip(STAGES, (_enumerate, _floors, _certify)))
    return [Kernels(Path(__file__).parent.parent / "search", calls[stage]) for stage in stages]


def compile_kernels(pool: Pool, progress: Progress, stages: Iterable[str] = STAGES) -> None:
    """If these stages must wait for the compiler, the idle workers compile the later stages meanwhile."""
    if not all(kernels.stamp.exists() for kernels in search_kernels(stages)):
        compile_missing(search_kernels(STAGES), pool, progress, COMPILING)
