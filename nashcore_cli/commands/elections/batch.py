"""`elect` and `check` on many files: a row each, from worker processes."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import as_completed
from functools import partial
from pathlib import Path
from typing import Any

import click

from nashcore_cli.commands import output
from nashcore_cli.commands.elections import shared, targets
from nashcore_cli.errors import RESUMES, BadInput, FalseClaim, NashcoreError, NoVerdict

Row = dict[str, Any]
Work = Callable[[Path], tuple[Any, Any]]  # a file's result, after the notes on it
CODES = {"core": 0, "blocked": 1, "unknown": 3}


def _failed(file: Path, error: Exception) -> Row:
    code = error.exit_code if isinstance(error, NashcoreError) else NoVerdict.exit_code
    said = error.for_shell if isinstance(error, NashcoreError) else str(error)
    said = said.removesuffix(f"; {RESUMES}")  # true of a proof, but not of an election
    row: Row = {"file": str(file), "exit_code": code, "verdict": "error", "error": said}
    if isinstance(error, BadInput) and error.readings:
        row["readings"] = [reading.to_json() for reading in error.readings]
    return row


def _row(work: Work, file: Path) -> Row:
    from nashcore_cli.elections.output.spreadsheet import row

    try:
        _, result = work(file)
    except NashcoreError as error:
        return _failed(file, error)
    return {"file": str(file), "exit_code": CODES[result.verdict], **row(result)}


def _rows(work: Work, files: Sequence[Path], jobs: int | None) -> Iterator[tuple[int, Row]]:
    """A worker that dies takes other files with it, so each of those gets a new worker of its own."""
    from nashcore_cli.jobs.pool import Pool

    task, lost = partial(_row, work), []
    with Pool(jobs) as pool:
        running = {pool.submit(task, file): place for place, file in enumerate(files)}
        for future in as_completed(running):
            if future.exception():
                lost.append(running[future])
            else:
                yield running[future], future.result()
    for place in sorted(lost):
        with Pool(1) as pool:
            try:
                yield place, pool.submit(task, files[place]).result()
            except (NashcoreError, RuntimeError) as error:
                yield place, _failed(files[place], error)


def _progress(row: Row) -> str:
    said: str = row.get("error") or row["verdict"]
    return said if said.startswith(f"{row['file']}:") else f"{row['file']}: {said}"


def _worst(codes: list[int]) -> NashcoreError | None:
    for kind, what in ((NoVerdict, "undecided"), (BadInput, "refused"), (FalseClaim, "blocked")):
        if count := codes.count(kind.exit_code):
            return kind(f"{what}: {count} of {len(codes)} files")
    return None


def is_batch(files: Sequence[Path], summary: Path | None, *single: Path | None) -> bool:
    batch = len(files) > 1 or summary is not None
    if batch and any(single):
        raise click.UsageError("--out and --report go with one file, and without --summary")
    return batch


def run(
    work: Work,
    files: Sequence[Path],
    summary: Path | None,
    how: dict[str, Any],
    jobs: int | None,
    quiet: bool,
    as_json: bool,
) -> None:
    """Ends with the highest exit code of any file."""
    from nashcore_cli.elections.output.spreadsheet import COLUMNS, to_csv
    from nashcore_cli.elections.output.wording import MEANING

    targets.check_all(files, [summary], how["weights"], how["projects"])
    rows, done = [_failed(file, NoVerdict("interrupted")) for file in files], 0
    try:
        for done, (place, row) in enumerate(_rows(work, files, jobs), 1):
            rows[place] = row
            if not quiet:
                click.echo(output.printable(f"[{done}/{len(files)}] {_progress(row)}"), err=True)
    except KeyboardInterrupt:
        if done and summary:  # neither the finished rows nor an earlier summary are lost
            partial_summary = targets.beside(summary)
            targets.save(partial_summary, to_csv(rows))
            shared.note(f"the finished rows are in {partial_summary}", quiet=False)
        raise
    rows = [dict.fromkeys(COLUMNS) | row for row in rows]
    if any(row["exit_code"] > FalseClaim.exit_code for row in rows):
        summary = targets.aside(summary)
    failure = targets.save_all((summary, to_csv(rows)))
    keys = "verdict", "proof", "file", "error"
    text = output.table([keys, *([row[key] or "" for key in keys] for row in rows)], range(len(keys)))
    for utility in {row["utility"] for row in rows} - {None}:
        text += "\n\n" + (MEANING if utility in MEANING else f"Utility is {utility} that are funded.")
    output.finish({"files": rows}, text, as_json, failure or _worst([row["exit_code"] for row in rows]))
