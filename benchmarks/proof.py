"""Time the theorem, the audit, each stage of the proof, the start-up, and the scaling to two jobs.

    python benchmarks/proof.py [--rows N]

Run it on an idle machine. The exit code is 1 if, at eight rows, a target is missed.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from nashcore_cli.cache import CACHE_VARIABLE
from nashcore_cli.commands.output import table

CERTIFICATES = Path(__file__).parent.parent / "certificates"
# CPU seconds of the authors' C++ (github.com/nashcore-code/code at 00f7717) on one core of a Xeon with
# AVX-512, scaled up from samples. They omit some steps, so they are a lower bound.
BASELINE = {"enumerate": 4150, "floors": 27000, "certify": 220, "replay": 790, "prove, 2 jobs": 32200}
LOOP = "x = 0\nfor k in range(20_000_000): x += k"


class Measurement(NamedTuple):
    cpu: float
    wall: float
    megabytes: float  # the peak, over time, of the resident memory of all the command's processes
    output: str


def measure(*commands: list[str]) -> Measurement:
    """Run these commands at the same time."""
    peak, finished = 0, threading.Event()

    def watch() -> None:
        nonlocal peak
        while not finished.wait(0.2):
            with suppress(psutil.Error):
                peak = max(peak, sum(child.memory_info().rss for child in psutil.Process().children(True)))

    threading.Thread(target=watch, daemon=True).start()
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for command in commands]
    outputs = [process.communicate()[0] for process in processes]
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    finished.set()
    if any(process.returncode for process in processes):
        sys.exit(f"failed: {' '.join(commands[0])}")
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Measurement(cpu, wall, peak / 1e6, outputs[0])


def measure_all(rows: int, scratch: Path) -> dict[str, Measurement]:
    results = {}

    def run(label: str, *arguments: object) -> None:
        print(f"{label} …", file=sys.stderr)
        results[label] = measure([sys.executable, "-m", "nashcore_cli", *map(str, arguments)])

    common = ("--quiet", "--json", "--expect-digests")
    run("cold start", "prove", "--rows", 4, "--jobs", 2, "--dir", scratch / "cold", *common)
    run("--help", "--help")
    for stage in ("enumerate", "floors", "certify"):
        run(stage, stage, "--rows", rows, "--jobs", 2, "--dir", scratch / "stages", *common)
    run("replay", "replay", CERTIFICATES, *(("--rows", rows) if rows < 8 else ()), "--jobs", 2, *common)
    run("prove, 2 jobs", "prove", "--rows", rows, "--jobs", 2, "--dir", scratch / "two", *common)
    if rows == 8:
        part = ("--shard", "1/4", "--dir", scratch / "part", "--quiet")
        run("prove, a quarter", "prove", "--rows", rows, "--jobs", 2, *part)
    run("compiling the audit", "theorem", "--voters", 4, "--jobs", 2, "--dir", scratch / "cold", "--quiet")
    run("theorem", "theorem", "--voters", rows, "--jobs", 2, "--dir", scratch / "theorem", "--quiet")
    run("audit --full", "audit", "--rows", rows, "--full", "--jobs", 2, "--dir", scratch / "two", "--quiet")
    run("prove, 1 job", "prove", "--rows", rows, "--jobs", 1, "--dir", scratch / "one", *common)
    return results


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, choices=range(4, 9), default=8)
    rows = parser.parse_args().rows
    with tempfile.TemporaryDirectory() as scratch:
        os.environ[CACHE_VARIABLE] = f"{scratch}/cache"
        results = measure_all(rows, Path(scratch))
    lines = [["", "CPU s", "wall s", "peak MB", "baseline CPU s", "times faster"]]
    for label, (cpu, wall, megabytes, _) in results.items():
        known = BASELINE.get(label) if rows == 8 else None
        beside = [f"{known:,}", f"{known / cpu:.0f}"] if known else ["", ""]
        lines.append([label, f"{cpu:.1f}", f"{wall:.2f}", f"{megabytes:.0f}" if megabytes else "", *beside])
    print(table(lines, left=[0]))
    two, loop = results["prove, 2 jobs"], [sys.executable, "-c", LOOP]
    speedup = results["prove, 1 job"].wall / two.wall
    print("\nSeconds within prove, 2 jobs:", json.loads(two.output)["seconds"])
    ceiling = 2 * measure(loop).wall / measure(loop, loop).wall
    print(
        f"Two jobs are {speedup:.2f} times as fast as one. Two bare Python loops are {ceiling:.2f} times.\n"
    )
    targets = {
        "prove in 360 CPU seconds": two.cpu <= 360,
        "prove in 3 minutes": two.wall <= 180,
        "prove in 2 GB": two.megabytes <= 2000,
        "theorem in 450 CPU seconds, or 4.3 times prove": results["theorem"].cpu <= max(450, 4.3 * two.cpu),
        "theorem in 2 GB": results["theorem"].megabytes <= 2000,
        "replay in 45 s": results["replay"].wall <= 45,
        "--help in 0.3 s": results["--help"].wall <= 0.3,
        "cold start in 60 s": results["cold start"].wall <= 60,
        "two jobs 1.8 times as fast": speedup >= 1.8,
    }
    for target, met in targets.items() if rows == 8 else ():
        print("met:   " if met else "MISSED:", target)
    return int(rows == 8 and not all(targets.values()))


if __name__ == "__main__":
    sys.exit(main())
