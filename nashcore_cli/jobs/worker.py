"""A worker process: pickled calls come on standard input, and their outcomes go to standard output."""

import gc
import os
import pickle
import queue
import sys
import threading
import traceback
from typing import Any

from nashcore_cli.errors import NashcoreError, NoVerdict


def _listen(calls: "queue.SimpleQueue[bytes]") -> None:
    """The input closes when the coordinator ends, however it ends. The worker then goes at once."""
    try:
        while True:
            calls.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _outcome(call: bytes) -> tuple[Any, BaseException | None]:
    try:
        function, argument = pickle.loads(call)
        return function(argument), None
    except NashcoreError as error:
        return None, error
    except (MemoryError, OSError) as error:
        return None, NoVerdict(f"a worker failed: {str(error) or 'out of memory'}")
    except Exception:
        return None, RuntimeError(f"a worker failed:\n{traceback.format_exc()}")


def serve() -> None:
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not reach the results
    gc.set_threshold(200_000, 50, 50)  # the checker makes many tuples and no cycles
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(calls,), daemon=True).start()
    while True:
        try:
            pickle.dump(_outcome(calls.get()), results)
            results.flush()
        except BrokenPipeError:
            os._exit(0)
