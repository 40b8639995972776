"""An audit's result, as text and as JSON."""

from typing import Any

from nashcore_cli.audit.known import census, paper_counts
from nashcore_cli.audit.run import Audit
from nashcore_cli.audit.shard import ALWAYS_SCANNED, ONE_IN
from nashcore_cli.audit.tables import PaperTable
from nashcore_cli.commands.output import table
from nashcore_cli.store.plan import Plan, span

TABLE_LINES = {
    "antichains_4": "full-rank antichains, 4 columns",
    "antichains_5": "full-rank antichains, 5 columns",
    "antichains_6": "full-rank antichains, 6 columns",
    "antichains": "full-rank antichains, total",
    "matrices": "antichains with a positive dual",
    "cases": "cases",
    "raw_targets": "raw minimal targets",
    "after_subsets": "left by the subset inequalities",
    "after_cover": "left by the cover filter",
    "upper_cone": "upper-cone vectors",
    "classified": "entering classification",
    "counterexamples": "regions with a counterexample",
    "all_surplus": "all-surplus regions",
    "other_unresolved": "other unresolved regions",
}


def _claims(audit: Audit) -> tuple[str, str]:
    """What the audit established, and what it did not."""
    scope, plan = audit.scope, Plan.of(audit.scope.rows, audit.scope.columns)
    matrices, scanned, regions, confirmed = (
        sum(counts[key] for counts in audit.counts.values())
        for key in ("matrices", "scanned_matrices", "feasible", "scanned_regions")
    )
    shown = [
        f"the {matrices:,} matrices with {plan.options} are admissible, not isomorphic, and complete",
        f"the {regions:,} regions are closed under complements, and are those of the certificates",
    ]
    left = ["that the certificates are valid (nashcore replay checks that)"]
    if scanned == matrices:
        shown.append("a second scan of every matrix found exactly these regions")
    else:
        small = f"all up to {ALWAYS_SCANNED} columns and " if scope.columns[0] <= ALWAYS_SCANNED else ""
        shown.append(
            f"a second scan of {scanned:,} matrices ({small}a {1 / ONE_IN:.0%} sample of those with more "
            f"than {ALWAYS_SCANNED}, seed {scope.seed}) found exactly their {confirmed:,} regions"
        )
        left.append(f"that no region of the other {matrices - scanned:,} matrices is missing (use --full)")
    if audit.table:
        shown.append(f"Lemma {audit.table.lemma} holds")
    if not plan.whole:
        left.append(f"anything about regions beyond --columns {span(scope.columns)}")
    if any(audit.reused.values()):
        left.append(
            f"that the saved progress is genuine, which stood in for the matrices of "
            f"{audit.reused['matrices']} and the regions of {audit.reused['regions']} of the "
            f"{audit.shards} shards (use --fresh)"
        )
    return "; ".join(shown), "; ".join(left)


def _levels(audit: Audit) -> list[dict[str, Any]]:
    return [
        {
            "columns": width,
            "source": "run" if width in audit.scope.listed else "audit",
            "matrices": audit.levels[width].matrices,
            "labelled_sets": audit.levels[width].labelled,
            "extensions_from_below": audit.levels[width - 1].extensions,
        }
        for width in range(1, audit.scope.columns.stop)
    ]


def audit_document(audit: Audit, wall: float, passed: bool) -> dict[str, Any]:
    established, not_established = _claims(audit) if passed else (None, None)
    paper = audit.table
    return {
        "command": "audit",
        "rows": audit.scope.rows,
        "complete": passed and audit.complete,
        "seed": audit.scope.seed,
        "census": [line._asdict() for line in census(audit)],
        "levels": _levels(audit),
        "scan": [{"columns": width, **audit.counts[width]} for width in audit.scope.columns],
        "table": paper and {"label": paper.label, "counts": paper.counts, "paper": paper_counts(paper.label)},
        "lemma": paper and {"label": paper.lemma, "holds": not paper.exceptions},
        "digests": audit.digests,
        "shards": {"planned": audit.shards, "reused": audit.reused},
        "seconds": {key: round(value, 3) for key, value in {"wall": wall, **audit.seconds}.items()},
        "established": established,
        "not_established": not_established,
    }


def _paper_text(paper: PaperTable) -> str:
    known = paper_counts(paper.label)
    lines = [
        [TABLE_LINES[key], f"{count:,}", f"{known[key]:,}", "=" if count == known[key] else "DIFFERS"]
        for key, count in paper.counts.items()
    ]
    return table([[f"Table {paper.label}", "audit", "paper", ""], *lines], left=[0, 3])


def audit_text(audit: Audit, passed: bool) -> str:
    lines = [
        [
            "columns",
            "list",
            "matrices",
            "labelled sets",
            "regions",
            "unresolved",
            "rescanned",
            "their regions",
        ]
    ]
    for level in _levels(audit):
        counts = audit.counts.get(level["columns"])
        keys = ("feasible", "unresolved", "scanned_matrices", "scanned_regions")
        cells = [f"{level['matrices']:,}", f"{level['labelled_sets']:,}"]
        cells += [f"{counts[key]:,}" if counts else "-" for key in keys]
        lines.append([str(level["columns"]), level["source"], *cells])
    parts = [table(lines, left=[1])]
    if audit.table:
        parts.append(_paper_text(audit.table))
    if passed:
        parts.append("Established: {}. Not established: {}.".format(*_claims(audit)))
    return "\n\n".join(parts)
