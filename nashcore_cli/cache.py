"""Where compiled kernels are kept between runs.

numba's own cache sits beside the source, which may be read-only, and notices a change only in the file
that defines the cached function, not in those of its callees. So each package of kernels gets a folder
in the user's cache, named after the hash of all its sources.
"""

import atexit
import hashlib
import os
import platform
import shutil
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_dir

CACHE_VARIABLE = "NASHCORE_CACHE_DIR"


@cache
def cache_root() -> Path:
    """The user's cache folder or, if that cannot be written, one that lasts as long as this process."""
    root = Path(os.environ.get(CACHE_VARIABLE) or user_cache_dir("nashcore"))
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        root = Path(tempfile.mkdtemp(prefix="nashcore-"))
        atexit.register(shutil.rmtree, root, ignore_errors=True)
        os.environ[CACHE_VARIABLE] = str(root)  # workers share it
    return root


@cache
def kernel_folder(package: Path) -> Path:
    """The cache folder for the kernels whose sources are in `package`."""
    digest = hashlib.sha256(f"{package} {sys.version} {platform.machine()} {version('numba')}".encode())
    shared = [Path(__file__).parent / name for name in ("jit.py", "store/__init__.py")]
    for source in [*shared, *sorted(package.glob("[!.]*.py"))]:
        digest.update(source.read_bytes())
    return cache_root() / f"{package.name}-{digest.hexdigest()[:16]}"
