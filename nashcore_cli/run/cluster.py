"""The same shards on the workers of a Dask scheduler. Tasks and results travel as bytes: no shared disk."""

import hashlib
import json
import logging
import pkgutil
import re
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from nashcore_cli import __version__
from nashcore_cli.errors import RESUMES, BadInput, NashcoreError, NoVerdict
from nashcore_cli.jobs.machine import require_nauty
from nashcore_cli.jobs.pool import Pool, Result, Task
from nashcore_cli.store.expected import expected

CONNECT_SECONDS = 10
FIRST_WORKER_SECONDS = 300
NO_WORKER_SECONDS = 60  # once the last one has gone
_ONE_AT_A_TIME = threading.Lock()  # threads would share one interpreter, and only add to the memory


def _identity() -> str:
    """What a verdict depends on: the sources, the known counts, and nauty, whose forms are compared."""
    digest, package = hashlib.sha256(), Path(__file__).parent.parent
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("[!.]*.py")):
        digest.update(f"{name}\0".encode() + (package / name).read_bytes().replace(b"\r\n", b"\n") + b"\0")
    digest.update(json.dumps([expected(name) for name in ("paper", "reference")]).encode())
    return f"{__version__} (sources {digest.hexdigest()[:16]}, pynauty {metadata.version('pynauty')})"


_LOADED = _identity()


def _call(function: Callable[[Any], Any], task: object, version: str) -> Any:
    for own in (_LOADED, _identity()):  # the files may have changed under a worker that is running
        if own != version:
            raise BadInput(
                f"a worker has nashcore {own}, and this is {version}; install it, and restart the worker"
            )
    with _ONE_AT_A_TIME:
        require_nauty()
        return function(task)


def _one_line(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())[:200]


def _check_address(address: str) -> None:
    """Dask would read an empty address as a wish for a cluster of its own."""
    match = re.fullmatch(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9A-Fa-f:.]+\]):([0-9]{1,5})", address, re.ASCII)
    if not match or not 0 < int(match[1]) < 1 << 16:
        raise BadInput(f"{address}: not the address of a scheduler, like tcp://HOST:8786 or tls://HOST:8786")


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise BadInput("--scheduler needs Dask: install nashcore with its extra [cluster]") from None

    class Client(distributed.Client):
        def __del__(self) -> None:
            """Dask's own version hangs, and prints a traceback, if the client failed to start."""

    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # failures come back as one line
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except OSError:
        raise NoVerdict(f"{address}: no scheduler answered within {CONNECT_SECONDS} s") from None
    except Exception as error:  # such as TLS without its keys
        raise BadInput(f"{address}: Dask cannot use this address: {_one_line(error)}") from None


class ClusterPool(Pool):
    """Dask runs a task again when its worker dies."""

    local = False

    def __init__(self, address: str) -> None:
        _check_address(address)
        self.address, self._client = address, _connect(address)
        try:
            self._client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except OSError:
            self._client.close()
            raise NoVerdict(f"{address}: no worker joined within {FIRST_WORKER_SECONDS} s") from None
        try:  # a worker that lacks the package would die of its first task, without a word
            for ask in (self._client.run_on_scheduler, self._client.run):
                with suppress(OSError):  # a worker has just left; `map` copes with that
                    ask(pkgutil.resolve_name, "nashcore_cli:__version__")
        except ImportError as error:
            self._client.close()
            raise NoVerdict(
                f"{address}: the scheduler and every worker need nashcore {__version__}: {_one_line(error)}"
            ) from None
        self._executor = self._client.get_executor(pure=False)
        self._count_workers()

    def _count_workers(self) -> None:
        self.jobs = max(1, len(self._client.nthreads()))

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def submit(self, function: Callable[[Task], Result], task: Task) -> Future[Result]:
        future: Future[Result] = self._executor.submit(_call, function, task, _LOADED)
        return future

    def _finished(self, pending: set[Future[Result]]) -> set[Future[Result]]:
        seen = time.monotonic()
        while not (done := wait(pending, 1, FIRST_COMPLETED).done):
            if self._client.nthreads():
                seen = time.monotonic()
            elif time.monotonic() - seen > NO_WORKER_SECONDS:
                raise NoVerdict(f"{self.address}: no worker for {NO_WORKER_SECONDS} s; {RESUMES}")
        return done

    def map(self, function: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        try:
            for result in super().map(function, tasks):
                yield result
                self._count_workers()  # more may have joined
        except NashcoreError:
            raise
        except (Exception, CancelledError) as error:
            raise NoVerdict(
                f"{self.address}: the cluster failed, and {RESUMES}: {_one_line(error)}"
            ) from None
