"""Saved progress, in DIR/audit/rows-N/, or for the theorem in DIR/theorem/rows-N/.

Only what passed is saved. A file is used again only for the same content of the shards, the same question and
the same source of this package; its checksum covers all three. Any other file is ignored, and its work
redone. The checksum guards against accidents, not against forgery.
"""

import hashlib
import json
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from nashcore_cli.audit.shard import Findings, Outcome, Scope
from nashcore_cli.cache import kernel_folder
from nashcore_cli.errors import NashcoreError, NoVerdict
from nashcore_cli.jit import Array
from nashcore_cli.store.files import TEMPORARY_SUFFIX, read_file, write_file
from nashcore_cli.store.manifest import Manifest, stage_folder

CHECKSUM_BYTES = 64


@cache
def _program() -> str:
    package = Path(__file__).parent
    content = b"".join(source.read_bytes() for source in sorted((package.parent / "store").glob("[!.]*.py")))
    return f"{kernel_folder(package).name} {hashlib.sha256(content).hexdigest()}"


class Saved:
    """The caller holds the folder's lock."""

    def __init__(
        self, directory: Path, scope: Scope, manifests: dict[str, Manifest], name: str = "audit"
    ) -> None:
        self.path, self.scope, self.manifests = stage_folder(directory, name, scope.rows), scope, manifests
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise NoVerdict(f"{self.path}: cannot be written: {error.strerror}") from None
        for leftover in self.path.glob(f".*{TEMPORARY_SUFFIX}"):
            with suppress(OSError):
                leftover.unlink()

    def _file(self, part: str, shard: int) -> Path:
        """A sample does not overwrite a full scan, and neither does an audit of other columns."""
        columns = self.scope.columns if part == "regions" else self.scope.listed
        name = "sample" if part == "regions" and self.scope.seed is not None else part
        return self.path / f"{name}-{columns[0]}-{columns[-1]}-{shard:05d}"

    def _checksum(self, part: str, shard: int, content: bytes) -> bytes:
        matrices = self.manifests["matrices"].entries[shard].sha256
        key: list[object] = [_program(), self.path.parent.name, part, shard, matrices]
        key += (
            [self.scope, self.manifests[part].entries[shard].sha256]
            if part == "regions"
            else [self.scope.listed]
        )
        return hashlib.sha256(repr(key).encode() + content).hexdigest().encode()

    def _read(self, part: str, shard: int) -> bytes | None:
        try:
            data = read_file(self._file(part, shard))
        except NashcoreError:
            return None
        content = data[CHECKSUM_BYTES:]
        return content if data[:CHECKSUM_BYTES] == self._checksum(part, shard, content) else None

    def _write(self, part: str, shard: int, content: bytes) -> None:
        write_file(self._file(part, shard), self._checksum(part, shard, content) + content)

    def findings(self, shard: int) -> dict[str, Findings]:
        parts: list[str] = [part for part in ("matrices", "regions") if part in self.manifests]
        found = {part: json.loads(data) for part in parts if (data := self._read(part, shard))}
        if self._read("classes", shard) is None:
            found.pop("matrices", None)
        return found

    def add(self, outcome: Outcome) -> None:
        if "matrices" in outcome.fresh:
            self._write("classes", outcome.shard, outcome.fingerprints.astype("<u8").tobytes())
        for part in outcome.fresh:
            self._write(part, outcome.shard, json.dumps(outcome.findings[part]).encode())

    def fingerprints(self, shard: int) -> Array:
        """Of a shard whose findings were read or added under this lock."""
        return np.asarray(np.memmap(self._file("classes", shard), np.uint8, "r")[CHECKSUM_BYTES:].view("<u8"))
