"""Compiling kernels once, side by side, before the workers need them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from nashcore_cli.cache import kernel_folder
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import Progress


class Kernels(NamedTuple):
    """Some kernels of one package, and a function that compiles them by calling them on a tiny input."""

    package: Path
    call: Callable[[], None]

    @property
    def stamp(self) -> Path:
        """The file that says they are in the cache."""
        return kernel_folder(self.package) / f"compiled{self.call.__name__}"


def _compile(kernels: Kernels) -> None:
    kernels.call()
    with suppress(OSError):
        kernels.stamp.touch()


def compile_missing(wanted: Sequence[Kernels], pool: Pool, progress: Progress, note: str) -> None:
    """The workers take them in this order. Those of a cluster compile for themselves, when they need to."""
    missing = [kernels for kernels in wanted if not kernels.stamp.exists()]
    if missing and getattr(pool, "local", True):
        progress.note(note)
        list(pool.map(_compile, missing))
