"""Reading with a size limit, and writing so that a crash leaves the old file or the new one."""

import os
from contextlib import suppress
from pathlib import Path

from nashcore_cli.errors import BadInput, NoVerdict

MAX_FILE_BYTES = 64 << 20
TEMPORARY_SUFFIX = ".tmp"


def read_file(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise BadInput(f"{path}: not a regular file")
        with path.open("rb") as file:
            data = file.read(min(os.fstat(file.fileno()).st_size, MAX_FILE_BYTES) + 1)
    except (FileNotFoundError, NotADirectoryError):
        raise NoVerdict(f"{path}: the file is missing") from None
    except OSError as error:
        raise BadInput(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise BadInput(f"{path}: the file is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
    if not data:
        raise NoVerdict(f"{path}: the file is empty")
    return data


def write_file(path: Path, data: bytes) -> None:
    """Write under a temporary name, sync, and rename."""
    temporary = path.with_name(f".{path.name[:50]}.{os.getpid()}{TEMPORARY_SUFFIX}")
    try:
        with temporary.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    except OSError as error:
        raise NoVerdict(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        with suppress(OSError):
            temporary.unlink()
