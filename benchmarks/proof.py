"""Time the theorem, each stage of the proof, the audit, the start-up, and the scaling to two jobs.

    python benchmarks/proof.py [--rows N] [--only PART]... [--against COMMIT]

With --against, each command is run at that commit and then in the checkout, and the ratios are printed.
Run it on an idle machine. Without --against, the exit code is 1 if a target for eight rows is missed.
"""

import argparse
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from nashcore_cli.cache import CACHE_VARIABLE
from nashcore_cli.commands.output import table

ROOT = Path(__file__).resolve().parent.parent
PARTS = ("theorem", "stages", "prove", "audit", "clone", "coq")
LOOP = "x = 0\nfor k in range(20_000_000): x += k"


class Measurement(NamedTuple):
    cpu: float
    wall: float
    megabytes: float  # the peak, over time, of the resident memory of all the command's processes
    output: str


def measure(*commands: list[str], folder: Path = ROOT) -> Measurement:
    """Run these commands at the same time, in this folder."""
    peak, finished = 0, threading.Event()

    def watch() -> None:
        nonlocal peak
        while not finished.wait(0.2):
            with suppress(psutil.Error):
                peak = max(peak, sum(child.memory_info().rss for child in psutil.Process().children(True)))

    threading.Thread(target=watch, daemon=True).start()
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    processes = [subprocess.Popen(line, stdout=subprocess.PIPE, text=True, cwd=folder) for line in commands]
    outputs = [process.communicate()[0] for process in processes]
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    finished.set()
    if any(process.returncode for process in processes):
        sys.exit(f"failed in {folder}: {' '.join(commands[0])}")
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Measurement(cpu, wall, peak / 1e6, outputs[0])


def clone(source: Path, commit: str, folder: Path) -> Path:
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", source, folder], check=True)
    name = subprocess.check_output(["git", "rev-parse", "--verify", commit], cwd=source, text=True).strip()
    subprocess.run(["git", "checkout", "--quiet", name], cwd=folder, check=True)
    return folder


def measurements(tree: Path, rows: int, parts: list[str], scratch: Path) -> Iterator[tuple[str, Measurement]]:
    """Run the commands one by one, with the package in the folder `tree`."""

    def run(label: str, *arguments: object) -> tuple[str, Measurement]:
        os.environ[CACHE_VARIABLE] = str(scratch / "cache")
        return label, measure([sys.executable, "-m", "nashcore_cli", *map(str, arguments)], folder=tree)

    two, known = ("--jobs", 2, "--quiet"), ("--json", "--expect-digests")
    yield run("--help", "--help")
    yield run("compiling the kernels", "theorem", "--voters", 4, "--dir", scratch / "cold", *two)
    if "theorem" in parts:
        yield run("theorem", "theorem", "--voters", rows, "--dir", scratch / "theorem", *two)
    if "stages" in parts:
        for stage in ("enumerate", "floors", "certify"):
            yield run(stage, stage, "--rows", rows, "--dir", scratch / "run", *two, *known)
        yield run("replay", "replay", "certificates", *(("--rows", rows) if rows < 8 else ()), *two, *known)
    if "prove" in parts:
        yield run("prove", "prove", "--rows", rows, "--dir", scratch / "two", *two, *known)
        yield run("prove --jobs 1", "prove", "--rows", rows, "--dir", scratch / "one", "--jobs", 1, "--quiet")
    if "audit" in parts:
        if "stages" not in parts:
            run("", "prove", "--rows", rows, "--dir", scratch / "run", *two)
        yield run("audit --full", "audit", "--rows", rows, "--full", "--dir", scratch / "run", *two)
    if "clone" in parts and rows == 8:  # of the last commit, with nothing installed and nothing compiled
        os.environ[CACHE_VARIABLE] = str(scratch / "empty cache")
        fresh = clone(tree, "HEAD", scratch / "clone")
        yield "make theorem in a fresh clone", measure(["make", "theorem"], folder=fresh)
    if "coq" in parts and shutil.which("coqc") and (tree / "formal" / "General.v").exists():
        for label in ("make general COQCHK=no", "make general"):
            yield (
                label,
                measure(label.split(), folder=clone(tree, "HEAD", Path(tempfile.mkdtemp(dir=scratch)))),
            )


def cells(found: Measurement) -> list[str]:
    return [f"{found.cpu:.1f}", f"{found.wall:.2f}", f"{found.megabytes:.0f}" if found.megabytes else ""]


def compare(commit: str, rows: int, parts: list[str], scratch: Path) -> None:
    earlier = measurements(clone(ROOT, commit, scratch / "tree"), rows, parts, scratch / "earlier")
    lines = [["", *(f"{what} {when}" for when in ("then", "now") for what in ("CPU s", "wall s", "MB"))]]
    lines[0] += ["CPU ratio", "wall ratio", "MB ratio"]
    for (label, then), (_, now) in zip(earlier, measurements(ROOT, rows, parts, scratch / "checkout")):
        print(f"measured: {label}", file=sys.stderr)
        ratios = [f"{new / old:.2f}" if old and new else "" for old, new in zip(then[:3], now[:3])]
        lines.append([label, *cells(then), *cells(now), *ratios])
    print(table(lines, left=[0]))


def targets(results: dict[str, Measurement]) -> Iterator[tuple[str, bool]]:
    """Each target that these measurements bear on, and whether it is met."""
    limits = [
        ("--help", "wall", 0.3),
        ("compiling the kernels", "wall", 60),
        ("theorem", "cpu", 300),
        ("theorem", "megabytes", 2000),
        ("replay", "wall", 45),
        ("prove", "wall", 180),
        ("prove", "megabytes", 2000),
    ]
    for label, what, limit in limits:
        if label in results:
            yield f"{label}: {what} at most {limit}", getattr(results[label], what) <= limit
    if "prove" in results:
        loop = [sys.executable, "-c", LOOP]
        ceiling = 2 * measure(loop).wall / measure(loop, loop).wall
        speedup = results["prove --jobs 1"].wall / results["prove"].wall
        figures = f"{speedup:.2f} times as fast as one, against {ceiling:.2f} for two bare loops"
        yield f"two jobs gain 90% of what the machine allows: {figures}", speedup >= 0.9 * min(ceiling, 2)


def report(rows: int, parts: list[str], scratch: Path) -> bool:
    """Print the figures of the checkout. Returns whether all targets are met."""
    results = {}
    for label, found in measurements(ROOT, rows, parts, scratch):
        results[label] = found
        print(f"measured: {label}", file=sys.stderr)
    lines = [[label, *cells(found)] for label, found in results.items()]
    print(table([["", "CPU s", "wall s", "peak MB"], *lines], left=[0]))
    if "prove" in results:
        print("\nSeconds within prove:", json.loads(results["prove"].output)["seconds"])
    verdicts = dict(targets(results)) if rows == 8 else {}
    for target, met in verdicts.items():
        print("met:   " if met else "MISSED:", target)
    return all(verdicts.values())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, choices=range(4, 9), default=8)
    parser.add_argument("--only", choices=PARTS, action="append")
    parser.add_argument("--against", metavar="COMMIT")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if given.against:
            compare(given.against, given.rows, given.only or list(PARTS), Path(scratch))
            return 0
        return int(not report(given.rows, given.only or list(PARTS), Path(scratch)))


if __name__ == "__main__":
    sys.exit(main())
