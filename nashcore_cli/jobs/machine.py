"""What this machine allows: how many cores, and whether its processor can run the installed nauty."""

import hashlib
import os
import platform
import signal
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from nashcore_cli.cache import cache_root
from nashcore_cli.errors import NoVerdict

ILLEGAL_INSTRUCTION = (
    "an illegal instruction, most likely because pynauty was compiled for another processor; compile it here"
    " with: pip install --force-reinstall --no-cache-dir --no-deps --no-binary pynauty 'pynauty<2.8.9'"
)
_PROBE = """
import pynauty
for size in range(4, 19):
    edges = {v: [(v + 1) % size, 3 * v % size] for v in range(size)}
    graph = pynauty.Graph(size, False, edges, [set(range(size // 2))])
    pynauty.certificate(graph), pynauty.canon_label(graph), pynauty.autgrp(graph)
"""


def cpu_quota(root: Path = Path("/")) -> int | None:
    """The tightest CPU quota of this process's control groups and their parents, in whole cores."""
    quotas, base = [], root / "sys/fs/cgroup"
    try:
        lines = (root / "proc/self/cgroup").read_text(errors="replace").splitlines()
    except OSError:
        return None
    for line in lines:
        controllers, _, group = line.partition(":")[2].partition(":")
        if controllers and "cpu" not in controllers.split(","):
            continue
        names = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)
        own = Path(group.lstrip("/"))
        for folder in (own, *own.parents):
            with suppress(OSError, ValueError):  # no such group here, or "max"
                text = " ".join((base / controllers / folder / name).read_text() for name in names)
                quota, period = map(int, text.split())
                quotas += [-(-quota // period)] if quota > 0 and period > 0 else []
    return min(quotas, default=None)


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, cpu_quota() or cores)


def _processor() -> str:
    with suppress(OSError), Path("/proc/cpuinfo").open(errors="replace") as lines:
        return next((line for line in lines if line.startswith(("flags", "Features"))), "")
    return platform.processor()


@cache
def require_nauty() -> None:
    """Try nauty in a process of its own, once for each build and processor. A crash leaves no message."""
    spec = find_spec("pynauty")
    files = sorted(Path(spec.origin).parent.glob("*.*")) if spec and spec.origin else []
    build = repr([_processor(), *((file, file.stat().st_size, file.stat().st_mtime_ns) for file in files)])
    stamp = cache_root() / f"nauty-{hashlib.sha256(build.encode()).hexdigest()[:16]}"
    if not stamp.exists():
        code = f"import sys; sys.path[:] = {sys.path!r}\n{_PROBE}"
        status = subprocess.run([sys.executable, "-c", code], capture_output=True, check=False).returncode
        if status == -signal.SIGILL:
            raise NoVerdict(f"nauty stops on this machine with {ILLEGAL_INSTRUCTION}")
        with suppress(OSError):
            if status == 0:
                stamp.touch()
