"""A shard on its way from a folder to a worker, with what its manifest says of it."""

from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from nashcore_cli.errors import FalseClaim
from nashcore_cli.store.files import read_file
from nashcore_cli.store.manifest import Entry, Manifest, shard_name
from nashcore_cli.store.parquet import decode
from nashcore_cli.store.plan import Plan
from nashcore_cli.store.tables import Table


class StoredShard(NamedTuple):
    name: str
    data: bytes
    stage: str
    plan: Plan
    entry: Entry

    @classmethod
    def read(cls, folder: Path, manifest: Manifest, index: int) -> Self:
        path = folder / shard_name(index)
        return cls(str(path), read_file(path), manifest.stage, manifest.plan, manifest.entries[index])

    def table(self) -> Table:
        """The content, if it is what the manifest lists."""
        table = decode(self.data, self.name, self.stage)
        if table.rows != self.plan.rows:
            raise FalseClaim(f"{self.name}: it has {table.rows} rows, and the manifest says {self.plan.rows}")
        if len(table) != self.entry.records:
            raise FalseClaim(
                f"{self.name}: it has {len(table)} records, and the manifest says {self.entry.records}"
            )
        if table.digest() != self.entry.sha256:
            raise FalseClaim(f"{self.name}: altered: its content does not have the digest in the manifest")
        if not set(np.flatnonzero(np.bincount(table.widths())).tolist()) <= set(self.plan.columns):
            raise FalseClaim(f"{self.name}: it has a matrix with a number of columns outside the manifest's")
        return table
