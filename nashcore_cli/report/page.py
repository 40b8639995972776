"""The page of a proof run: one file of HTML, without scripts or links to anything."""

import platform
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from nashcore_cli import __version__
from nashcore_cli.check.census import Line
from nashcore_cli.check.certificate import Record
from nashcore_cli.errors import FalseClaim, NashcoreError
from nashcore_cli.explain.question import Question
from nashcore_cli.notation import digits
from nashcore_cli.report import census, drawing
from nashcore_cli.report.html import Content, Markup, details, document, table, tag
from nashcore_cli.report.survey import Findings, Sampling, Survey
from nashcore_cli.store import MIN_COLUMNS, MIN_ROWS
from nashcore_cli.store.expected import expected, expected_counts
from nashcore_cli.text import printable

TITLE = "nashcore proof report"
THEOREM_ROWS = 8
TERMS = (
    ("matrices", "which of n voters (rows) approve which of d fractional candidates (columns), up to order"),
    ("cases", "matrices with a budget κ, the seats left for these candidates, from 2 to d − 2"),
    ("feasible", "regions: a case with a floor h of utilities that fractions reach but no committee does"),
    ("unresolved", "regions that are not tight; a tight one has a usable voter with no surplus anywhere"),
    ("fixed", "unresolved regions where one committee is in the core throughout"),
    ("adaptive", "unresolved regions certified by several committees, of which one is in the core each time"),
)


def versions() -> dict[str, str]:
    """Of the software that ran the replay."""
    found = {"nashcore": __version__, platform.python_implementation(): platform.python_version()}
    for package in ("python-flint", "pynauty", "pyarrow", "numpy"):
        try:
            found[package] = version(package)
        except PackageNotFoundError:
            found[package] = "unknown"
    return found | {"platform": f"{platform.system()} {platform.machine()}"}


def _heading(path: Path) -> Content:
    subject = ", as evidence for the computer proof in Goel, Jiang and Zhou, "
    cited = tag("i", "Nash Core in Multiwinner Election")
    return tag("h1", TITLE), tag("p", "The folder ", tag("code", printable(str(path))), subject, cited, ".")


def left_out(lines: Sequence[Line]) -> list[str]:
    """The sizes of matrix that the theorem needs and that this census lacks."""
    covered, parts = {line[:2] for line in lines}, []
    for n in range(MIN_ROWS, THEOREM_ROWS + 1):
        widths = range(MIN_COLUMNS, n + 1)
        if absent := [str(d) for d in widths if (n, d) not in covered]:
            parts.append(f"{n} (columns {', '.join(absent)})" if len(absent) < len(widths) else str(n))
    return parts


def _verdict(lines: Sequence[Line], established: str, not_established: str) -> Content:
    heading = "Certificates verified" if any(line.feasible for line in lines) else "No certificate to verify"
    scope = (
        f" the theorem says that every approval election with at most {THEOREM_ROWS} voters has a committee "
        f"in the core. The paper computes {THEOREM_ROWS} rows, one for each voter, and cites another proof "
        f"in place of rows {MIN_ROWS} to {THEOREM_ROWS - 1}. This page "
    )
    if absent := left_out(lines):
        heading += ", for part of the theorem"
        scope += f"leaves out rows {', '.join(absent)}."
    else:
        scope += f"covers rows {MIN_ROWS} to {THEOREM_ROWS}, with every number of columns."
    assumed = (
        " the paper's hand proofs, which reduce the existence of a core committee to these regions, and that "
        "the checker and the software below it are right."
    )
    return tag(
        "div",
        tag("h2", heading),
        tag("p", tag("b", "Established"), f" by an exact replay, made for this page: {established}."),
        tag("p", tag("b", "Not established:"), f" {not_established}."),
        tag("p", tag("b", "Scope:"), scope),
        tag("p", tag("b", "Assumed:"), assumed),
        style="verdict",
    )


def _beside(counts: Sequence[int | None], known: Sequence[int | None]) -> list[Content]:
    return [
        ("–" if count is None else f"{count:,}", tag("small", "" if other is None else f"{other:,}"))
        for count, other in zip(counts, known)
    ]


def _census(survey: Survey) -> Iterator[Content]:
    yield tag("h2", "Census")
    yield tag(
        "p",
        "Under each count of this run stands the known one, in grey: the paper's census, or else nashcore's "
        "reference run. A dash is a count that was not established: certificates do not show "
        "matrices and cases. Where those appear, they were counted in the run's files of matrices, which "
        "were compared with their digests but not otherwise checked.",
    )
    rows: list[list[Content]] = []
    for n, lines in reversed(census.by_rows(survey.census).items()):
        known = []
        for line in lines:
            _, counts = expected_counts(n, line.columns) or ("", {})
            known.append([counts.get(key) for key in census.KEYS])
            rows.append(
                [str(n), str(line.columns), *_beside(line[2:], known[-1]), census.agreement(line) or "–"]
            )
        if len(lines) > 1:
            cells = _beside(census.totals([line[2:] for line in lines]), census.totals(known))
            rows.append([tag("b", cell) for cell in (str(n), "total", *cells, "")])
    yield table(census.HEADER, rows)
    yield details("What the columns count", table(("column", "meaning"), TERMS, "words"))
    for name, write in (("Markdown", census.markdown), ("CSV", census.csv), ("LaTeX", census.latex)):
        yield details(f"The census as {name}", tag("pre", write(survey.census)))


