"""Every region has a certificate, by counting.

The checker shows that each record is a region with a valid certificate, that no two matrices of the records
are isomorphic, and that no region of one comes twice. So for given columns and budget there are at most as
many records as there are regions, and as many only if none is left out. The audit gives that number, and
never sees the certificates. Labels of rows and columns play no part in either count.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from nashcore_cli.audit.count import Count, count_regions
from nashcore_cli.audit.run import AUDIT_KERNELS
from nashcore_cli.check.census import Line, check_counts
from nashcore_cli.check.folder import check_folder, whole_manifest
from nashcore_cli.check.shard import Tally
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict
from nashcore_cli.jobs.compiling import compile_missing
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.jobs.progress import SILENT, Progress
from nashcore_cli.run.replay import certificate_folders, spread
from nashcore_cli.run.stages import COMMANDS, run_stages
from nashcore_cli.run.warm import search_kernels
from nashcore_cli.store import MAX_ROWS, MIN_COLUMNS, MIN_ROWS
from nashcore_cli.store.manifest import stage_folder
from nashcore_cli.store.plan import Plan
from nashcore_cli.store.shards import StoredShard

COMPILING = "Compiling the kernels. This takes under a minute, on the first run only."


class Settled(NamedTuple):
    """Both facts hold for this number of rows."""

    rows: int
    folder: Path  # of the certificates
    digest: str | None
    census: list[Line]
    audit: Count


def _with_cases(
    check: Callable[[Any], tuple[int, Tally]], task: tuple[int, StoredShard, range]
) -> tuple[int, Tally, Counter[tuple[int, int]]]:
    """Have a shard checked, all columns of it, and then count its records by columns and budget."""
    index, tally = check(task)
    table = task[1].table()
    return index, tally, Counter(zip(table.widths().tolist(), table.columns["kappa"].values.tolist()))


def _check(
    folder: Path, rows: int, pool: Pool, progress: Progress
) -> tuple[list[Line], Counter[tuple[int, int]], str | None]:
    """The checker's census, its records by columns and budget, and their digest."""
    columns, records = range(MIN_COLUMNS, rows + 1), Counter[tuple[int, int]]()
    manifest = whole_manifest(folder, rows, columns)

    def mapper(function: Callable[[Any], Any], tasks: Iterable[Any]) -> Iterator[Any]:
        for index, tally, cases in spread(pool, progress, manifest, partial(_with_cases, function), tasks):
            records.update(cases)
            yield index, tally

    return check_folder(folder, rows, columns, mapper), records, manifest.digest()


def check_tie(records: Counter[tuple[int, int]], regions: Counter[tuple[int, int]], place: object) -> None:
    for columns, budget in sorted(records.keys() | regions.keys()):
        found, due = records[columns, budget], regions[columns, budget]
        if found != due:
            fault = "a region has no certificate" if found < due else "the audit has missed a region"
            raise FalseClaim(
                f"{place}: {fault}: with {columns} columns and budget {budget} there are {found:,}"
                f" certificates, and the audit counts {due:,} regions"
            )


def _given_folders(certificates: Path, wanted: range) -> dict[int, Path]:
    """Refuses at once what could give no verdict."""
    if certificates.is_file():
        raise NoVerdict(f"{certificates}: one file cannot show the theorem; give a folder of folders rows-N")
    folders = certificate_folders(certificates)
    for rows in wanted:
        if rows not in folders:
            raise NoVerdict(f"{certificates}: rows-{rows} is missing, and {wanted[-1]} voters need it")
        whole_manifest(folders[rows], rows, range(MIN_COLUMNS, rows + 1))
    return folders


def establish(
    voters: int,
    directory: Path,
    pool: Pool,
    certificates: Path | None = None,
    resume: bool = True,
    progress: Progress = SILENT,
) -> Iterator[Settled]:
    """Establish the theorem for so many voters, as `nashcore theorem` does.

    This yields each number of rows once it is settled, with its `rows`, `census` and `digest`, and raises an
    error if one fails. The theorem holds only once the iterator has ended. The search writes to `directory`,
    and only proposes. It makes the certificates, unless a folder of `certificates` is given.
    """
    if not MIN_ROWS <= voters <= MAX_ROWS:
        raise BadInput(f"the number of voters must be {MIN_ROWS} to {MAX_ROWS}, not {voters}")
    wanted = range(MIN_ROWS, voters + 1)
    given = None if certificates is None else _given_folders(certificates, wanted)
    command = "search" if given is None else "enumerate"
    # The audit's kernels come first, so a worker compiles them before it has run any of the search.
    compile_missing([*AUDIT_KERNELS, *search_kernels(COMMANDS[command])], pool, progress, COMPILING)
    for rows in wanted:
        run_stages(command, Plan.of(rows), directory, pool, progress)
    pool.renew()
    for rows in wanted:
        folder = stage_folder(directory, "certificates", rows) if given is None else given[rows]
        census, records, digest = _check(folder, rows, pool, progress)
        count = count_regions(directory, rows, pool, resume, progress)
        check_tie(records, count.regions, folder)
        for place, line in enumerate(census):
            matrices = count.matrices[line.columns]
            census[place] = line._replace(matrices=matrices, cases=matrices * (line.columns - 3))
            check_counts(census[place]._replace(fixed=None, adaptive=None), folder)  # that split is free
        yield Settled(rows, folder, digest, census, count)
