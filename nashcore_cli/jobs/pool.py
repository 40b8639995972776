"""Worker processes on this machine.

The standard process pool can hang when a worker dies while it sends a result, and leaves its workers
behind when the coordinator is killed. Here each worker has pipes of its own, so either death is an
end of file.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import islice
from typing import Any, Self, TypeVar

from nashcore_cli.errors import RESUMES, NoVerdict
from nashcore_cli.jobs.machine import ILLEGAL_INSTRUCTION, usable_cores

Task = TypeVar("Task")
Result = TypeVar("Result")


class Pool:
    """Up to `jobs` processes, started when needed. Leaving the `with` block ends them all."""

    local = True

    def __init__(self, jobs: int | None = None) -> None:
        self.jobs = jobs or usable_cores()
        self._threads = ThreadPoolExecutor(self.jobs)  # each thread waits on one process
        self._own = threading.local()
        self._lock = threading.Lock()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            for process in self._processes:
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes:
            with suppress(OSError), process:
                pass

    def renew(self) -> None:
        """Between tasks: later ones go to new processes, whose memory no earlier task can have harmed."""
        if self.local:
            self._own = threading.local()
            for process in self._processes:
                process.kill()

    def _start(self) -> "subprocess.Popen[bytes]":
        code = f"import sys; sys.path[:] = {sys.path!r}; from nashcore_cli.jobs.worker import serve; serve()"
        with self._lock:
            if self._closed:
                raise NoVerdict("the workers were stopped")
            # In a process group of its own, a worker does not see Ctrl-C: the coordinator ends it.
            process = subprocess.Popen(
                [sys.executable, *["-O"] * sys.flags.optimize, "-c", code],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "NUMBA_DISABLE_JIT": "0"},
                process_group=0,
            )
            self._processes.append(process)
        return process

    def _call(self, function: Callable[[Any], Any], task: object) -> Any:
        if not hasattr(self._own, "process"):
            self._own.process = self._start()
        process = self._own.process
        try:
            pickle.dump(pickle.dumps((function, task)), process.stdin)
            process.stdin.flush()
            result, error = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            process.kill()
            if process.wait() == -signal.SIGILL:
                raise NoVerdict(f"a worker died of {ILLEGAL_INSTRUCTION}") from None
            raise NoVerdict(f"a worker died with status {process.wait()}; {RESUMES}") from None
        if error is not None:
            raise error
        return result

    def submit(self, function: Callable[[Task], Result], task: Task) -> Future[Result]:
        return self._threads.submit(self._call, function, task)

    def _finished(self, pending: set[Future[Result]]) -> set[Future[Result]]:
        return wait(pending, return_when=FIRST_COMPLETED).done

    def map(self, function: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        """The results as they come. Few tasks are drawn ahead, so memory does not grow with their number."""
        tasks = iter(tasks)
        pending: set[Future[Result]] = set()
        while True:
            pending |= {
                self.submit(function, task) for task in islice(tasks, max(0, 2 * self.jobs - len(pending)))
            }
            if not pending:
                return
            for future in self._finished(pending):
                pending.remove(future)
                yield future.result()
