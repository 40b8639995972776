"""The two decorators that compile kernels with numba.

Kernels allocate nothing: callers pass a scratch record whose fields are named arrays of fixed shape. That
lets numba drop reference counting, and makes every stride a constant.
"""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from nashcore_cli.cache import kernel_folder

Array: TypeAlias = NDArray[Any]
Scratch: TypeAlias = Any  # one element of a structured array
Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and cache it on disk together with its callees."""
    config: Any = numba.config
    previous = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_DIR = str(kernel_folder(Path(inspect.getfile(function)).parent))
    config.CACHE_LOCATOR_CLASSES = "UserProvidedCacheLocator"  # any other place could hold stale callees
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:  # the folder cannot be written
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = previous


def inner(function: Function) -> Function:
    """Compile a function for kernels to call. Called from Python, it runs uncompiled."""
    return cast(Function, numba.extending.register_jitable(**_OPTIONS)(function))


def scratch(layout: np.dtype[Any]) -> Array:
    """A zeroed array of one record, aligned to a cache line. A kernel starts with `work = array[0]`."""
    raw = np.zeros(layout.itemsize + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return raw[start : start + layout.itemsize].view(layout)
