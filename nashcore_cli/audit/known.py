"""The comparison of an audit's counts with those in manifests/. No check rests on them."""

from nashcore_cli.audit.run import Audit
from nashcore_cli.check.census import Line, check_counts
from nashcore_cli.errors import FalseClaim
from nashcore_cli.store.expected import expected


def census(audit: Audit) -> list[Line]:
    """Regions are counted only for those numbers of columns that the second scan took whole."""
    lines = []
    for width in audit.scope.columns:
        counts = audit.counts[width]
        regions = (counts["feasible"], counts["unresolved"]) if audit.scanned_whole(width) else ()
        lines.append(Line(audit.scope.rows, width, counts["matrices"], counts["cases"], *regions))
    return lines


def paper_counts(label: str) -> dict[str, int]:
    return dict(expected("paper")["tables"][label])


def check_known(audit: Audit, place: object) -> None:
    """Raise FalseClaim if a lemma has an exception, or a count is not the known one."""
    if table := audit.table:
        if table.exceptions:
            raise FalseClaim(f"{table.lemma} is false: {table.exceptions[0]}")
        for key, known in paper_counts(table.label).items():
            if table.counts[key] != known:
                raise FalseClaim(f"{table.label}: {table.counts[key]} {key}, but the paper has {known}")
    for line in census(audit):
        counts = audit.counts[line.columns]
        check_counts(line._replace(feasible=counts["feasible"], unresolved=counts["unresolved"]), place)
    for width, known in enumerate(
        expected("reference")["labelled_sets"].get(f"rows-{audit.scope.rows}", []), 1
    ):
        if width in audit.levels and (found := audit.levels[width].labelled) != known:
            raise FalseClaim(
                f"{place}: {width} columns: {found} labelled sets, but the reference has {known}"
            )
