"""`check` runs the extracted checker on all parts; `export` writes the answers as a Coq file."""

import hashlib
import os
import subprocess
import sys
import time
from argparse import ArgumentParser, Namespace
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from pathlib import Path
from queue import SimpleQueue
from tempfile import TemporaryDirectory

from exporter.conversation import Conversation, missing_parts
from exporter.messages import coq_list
from exporter.records import Records
from nashcore_cli.errors import BadInput, NashcoreError
from nashcore_cli.store.files import read_file

SECONDS_BETWEEN_REPORTS = 10
HEADER = """(* Written by the exporter: for each number of voters, the answers to all questions. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect.
From Nashcore Require Import Vectors Answers.
"""


def receipts_folder(receipts: Path, certificates: Path) -> Path:
    """Other certificates get another folder, so that they are checked afresh."""
    digest = hashlib.sha256()
    for path in sorted(certificates.glob("rows-*/shard-*.parquet")):
        digest.update(path.parent.name.encode() + read_file(path))
    folder = receipts / digest.hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def check_parts(options: Namespace, rows: int, receipts: Path) -> None:
    """Check the parts without a receipt. Each thread borrows one of the running checkers."""
    parts = missing_parts(options.checker, rows, receipts)
    if not parts:
        return
    print(f"{rows} voters: {len(parts):,} parts to check", flush=True)
    records, jobs = Records(options.certificates, rows), min(options.jobs, len(parts))
    idle: SimpleQueue[Conversation] = SimpleQueue()

    def check_part(part: int) -> int:
        conversation = idle.get()
        try:
            return len(conversation.check(records, part))
        finally:
            idle.put(conversation)

    with ExitStack() as stack:
        pool = ThreadPoolExecutor(jobs)
        stack.callback(pool.shutdown, cancel_futures=True)
        for _ in range(jobs):
            idle.put(stack.enter_context(closing(Conversation(options.checker, rows, receipts))))
        started = reported = time.monotonic()
        regions = 0
        for done, future in enumerate(as_completed([pool.submit(check_part, part) for part in parts]), 1):
            regions += future.result()
            if done == len(parts) or time.monotonic() - reported >= SECONDS_BETWEEN_REPORTS:
                reported = time.monotonic()
                progress = f"{done:,} of {len(parts):,} parts, {regions:,} regions answered"
                print(f"{rows} voters: {progress}, {reported - started:.0f} s", flush=True)


def check(options: Namespace) -> int:
    """The verdict is the checker's own."""
    receipts = receipts_folder(options.receipts, options.certificates)
    for rows in range(options.voters + 1):
        check_parts(options, rows, receipts)
    return subprocess.call([options.checker, "verdict", str(options.voters), receipts])


def export(options: Namespace) -> int:
    lists = []
    for rows in range(options.voters + 1):
        records = Records(options.certificates, rows)
        with (
            TemporaryDirectory() as name,
            closing(Conversation(options.checker, rows, Path(name))) as checker,
        ):
            parts = missing_parts(options.checker, rows, Path(name))
            lists.append(coq_list(f"\n  {a.term()}" for part in parts for a in checker.check(records, part)))
    options.output.write_text(f"{HEADER}\nDefinition exported : seq (seq answer) := {coq_list(lists)}.\n")
    return 0


def main() -> int:
    parser = ArgumentParser(prog="python -m exporter", description=__doc__)
    parser.add_argument("--checker", type=Path, required=True)
    parser.add_argument("--certificates", type=Path, required=True)
    parser.add_argument("--voters", type=int, required=True, choices=range(10))
    commands = parser.add_subparsers(required=True)
    checking, exporting = commands.add_parser("check"), commands.add_parser("export")
    checking.add_argument("--receipts", type=Path, required=True)
    checking.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    checking.set_defaults(run=check)
    exporting.add_argument("--output", type=Path, required=True)
    exporting.set_defaults(run=export, jobs=1)
    options = parser.parse_args()
    try:
        if options.jobs < 1:
            raise BadInput("the number of jobs must be at least 1")
        if not options.certificates.is_dir():
            raise BadInput(f"{options.certificates}: no such folder")
        return int(options.run(options))
    except NashcoreError as error:
        print(error, file=sys.stderr)
        return error.exit_code
    except KeyboardInterrupt:
        print("Stopped. The same command resumes.", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main())
