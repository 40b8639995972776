"""Printing: results on standard output, progress and notes on standard error."""

import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any

import click

from nashcore_cli.errors import NashcoreError
from nashcore_cli.jobs.progress import SILENT, Item, Progress
from nashcore_cli.text import printable as printable
from nashcore_cli.text import table as table


def finish(document: dict[str, Any], text: str, as_json: bool, error: NashcoreError | None = None) -> None:
    """Print a result. With an error, also print that, and end with its exit code."""
    if error is not None:
        document = {**document, "error": error.for_shell, "exit_code": error.exit_code}
    click.echo(json.dumps(document, indent=1) if as_json else text)
    if error is not None:
        click.echo(f"nashcore: {printable(error.for_shell)}", err=True)
        raise click.exceptions.Exit(error.exit_code)


class ConsoleProgress(Progress):
    """Bars appear on a terminal only."""

    def note(self, message: str) -> None:
        from tqdm import tqdm

        tqdm.write(printable(message), file=sys.stderr)

    def track(self, items: Iterable[Item], total: int, label: str) -> Iterator[Item]:
        from tqdm import tqdm

        with tqdm(
            items, desc=label, total=total, unit="shard", disable=None, leave=False, smoothing=0
        ) as bar:
            yield from bar


def progress(quiet: bool) -> Progress:
    return SILENT if quiet else ConsoleProgress()
