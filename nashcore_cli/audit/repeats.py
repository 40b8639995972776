"""No two matrices of a run are isomorphic."""

from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from nashcore_cli.audit.classes import canonical_forms, fingerprints
from nashcore_cli.audit.records import matrix_blocks
from nashcore_cli.audit.survey import matrix_name
from nashcore_cli.errors import FalseClaim
from nashcore_cli.jit import Array
from nashcore_cli.store.shards import StoredShard

IN_MEMORY = 1 << 24  # fingerprints compared at one time


def shared_fingerprints(read: Callable[[int], Array], shards: Iterable[int], total: int) -> Iterator[int]:
    """The values that occur twice among the shards' sorted fingerprints, one range of values at a time."""
    shards, passes = list(shards), total // IN_MEMORY + 1
    for part in range(passes):
        low, high = np.uint64((part << 64) // passes), np.uint64((part + 1 << 64) // passes - 1)
        pieces = []
        for values in map(read, shards):
            pieces.append(np.array(values[values.searchsorted(low) : values.searchsorted(high, "right")]))
        merged = np.concatenate(pieces)
        merged.sort()
        yield from np.unique(merged[1:][merged[1:] == merged[:-1]]).tolist()


def check_suspects(fingerprint: int, shards: Mapping[int, StoredShard], columns: range) -> None:
    """Compare the canonical forms of the matrices with this fingerprint, which may be shared by chance."""
    seen: dict[bytes, str] = {}
    for index, shard in shards.items():
        for block in matrix_blocks(shard, columns).values():
            suspects = block[fingerprints(block, shard.plan.rows) == np.uint64(fingerprint)]
            for supports, form in zip(suspects, canonical_forms(suspects, shard.plan.rows)[0]):
                name = matrix_name(supports)
                if form.tobytes() in seen:
                    raise FalseClaim(
                        f"{shard.name}: the matrix {name} is isomorphic to {seen[form.tobytes()]}"
                    )
                seen[form.tobytes()] = f"{name} in shard {index}"