def _budgets(survey: Survey) -> Iterator[Content]:
    def cell(found: Findings, width: int, budget: int) -> Content:
        tight, fixed, adaptive = (found.regions[width, budget, k] for k in ("tight", "fixed", "adaptive"))
        return f"{tight + fixed + adaptive:,}", tag("small", f"{fixed + adaptive:,} / {adaptive:,}")

    yield tag("h2", "Regions by columns and budget")
    yield tag("p", "Each cell has the feasible regions, and under them the unresolved / adaptive ones.")
    for n, lines in reversed(census.by_rows(survey.census).items()):
        found, budgets = survey.findings[n], range(2, lines[-1].columns - 1)
        rows = [
            [str(d), *(cell(found, d, budget) if budget <= d - 2 else "" for budget in budgets)]
            for d in (line.columns for line in lines)
        ]
        yield tag("h3", f"{n} voters")
        header = ["columns", *(f"κ = {budget}" for budget in budgets)]
        yield table(header, rows) if found.regions else tag("p", "No feasible region.")


def coverage(found: Findings, sampling: Sampling) -> str:
    """Exactly which certificates the distribution of margins covers."""
    if found.unresolved <= sampling.size:
        return f"All {found.unresolved:,} fixed and adaptive certificates."
    return (
        f"A sample: {found.singleton.total():,} of the {found.unresolved:,} fixed and adaptive certificates, "
        f"each drawn independently with probability {sampling.size:,}/{found.unresolved:,} (seed "
        f"{sampling.seed}). The least and greatest values are those of the sample."
    )


def _histogram(margins: Counter[Fraction], name: str) -> Content:
    if not margins:
        return ""
    width, counts = drawing.binned(margins)
    caption = (
        f"{margins.total():,} certificates, from {min(margins)} to {max(margins)}. "
        f"Exactly 0: {margins[Fraction(0)]:,}."
    )
    rows = [(drawing.bin_name(width, number), f"{count:,}") for number, count in enumerate(counts)]
    numbers = details("As a table", table(("margin", "certificates"), rows))
    return tag("figure", Markup(drawing.histogram_svg(margins, name)), tag("figcaption", caption, numbers))


def _margins(survey: Survey) -> Iterator[Content]:
    yield tag("h2", "Margins")
    yield tag(
        "p",
        "G > 0 shows that no voter blocks alone (for an adaptive certificate, G is summed over its voters), "
        "and P > 0 that no coalition blocks. A certificate counts here with the least lower bound that it "
        "gives, over all vertices of its prices and, for P, over the coalitions that ",
        tag("code", "nashcore explain"),
        " lists. The true margin may be larger. A bound of exactly 0 is accepted only where it is strict, or "
        "where another vertex is positive, so the margin is still positive on the open region. Tight "
        "certificates have no margin.",
    )
    for n, found in reversed(survey.findings.items()):
        if found.unresolved:
            yield tag("h3", f"{n} voters"), tag("p", coverage(found, survey.sampling))
            charts = _histogram(found.singleton, "least G"), _histogram(found.coalition, "least P")
            yield tag("div", charts, style="grid pair")
    if not any(found.unresolved for found in survey.findings.values()):
        yield tag("p", "This run has no fixed or adaptive certificate.")


def _region(number: int, record: Record) -> Content:
    roundings = zip(record.voters, record.committees)
    lines = [tag("div", f"voter {voter + 1}: columns {digits(columns)}") for voter, columns in roundings]
    caption = tag("figcaption", tag("b", f"Region {number}"), lines)
    return tag("figure", Markup(drawing.region_svg(record)), caption)


def _adaptive(survey: Survey) -> Iterator[Content]:
    yield tag("h2", "Adaptive regions")
    if not survey.adaptive:
        yield tag("p", "This run has none.")
        return
    yield tag(
        "p",
        "Rows are voters and columns are candidates, both from 1; a square is an approval, and the digits "
        "are the floor h. Orange rows are the voters who may be left short. The caption gives each of them "
        "with the columns of the committee that does so.",
    )
    for n, found in reversed(survey.findings.items()):
        if records := [stored.record for stored in found.adaptive]:
            yield tag("h3", f"{n} voters: {len(records)} {'regions' if len(records) > 1 else 'region'}")
            yield tag("div", [_region(*item) for item in enumerate(records, 1)], style="grid")
            commands = [
                f"nashcore explain {Question(*record[:3]).options}  # {number}\n"
                for number, record in enumerate(records, 1)
            ]
            yield details("Commands that work them out by hand", tag("pre", commands))


def _provenance(survey: Survey) -> Iterator[Content]:
    rows = []
    for (n, stage), digest in sorted(survey.digests.items(), reverse=True):
        known = expected("digests").get(f"rows-{n}", {}).get(stage)
        status = "none" if known is None else "same" if known == digest else "different"
        rows.append((str(n), stage, status, tag("code", digest or "")))
    yield tag("h2", "Digests and versions")
    yield tag(
        "p",
        "Each digest is a SHA-256 of a folder's values, recomputed from its files. A digest that differs "
        "from the reference run's is no fault: a region can have many certificates.",
    )
    yield table(("rows", "stage", "reference", "digest"), rows, "words")
    yield table(("replayed with", "version"), versions().items(), "words")


def report_page(survey: Survey, established: str, not_established: str) -> str:
    sections = (_census, _budgets, _margins, _adaptive, _provenance)
    body = [part for section in sections for part in section(survey)]
    verdict = _verdict(survey.census, established, not_established)
    return document(TITLE, [_heading(survey.path), verdict, *body])


def failure_page(path: Path, error: NashcoreError) -> str:
    """It takes the place of any earlier report, which would otherwise outlive the check that failed."""
    heading = "Failed: a claim is false" if isinstance(error, FalseClaim) else "No verdict"
    reason = tag("p", tag("code", printable(str(error))))
    box = tag("div", tag("h2", heading), reason, tag("p", "Nothing is established."), style="verdict failed")
    return document(f"{TITLE}: {heading}", [_heading(path), box])
