"""nauty decides what colour refinement left open: which column is canonical, and which children repeat."""

import numpy as np
import pynauty

from nashcore_cli.jit import Array


def settle_ties(children: Array, ties: Array, rows: int) -> Array:
    """Which children to keep. `ties` is 0 for a sure child, else the mask of its top-coloured columns."""
    keep = ties == 0
    columns = children.shape[1]
    graph = pynauty.Graph(columns + rows, vertex_coloring=[set(range(columns))])
    seen = set()
    for index in np.flatnonzero(ties):
        for column, support in enumerate(children[index].tolist()):
            graph.adjacency_dict[column] = [columns + i for i in range(rows) if support >> i & 1]
        # canon_label lists the old vertices in their new order.
        canonical = next(v for v in pynauty.canon_label(graph) if v < columns and ties[index] >> v & 1)
        orbits = pynauty.autgrp(graph)[3]
        if orbits[canonical] == orbits[columns - 1]:
            certificate = pynauty.certificate(graph)
            keep[index] = certificate not in seen
            seen.add(certificate)
    return np.asarray(keep)
