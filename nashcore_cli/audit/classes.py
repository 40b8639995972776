"""Isomorphism classes of matrices, by nauty: rows and columns are the two colours of a bipartite graph."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pynauty

from nashcore_cli.audit.groups import ODD as ODD
from nashcore_cli.audit.groups import orders_and_fingerprints
from nashcore_cli.jit import Array

CHUNK = 1 << 14  # matrices held as Python objects at one time


def _ask(question: Callable[[Any], Any], matrices: Array, rows: int) -> Iterator[list[Any]]:
    """Nauty's answers, a chunk at a time. Rows are the first vertices, and the first colour."""
    graph = pynauty.Graph(rows + matrices.shape[1], vertex_coloring=[set(range(rows))])
    members = np.empty(1 << rows, object)
    members[:] = [[row for row in range(rows) if mask >> row & 1] for mask in range(1 << rows)]
    connect, columns = graph.adjacency_dict.update, range(rows, rows + matrices.shape[1])
    for start in range(0, len(matrices), CHUNK):
        answers = []
        for neighbours in members[matrices[start : start + CHUNK]].tolist():
            connect(zip(columns, neighbours))
            answers.append(question(graph))
        yield answers


def fingerprints(matrices: Array, rows: int) -> Array:
    """Matrices with different fingerprints are not isomorphic."""
    return orders_and_fingerprints(matrices, rows)[1]


def canonical_forms(matrices: Array, rows: int) -> tuple[Array, Array]:
    """Each matrix relabelled so that isomorphic ones are equal, and for each new row its old number."""
    chunks = [np.array(labels, np.int16) for labels in _ask(pynauty.canon_label, matrices, rows)]
    labels = np.concatenate([np.empty((0, rows + matrices.shape[1]), np.int16), *chunks])
    old_rows, supports = labels[:, :rows], matrices.astype(np.int16)
    forms = np.zeros_like(supports)
    for row in range(rows):
        forms |= (supports >> old_rows[:, row, None] & 1) << row
    return np.sort(forms, axis=1), old_rows
