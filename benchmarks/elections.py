"""Time `nashcore elect`, `verify` and `read` as whole commands, on generated elections.

    python benchmarks/elections.py [--only NAME]... [--json]

Exits 1 if a command fails or misses its target. Targets are judged by CPU time, which other load on the
machine distorts less than wall time; the commands use one core.
"""

import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import click

MAX_MEGABYTES = 2000
DISTRICTS = 12
TABLE_SECONDS = 2.0


class Case(NamedTuple):
    voters: int
    candidates: int
    length: int  # the mean number of approvals on a ballot
    k: int
    weak: float  # targets for whole commands, in seconds
    fractional: float


CASES = {
    "long-ballots": Case(8_500, 85, 25, 22, 3, 10),
    "many-candidates": Case(700, 600, 12, 60, 3, 10),
    "city": Case(90_000, 160, 4, 13, 3, 10),
    "million": Case(1_000_000, 100, 6, 20, 30, 60),
}


def generate(case: Case, path: Path) -> None:
    """Candidates' popularity has a long tail, and voters favour those of their own district."""
    import numpy as np

    random = np.random.default_rng(0)
    popularity = random.lognormal(0, 1, case.candidates)
    local = random.integers(DISTRICTS, size=case.candidates) == np.arange(DISTRICTS)[:, None]
    appeal = popularity * np.where(local, 8, 1)
    costs = np.random.default_rng(1).lognormal(11, 1, case.candidates).astype(int)
    with path.open("w") as file:
        file.write(f"META\nkey;value\nnum_votes;{case.voters}\nbudget;{int(costs.mean() * case.k)}\n")
        file.write("PROJECTS\nproject_id;cost\n")
        file.writelines(f"{candidate};{cost}\n" for candidate, cost in enumerate(costs))
        file.write("VOTES\nvoter_id;vote\n")
        for start in range(0, case.voters, 10_000):
            chances = appeal[random.integers(DISTRICTS, size=min(10_000, case.voters - start))]
            rankings = (random.exponential(size=chances.shape) / chances).argsort(axis=1)
            lengths = 1 + random.poisson(case.length - 1, len(chances))
            for voter, (ranking, length) in enumerate(zip(rankings, lengths), start):
                file.write(f"{voter};{','.join(map(str, ranking[:length].tolist()))}\n")


def measure(*arguments: object, expected: tuple[int, ...] = (0,)) -> dict[str, Any]:
    """Run one command. Its messages are shown only if it ends with an exit code that is not expected."""
    command = [sys.executable, "-m", "nashcore_cli", *map(str, arguments), "--quiet"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        messages = process.stderr.read() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in expected:
        sys.stderr.write(messages)
    return {
        "exit": os.waitstatus_to_exitcode(status),
        "cpu": round(usage.ru_utime + usage.ru_stime, 1),
        "wall": round(time.perf_counter() - start, 1),
        "megabytes": usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10),
    }


def run(name: str, folder: Path) -> list[dict[str, Any]]:
    case, election, result = CASES[name], folder / f"{name}.pb", folder / f"{name}.json"
    # In a process of its own: a child's peak memory starts at its parent's.
    writer = multiprocessing.Process(target=generate, args=(case, election))
    writer.start()
    writer.join()
    commands = {
        "weak": (case.weak, "elect", election, "-k", case.k, "--out", result),
        "verify": (case.weak, "verify", election, result),
        "costs": (case.weak, "elect", election, "--costs"),
        "payments": (4 * case.weak, "elect", election, "--costs", "--method", "payments"),
        "fractional": (case.fractional, "elect", election, "-k", case.k, "--method", "fractional"),
    }
    rows = []
    for label, (target, *arguments) in commands.items():
        figures = measure(*arguments)
        met = figures["exit"] == 0 and figures["cpu"] <= target and figures["megabytes"] <= MAX_MEGABYTES
        rows.append({"election": name, "command": label, **figures, "target": target, "met": met})
    return rows


def tables(folder: Path) -> list[dict[str, Any]]:
    """Read tables of 20 candidates. One ten times as long may take at most twelve times as long."""
    import random

    names, chance, rows = [f"Project {c}" for c in range(20)], random.Random(0), []
    layouts = {
        "marks": (names, lambda ballot: [["Yes" if name in ballot else "No" for name in names]]),
        "cell": (["vote"], lambda ballot: [[";".join(ballot)]]),
        "pairs": (["candidate"], lambda ballot: [[name] for name in ballot]),
    }
    for layout, (header, cells) in layouts.items():
        target = TABLE_SECONDS
        for voters in (30_000, 300_000):
            with (folder / "table.csv").open("w") as file:
                file.write(",".join(["voter", *header]) + "\n")
                for voter in range(voters):
                    lines = cells(chance.sample(names, chance.randint(1, 5)))
                    file.writelines(f"v{voter},{','.join(line)}\n" for line in lines)
            figures = measure("read", folder / "table.csv")
            met = figures["exit"] == 0 and figures["cpu"] <= target
            rows.append(
                {
                    "election": f"{layout}, {voters:,}",
                    "command": "read",
                    **figures,
                    "target": target,
                    "met": met,
                }
            )
            target = min(TABLE_SECONDS, round(12 * figures["cpu"], 1))
    return rows


@click.command(help=__doc__)
@click.option("--only", type=click.Choice([*CASES, "tables"]), multiple=True, help="Only this election.")
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
def main(only: tuple[str, ...], as_json: bool) -> None:
    from nashcore_cli.commands.output import table

    with tempfile.TemporaryDirectory() as folder:
        rows = [row for name in only or CASES if name in CASES for row in run(name, Path(folder))]
        rows += tables(Path(folder)) if not only or "tables" in only else []
    cells = [list(rows[0]), *([str(value) for value in row.values()] for row in rows)]
    click.echo(json.dumps(rows, indent=1) if as_json else table(cells, left=[0, 1]))
    sys.exit(0 if all(row["met"] for row in rows) else 1)


if __name__ == "__main__":
    main()
