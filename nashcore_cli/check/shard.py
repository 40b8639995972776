"""All records of one shard: each is a certificate, and no region or matrix comes twice."""

from collections import Counter
from collections.abc import Container, Iterable
from functools import cache
from hashlib import blake2b
from itertools import groupby, islice
from threading import Lock
from typing import NamedTuple

import pynauty

from nashcore_cli.check.certificate import Record, check_record
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector
from nashcore_cli.errors import FalseClaim

BATCH = 256  # matrices; the processor runs each step faster when it is done for many in a row
_GRAPH_IN_USE = Lock()


class Tally(NamedTuple):
    counts: Counter[tuple[int, str]]  # records, by number of columns and kind
    classes: dict[bytes, int]  # each matrix's isomorphism class, and the number of its first record


@cache
def incidence_graph(rows: int, columns: int) -> pynauty.Graph:
    """Rows are the first vertices and columns the others, in two colours. One graph serves each shape."""
    return pynauty.Graph(rows + columns, vertex_coloring=[set(range(rows))])


@cache
def members(support: int) -> list[int]:
    return [voter for voter in range(support.bit_length()) if support >> voter & 1]


def isomorphism_class(supports: Vector, rows: int) -> bytes:
    """Equal for isomorphic matrices. A hash collision could refuse a good folder, never pass a bad one."""
    graph = incidence_graph(rows, len(supports))
    with _GRAPH_IN_USE:
        graph.adjacency_dict.update(enumerate(map(members, supports), rows))
        return blake2b(pynauty.certificate(graph), digest_size=16).digest()


def check_shard(records: Iterable[Record], rows: int, skipped: Container[int], name: str) -> Tally:
    """Check all records but those with a `skipped` number of columns. One matrix's records are adjacent."""
    tally = Tally(Counter(), {})
    runs = groupby(enumerate(records, 1), key=lambda item: item[1].supports)
    groups = (list(group) for supports, group in runs if len(supports) not in skipped)
    while batch := list(islice(groups, BATCH)):
        try:
            matrices = []
            for number, record in (group[0] for group in batch):  # noqa: B007 (the message has the number)
                matrices.append(Matrix(record.supports, rows))
            for number, record in (group[0] for group in batch):
                first = tally.classes.setdefault(isomorphism_class(record.supports, rows), number)
                if first != number:
                    raise FalseClaim(f"its matrix repeats that of record {first}, or is an isomorphic copy")
            for matrix, group in zip(matrices, batch):
                regions: dict[tuple[int, Vector], int] = {}
                for number, record in group:
                    check_record(matrix, record)
                    first = regions.setdefault((record.kappa, record.floor), number)
                    if first != number:
                        raise FalseClaim(f"it repeats the region of record {first}")
                    tally.counts[matrix.columns, record.kind] += 1
        except FalseClaim as fault:
            raise FalseClaim(f"{name}: record {number}: {fault}") from None
    return tally
