"""A run's folder, held by one coordinator at a time."""

import time
from contextlib import suppress
from pathlib import Path

from nashcore_cli.errors import BadInput, NashcoreError, NoVerdict
from nashcore_cli.jobs.locks import locked as locked  # it was released under this module's name
from nashcore_cli.jobs.progress import Progress
from nashcore_cli.store.files import TEMPORARY_SUFFIX, write_file
from nashcore_cli.store.manifest import MANIFEST, Entry, Manifest, read_manifest, shard_name, stage_folder
from nashcore_cli.store.plan import Plan
from nashcore_cli.store.shards import StoredShard

FAILURES = "failures.txt"


class StageFolder:
    """One stage's shards. A shard counts once the manifest lists it; files beyond that are made again."""

    def __init__(self, directory: Path, stage: str, plan: Plan) -> None:
        self.path = stage_folder(directory, stage, plan.rows)
        self.manifest = Manifest(stage, plan)
        self._changed, self._next_save = False, 0.0
        if (self.path / MANIFEST).exists():
            self.manifest = read_manifest(self.path, stage)
        if (found := self.manifest.plan) != plan:
            how = found.options if found.options != plan.options else "another plan of shards"
            raise BadInput(f"{self.path}: made with {how}, not {plan.options}; choose another --dir")

    def stored(self, index: int, progress: Progress) -> StoredShard | None:
        if index in self.manifest.entries:
            try:
                return StoredShard.read(self.path, self.manifest, index)
            except NashcoreError as error:
                progress.note(f"{error}; making it again")
        return None

    def add(self, index: int, data: bytes, entry: Entry) -> None:
        if not (self.path / MANIFEST).exists():
            self._changed = True
            self.save()  # the plan goes first, so that no shard is ever there without it
        if data:
            write_file(self.path / shard_name(index), data)
        self.manifest.entries[index] = entry
        self._changed = True
        if time.monotonic() >= self._next_save:
            self.save()

    def save(self) -> None:
        """Write the manifest. A long one is written less often, to keep its cost near 2% of the time."""
        if not self._changed:
            return
        start = time.monotonic()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise NoVerdict(f"{self.path}: cannot be written: {error.strerror}") from None
        if failures := self.manifest.failures():
            lines = ["# rows | columns | kappa | floor | verdict", *failures]
            write_file(self.path / FAILURES, "".join(f"{line}\n" for line in lines).encode())
        else:
            (self.path / FAILURES).unlink(missing_ok=True)
        write_file(self.path / MANIFEST, self.manifest.encode())
        self._changed, self._next_save = False, start + 50 * (time.monotonic() - start)

    def sweep(self) -> None:
        """Remove what a killed run left half written."""
        for leftover in self.path.glob(f".*{TEMPORARY_SUFFIX}"):
            with suppress(OSError):
                leftover.unlink()
