"""The lock that keeps two runs from writing to one folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from nashcore_cli.errors import BadInput, NoVerdict


@contextmanager
def locked(directory: Path, rows: int) -> Iterator[None]:
    """The operating system holds the lock, so it ends with the process, however that ends.

    Where the file system has no locks, filelock falls back to a marker file, which can outlive a killed run.
    """
    if directory.exists() and not directory.is_dir():
        raise BadInput(f"{directory}: not a folder")
    lock = FileLock(directory / f".rows-{rows}.lock", timeout=0)
    try:
        directory.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise NoVerdict(
            f"{directory}: another run with {rows} rows is using this folder; if you are sure that none is,"
            f" delete {lock.lock_file}"
        ) from None
    except OSError as error:
        raise NoVerdict(f"{directory}: cannot be written: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()
