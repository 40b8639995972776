"""Compiling the search kernels once, before the workers need them."""

from contextlib import suppress
from pathlib import Path

from nashcore_cli.cache import kernel_folder
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import Progress

COMPILING = "Compiling the search kernels. This takes under a minute, on the first run only."


def _stamp() -> Path:
    return kernel_folder(Path(__file__).parent.parent / "search") / "compiled"


def _compile(part: str) -> None:
    import numpy as np

    from nashcore_cli.search import augment, easy, floors

    identity = np.array([[1, 2, 4, 8]], np.uint16)
    if part == "enumerate":
        augment.extend(identity[:, :1], 4)
    else:
        easy.easy_certificates(floors.find_regions(identity, 4))


def compile_kernels(pool: Pool, progress: Progress) -> None:
    if pool.local and not _stamp().exists():
        progress.note(COMPILING)
        list(pool.map(_compile, ["floors", "enumerate"]))
        with suppress(OSError):
            _stamp().touch()
