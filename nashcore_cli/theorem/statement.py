"""What a run of the theorem established, in words and as JSON."""

from typing import Any, NamedTuple

from nashcore_cli.errors import NashcoreError
from nashcore_cli.store import MIN_ROWS
from nashcore_cli.store.expected import expected_counts
from nashcore_cli.theorem.verdict import Settled

HEADER = ("rows", "matrices", "regions", "certificates", "tight", "fixed", "adaptive", "census")
ASSUMED = (
    "the paper's hand proofs, which reduce the theorem to these two facts",
    "the checker and the audit, with the libraries and the machine that run them (docs/explanation/trust.md)",
)
BEYOND = (
    "A core committee exists for any number of voters, by later preprints of others. In a clone, `make"
    " general`"
    " has Coq check a proof of that, which assumes nothing of the above."
)


class Statement(NamedTuple):
    voters: int
    settled: list[Settled]
    error: NashcoreError | None = None
    scheduler: str | None = None

    @property
    def holds(self) -> bool:
        done = [part.rows for part in self.settled]
        return self.error is None and done == list(range(MIN_ROWS, self.voters + 1))

    @property
    def established(self) -> str:
        if not self.holds:
            return f"The theorem for {self.voters} voters is NOT established: {self.error}."
        regions = sum(part.audit.regions.total() for part in self.settled)
        rows = f"{MIN_ROWS} to {self.voters}" if self.voters > MIN_ROWS else MIN_ROWS
        return (
            f"The theorem holds: every approval election with at most {self.voters} voters has a committee in"
            f" the core. For {rows} rows no region is missing, and each of the {regions:,} has a valid"
            " certificate; fewer rows have no region."
        )

    @property
    def assumed(self) -> list[str]:
        reused = [
            f"{p.audit.reused} of {p.audit.shards} shards with {p.rows} rows"
            for p in self.settled
            if p.audit.reused
        ]
        return [
            *ASSUMED,
            *([] if self.scheduler is None else [f"that the workers of {self.scheduler} report truly"]),
            *[f"that the audit's saved progress is genuine, for {', '.join(reused)} (--fresh ignores it)"]
            * bool(reused),
        ]

    @property
    def lines(self) -> list[list[str]]:
        """The cells under HEADER."""
        found = []
        for part in self.settled:
            matrices, _, feasible, unresolved, fixed, adaptive = map(sum, list(zip(*part.census))[2:])
            counts = matrices, part.audit.regions.total(), feasible, feasible - unresolved, fixed, adaptive
            known = [expected_counts(line.rows, line.columns) for line in part.census]
            source = f"= {known[0][0]}" if known[0] and all(known) else "not known before"
            splits = [(line.fixed, entry[1]["fixed"]) for line, entry in zip(part.census, known) if entry]
            if any(own != theirs for own, theirs in splits):
                source += ", but for the split"
            found.append([str(part.rows), *(f"{count:,}" for count in counts), source])
        return found

    def document(self) -> dict[str, Any]:
        return {
            "command": "theorem",
            "voters": self.voters,
            "holds": self.holds,
            "established": self.established if self.holds else None,
            "assumed": self.assumed,
            "census": [line._asdict() for part in self.settled for line in part.census],
            "regions": [
                {"rows": part.rows, "columns": columns, "budget": budget, "regions": count}
                for part in self.settled
                for (columns, budget), count in sorted(part.audit.regions.items())
            ],
            "checked": [str(part.folder) for part in self.settled],
            "digests": {f"rows-{part.rows}": part.digest for part in self.settled},
            "reused": {f"rows-{part.rows}": part.audit.reused for part in self.settled},
        }
