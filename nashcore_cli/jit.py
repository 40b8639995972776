"""The two decorators that compile kernels with numba.

Kernels allocate nothing: callers pass a scratch record whose fields are named arrays of fixed shape. That
lets numba drop reference counting, and makes every stride a constant.
"""

import hashlib
import inspect
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps
from numpy.typing import NDArray

from nashcore_cli.cache import kernel_folder
from nashcore_cli.errors import BadInput, NashcoreError
from nashcore_cli.store.files import read_file, write_file

Array: TypeAlias = NDArray[Any]
Scratch: TypeAlias = Any  # one element of a structured array
Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Files:
    """Stands in for numba's index and data files, which it trusts. A damaged file counts as missing here."""

    def __init__(self, folder: Path, name: str) -> None:
        self.folder, self.name = folder, name

    def _path(self, key: object) -> Path:
        return self.folder / f"{self.name}-{hashlib.sha256(repr(key).encode()).hexdigest()[:32]}.kernel"

    def load(self, key: object) -> Any:
        try:
            data = read_file(self._path(key))
        except NashcoreError:
            return None
        return pickle.loads(data[32:]) if hashlib.sha256(data[32:]).digest() == data[:32] else None

    def save(self, key: object, compiled: object) -> None:
        data = dumps(compiled)
        write_file(self._path(key), hashlib.sha256(data).digest() + data)

    def flush(self) -> None:
        for path in self.folder.glob(f"{self.name}-*.kernel"):
            path.unlink(missing_ok=True)


class _Cache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file = _Files(Path(self.cache_path), self._impl.filename_base)

    def save_overload(self, *arguments: Any) -> None:
        with suppress(OSError, NashcoreError):  # on a full disk the kernel is only compiled again
            super().save_overload(*arguments)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and cache it on disk together with its callees."""
    config: Any = numba.config
    if config.DISABLE_JIT:
        raise BadInput("the kernels cannot run uncompiled: unset NUMBA_DISABLE_JIT")
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    previous = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_DIR = str(kernel_folder(Path(inspect.getfile(function)).parent))
    config.CACHE_LOCATOR_CLASSES = "UserProvidedCacheLocator"  # any other place could hold stale callees
    try:
        with suppress(RuntimeError):  # the folder cannot be written
            compiled._cache = _Cache(function)
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = previous
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """Compile a function for kernels to call. Called from Python, it runs uncompiled."""
    return cast(Function, numba.extending.register_jitable(**_OPTIONS)(function))


def scratch(layout: np.dtype[Any]) -> Array:
    """A zeroed array of one record, aligned to a cache line. A kernel starts with `work = array[0]`."""
    raw = np.zeros(layout.itemsize + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return raw[start : start + layout.itemsize].view(layout)
