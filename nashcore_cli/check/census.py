"""Counting over all shards, and the comparison with the known census."""

import sqlite3
from collections import Counter
from typing import NamedTuple

from nashcore_cli.check.shard import Tally
from nashcore_cli.errors import FalseClaim, NoVerdict
from nashcore_cli.store.expected import expected_counts


class Line(NamedTuple):
    """A line of the census. None stands for a count that was not established."""

    rows: int
    columns: int
    matrices: int | None = None
    cases: int | None = None
    feasible: int | None = None
    unresolved: int | None = None
    fixed: int | None = None
    adaptive: int | None = None


def certified_line(counts: Counter[tuple[int, str]], rows: int, columns: int) -> Line:
    tight, fixed, adaptive = (counts[columns, kind] for kind in ("tight", "fixed", "adaptive"))
    return Line(rows, columns, None, None, tight + fixed + adaptive, fixed + adaptive, fixed, adaptive)


def check_counts(line: Line, place: object) -> None:
    """Every established count equals the paper's, or the reference's where the paper prints none."""
    source, known = expected_counts(line.rows, line.columns) or ("", {})
    for key, count in line._asdict().items():
        if count is not None and count != known.get(key, count):
            raise FalseClaim(
                f"{place}: {line.columns} columns: {count} {key}, but the {source} has {known[key]}"
            )


class Ledger:
    """Refuses a matrix whose isomorphism class is in an earlier shard. The classes are kept on disk."""

    def __init__(self) -> None:
        self.database = sqlite3.connect("")
        self.database.executescript(
            "PRAGMA cache_size = -32768; CREATE TABLE seen (class BLOB PRIMARY KEY, shard INTEGER) WITHOUT"
            " ROWID"
        )

    def add(self, shard: int, tally: Tally, name: object) -> None:
        try:
            with self.database:
                entries = [(key, shard) for key in sorted(tally.classes)]
                self.database.executemany("INSERT INTO seen VALUES (?, ?)", entries)
        except sqlite3.IntegrityError:
            query = "SELECT shard FROM seen WHERE class = ?"
            found = (
                (n, s) for key, n in tally.classes.items() for (s,) in self.database.execute(query, [key])
            )
            number, other = next(found)
            raise FalseClaim(
                f"{name}: record {number}: its matrix, or a copy, is in shard {other} too"
            ) from None
        except sqlite3.Error as error:
            raise NoVerdict(f"{name}: the temporary table of matrices failed: {error}") from None
