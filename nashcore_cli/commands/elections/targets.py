"""The files that the election commands write: refused before the work if need be, and saved after it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import click

from nashcore_cli.commands.output import json_text
from nashcore_cli.errors import BadInput, NashcoreError, NoVerdict
from nashcore_cli.text import printable

ELECTION_ENDINGS = (
    ".pb",
    ".cat",
    ".soc",
    ".soi",
    ".toc",
    ".toi",
    ".blt",
    ".yaml",
    ".yml",
    ".xlsx",
    ".xls",
    ".ods",
    ".abif",
    ".cvotes",
)
OUTPUT_STARTS = (b"{", b"<!doctype html>", b"file,exit_code,")


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))  # `Path.resolve` raises for a loop of links


def _identity(path: Path) -> object:
    try:
        found = path.stat()
    except OSError:
        return _real(path)
    return found.st_dev, found.st_ino


def _is_election(target: Path, sources: Sequence[Path]) -> bool:
    """`--summary *.csv` makes the first election the target, so it is no input of the run."""
    alike = len(sources) > 1 and all((s.parent, s.suffix) == (target.parent, target.suffix) for s in sources)
    if not (alike or target.suffix.lower() in ELECTION_ENDINGS) or not target.is_file():
        return False
    with target.open("rb") as file:
        start = file.read(99)
    return bool(start) and not start.startswith(OUTPUT_STARTS)


def check_all(sources: Sequence[Path], targets: Sequence[Path | None], *others: str | None) -> None:
    """Refuse a place that cannot be written, that is another file of the run, or that holds an election."""
    taken = {_identity(path): path for path in (*sources, *map(Path, filter(None, others)))}
    for target in filter(None, targets):
        real = _real(target)
        try:
            if not real.parent.is_dir() or (os.path.lexists(real) and not real.is_file()):
                raise BadInput(f"{target}: cannot be written: it is not a file in an existing folder")
            if other := taken.get(_identity(target)):
                raise BadInput(f"{target}: this would overwrite {other}")
            if _is_election(target, sources):
                raise BadInput(f"{target}: this would overwrite what seems an election; name another file")
            TemporaryFile(dir=real.parent).close()
            with suppress(
                FileNotFoundError
            ):  # any other error, as for a name that is too long, would come again
                if not real.stat().st_mode & 0o222:
                    raise BadInput(f"{target}: cannot be written: the file is read-only")
        except OSError as error:
            raise NoVerdict(f"{target}: cannot be written: {error.strerror}") from None
        taken[_identity(target)] = target


def check_targets(
    source: Path, *targets: Path | None, weights: str | None = None, projects: str | None = None
) -> None:
    check_all([source], targets, weights, projects)


def beside(target: Path) -> Path:
    """Return a free name like result.partial.json, or result.partial-2.json."""
    marks = (f".partial-{number}" if number > 1 else ".partial" for number in count(1))
    return next(path for mark in marks if not os.path.lexists(path := target.with_stem(target.stem + mark)))


def aside(target: Path | None) -> Path | None:
    """Return the place for the output of a run that did not succeed. It never replaces a file."""
    if target is None or not os.path.lexists(target):
        return target
    free = beside(target)
    _tell(f"{target} stays as it was; the output of this run is in {free}")
    return free


def _tell(message: str) -> None:
    click.echo(f"note: {printable(message)}", err=True)


@contextmanager
def untouched(*targets: Path | None) -> Iterator[None]:
    """If the work fails, say that the earlier files are not from this run."""
    try:
        yield
    except (NashcoreError, KeyboardInterrupt):
        if earlier := [str(target) for target in targets if target and os.path.lexists(target)]:
            _tell(f"this run has no output, so nothing is written to {' or '.join(earlier)}")
        raise


def save(path: Path | None, content: str | dict[str, Any]) -> None:
    from nashcore_cli.store.files import write_file

    if path is not None:
        text = content if isinstance(content, str) else json_text(content) + "\n"
        write_file(_real(path), text.encode(errors="replace"))


def save_all(*files: tuple[Path | None, str | dict[str, Any]]) -> NoVerdict | None:
    """A failure is returned, so that the result is still printed."""
    failure = None
    for path, content in files:
        try:
            save(path, content)
        except NoVerdict as error:
            failure = failure or error
    return failure
