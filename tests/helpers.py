"""Running the command, and rewriting its files."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

from nashcore_cli.store.manifest import MANIFEST, Entry, read_manifest, shard_name
from nashcore_cli.store.parquet import decode, encode
from nashcore_cli.store.tables import FIELDS, Column, Table

ROOT = Path(__file__).parent.parent
CERTIFICATES = ROOT / "certificates"
COMMAND = [sys.executable, "-m", "nashcore_cli"]


def nashcore(*arguments, env=None, **options):
    """Run the command in a process of its own. No run may end in a traceback."""
    environment = {**os.environ, **(env or {})}
    result = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        text=True,
        env=environment,
        timeout=900,
        **options,
    )
    assert "Traceback" not in result.stderr, result.stderr
    return result


def nashcore_json(*arguments, **options):
    result = nashcore(*arguments, "--json", **options)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def make_table(stage, rows, records):
    columns = {}
    for place, (name, declared) in enumerate(FIELDS[stage].items()):
        entries = [record[place] for record in records]
        if declared.startswith("list"):
            values = np.array([value for entry in entries for value in entry], np.int64)
            columns[name] = Column(values, np.array([len(entry) for entry in entries], int))
        else:
            columns[name] = Column(np.array(entries, object if declared == "string" else np.int64))
    return Table.join(stage, rows, [columns])


def read_records(folder, index, stage="certificates"):
    return list(decode((folder / shard_name(index)).read_bytes(), "", stage).records())


def rewrite_shard(folder, index, records, stage="certificates", repair=True):
    """Replace a shard's records and, unless told not to, make the manifest agree with them."""
    manifest = read_manifest(folder, stage)
    table = make_table(stage, manifest.plan.rows, records)
    (folder / shard_name(index)).write_bytes(encode(table))
    if repair:
        manifest.entries[index] = Entry(len(table), table.digest())
        (folder / MANIFEST).write_bytes(manifest.encode())


def relabel(mask, order):
    """Move bit k to place order[k]."""
    return sum(1 << place for k, place in enumerate(order) if mask >> k & 1)


def found(folder, pattern):
    """The files that match. A pattern that has gone stale fails, and does not pass on nothing."""
    files = sorted(folder.glob(pattern))
    assert files, f"no file in {folder} matches {pattern}"
    return files
