"""Printing: results on standard output, progress and notes on standard error."""

import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any

import click

from nashcore_cli.errors import BadInput, NashcoreError
from nashcore_cli.jobs.progress import SILENT, Item, Progress
from nashcore_cli.phrases import for_shell
from nashcore_cli.text import printable as printable
from nashcore_cli.text import table as table

LONG = 1000  # entries of a list


def json_text(document: dict[str, Any]) -> str:
    """Write a document with indents. A very long list has one line for each entry, which is many times
    faster.
    """
    long = [key for key, value in document.items() if isinstance(value, list) and len(value) > LONG]
    if not long:
        return json.dumps(document, indent=1)
    entries = (
        f" {json.dumps(key)}: [\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
        if key in long
        else json.dumps({key: value}, indent=1)[2:-2]
        for key, value in document.items()
    )
    return "{\n" + ",\n".join(entries) + "\n}"


def complaint(error: NashcoreError) -> str:
    """Word an error for the terminal. The readings of a refused file follow on lines of their own."""
    if not (isinstance(error, BadInput) and error.readings):
        return f"nashcore: {printable(error.for_shell)}"
    lines = [
        f"nashcore: {for_shell(error.cause)}",
        "These readings were tried, the likeliest first:",
    ]
    for reading in error.readings:
        lines += [f"  {reading.for_shell}", f"      {reading.summary}"]
    lines.append("If one of them agrees with what you know of the vote, add its options to your command.")
    return "\n".join(map(printable, lines))


def finish(document: dict[str, Any], text: str, as_json: bool, error: NashcoreError | None = None) -> None:
    """Print a result. With an error, also print that, and end with its exit code."""
    if error is not None:
        document = {**document, "error": error.for_shell, "exit_code": error.exit_code}
    click.echo(json_text(document) if as_json else text)
    if error is not None:
        click.echo(complaint(error), err=True)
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
