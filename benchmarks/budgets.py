"""Time `nashcore elect --costs`, `verify` and `check --selected` as whole commands, on real budgets.

    python benchmarks/budgets.py FOLDER

FOLDER holds files from pabulib.org. The exit code is 1 if an outcome is not verified, or takes too long.
"""

import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from statistics import median

from elections import measure

from nashcore_cli.commands.output import table

TARGETS = {"elect --method weak": 3, "elect --method payments": 10, "verify": 10}  # CPU seconds for a file


def main(folder: Path) -> int:
    runs = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        result = Path(scratch, "result.json")
        for file in sorted(folder.glob("*.pb")):
            for method in ("weak", "payments"):
                elected = measure("elect", file, "--costs", "--method", method, "--out", result)
                runs[f"elect --method {method}"].append(elected)
                runs["verify"].append(measure("verify", file, result, "--costs", "--strict"))
            for utility in ("count", "cost"):
                asked = ("--costs", "--selected", "--utility", utility, "--exact", "--time-limit", 10)
                audit = measure("check", file, *asked, expected=(0, 1, 2))
                if audit["exit"] != 2:  # the file states a selection
                    runs[f"check --utility {utility}"].append(audit)
    if not runs:
        sys.exit(f"{folder}: it has no .pb file")
    lines = [["command", "runs by exit code", "median CPU s", "most CPU s"]]
    for command, found in runs.items():
        codes, times = Counter(run["exit"] for run in found), [run["cpu"] for run in found]
        lines.append([command, str(dict(sorted(codes.items()))), f"{median(times):.1f}", f"{max(times):.1f}"])
    print(table(lines, left=[0, 1]))
    return any(run["exit"] or run["cpu"] > most for command, most in TARGETS.items() for run in runs[command])


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
