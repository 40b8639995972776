"""Finds the record of a region, whatever the labels of its voters and columns, and relabels it.

Colour refinement gives each region a fingerprint and each voter a colour. A search through the
permutations that keep colours does the rest. Manifests and digests are not read: only the checker judges.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, permutations, product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exporter.messages import Certificate, Question, Vector
from nashcore_cli.errors import BadInput
from nashcore_cli.store.files import read_file
from nashcore_cli.store.parquet import decode
from nashcore_cli.store.tables import Table

Hashes = NDArray[np.uint64]
ROUNDS = 4
LISTS = ("supports", "floor", "voters", "committees", "multipliers", "multiplier_denominators")


def read_shard(path: Path, rows: int) -> Table:
    table = decode(read_file(path), str(path), "certificates")
    if table.rows != rows or np.any(table.columns["floor"].lengths != rows) or np.any(table.widths() > rows):
        raise BadInput(f"{path}: it has a record that does not fit {rows} rows")
    return table


def scramble(values: Hashes) -> Hashes:
    """A hash of each value. Products wrap around on purpose."""
    for _ in range(2):
        values = (values + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        values ^= values >> np.uint64(29)
    return values


def refine(budgets: NDArray[Any], floors: NDArray[Any], supports: NDArray[Any]) -> Hashes:
    """The colour of each voter of each region. `supports` is filled up with empty columns."""
    entries = supports.astype(np.uint64)[:, :, None] >> np.arange(floors.shape[1], dtype=np.uint64) & 1
    colours = scramble(floors.astype(np.uint64) + 256 * budgets.astype(np.uint64)[:, None])
    for _ in range(ROUNDS):
        columns = scramble(np.einsum("rci,ri->rc", entries, colours))
        colours = scramble(colours + np.einsum("rci,rc->ri", entries, columns))
    return colours


def table_colours(table: Table) -> Hashes:
    present = np.arange(table.rows) < table.widths()[:, None]
    supports = np.zeros(present.shape, np.uint16)
    supports[present] = table.columns["supports"].values
    return refine(
        table.columns["kappa"].values, table.columns["floor"].values.reshape(-1, table.rows), supports
    )


def matchings(theirs: list[int], ours: list[int]) -> Iterator[dict[int, int]]:
    """The maps from their voters to ours that keep colours."""
    palette = sorted(set(ours))
    sources = sorted(range(len(theirs)), key=theirs.__getitem__)
    cells = [[voter for voter, colour in enumerate(ours) if colour == wanted] for wanted in palette]
    for targets in product(*map(permutations, cells)):
        yield dict(zip(sources, chain.from_iterable(targets)))


def relabel(record: dict[str, list[int]], voters: dict[int, int], supports: Vector) -> Certificate | None:
    """The record's certificate with these new names of voters, if that gives these columns."""
    images = [
        sum([1 << new for old, new in voters.items() if mask >> old & 1]) for mask in record["supports"]
    ]
    if sorted(images) != sorted(supports):
        return None
    rows, places = len(voters), [images.index(mask) for mask in supports]
    origins = sorted(voters, key=voters.__getitem__)
    roundings = [
        (voters.get(voter, voter), tuple([committee >> place & 1 for place in places]))
        for voter, committee in zip(record["voters"], record["committees"])
    ]
    numerators = zip(*[iter(record["multipliers"])] * rows)
    multipliers = [
        (tuple([mu[old] for old in origins]), denominator)
        for mu, denominator in zip(numerators, record["multiplier_denominators"])
    ]
    return Certificate(roundings, multipliers)


class Records:
    """All records for one number of rows, by fingerprint."""

    def __init__(self, certificates: Path, rows: int) -> None:
        self.rows = rows
        paths = sorted((certificates / f"rows-{rows}").glob("shard-*.parquet"))
        tables = [read_shard(path, rows) for path in paths]
        table = Table.join("certificates", rows, [table.columns for table in tables])
        self.lists = {name: (table.columns[name].values, table.columns[name].offsets()) for name in LISTS}
        self.colours = np.concatenate([np.empty((0, rows), np.uint64), *map(table_colours, tables)])
        fingerprints = self.colours.sum(axis=1)
        self.order = np.argsort(fingerprints, kind="stable")
        self.fingerprints = fingerprints[self.order]

    def record(self, number: int) -> dict[str, list[int]]:
        return {
            name: values[offsets[number] : offsets[number + 1]].tolist()
            for name, (values, offsets) in self.lists.items()
        }

    def match(self, question: Question, colours: list[int], numbers: list[int]) -> Certificate | None:
        for number in numbers:
            record = self.record(number)
            for voters in matchings(self.colours[number].tolist(), colours):
                if certificate := relabel(record, voters, question.supports):
                    return certificate
        return None

    def find(self, questions: Sequence[Question]) -> list[Certificate | None]:
        """For each question its certificate, if there is a record of its region."""
        if not questions:
            return []
        budgets, floors, supports = zip(*questions)
        filled = [masks + (0,) * (self.rows - len(masks)) for masks in supports]
        colours = refine(np.array(budgets), np.array(floors), np.array(filled))
        starts = np.searchsorted(self.fingerprints, colours.sum(axis=1), "left")
        ends = np.searchsorted(self.fingerprints, colours.sum(axis=1), "right")
        return [
            self.match(question, own, self.order[start:end].tolist())
            for question, own, start, end in zip(questions, colours.tolist(), starts, ends)
        ]
