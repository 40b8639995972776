"""What the formats share in which a ballot is a line like `Ash > Birch = Cedar`."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from nashcore_cli.elections.inputs.parsing.numbers import natural_order
from nashcore_cli.elections.model import Tally

Ranking = list[list[str]]  # the ranks, each with its tied candidates


def fill(
    tally: Tally,
    declared: Mapping[str, str],
    mentioned: Iterable[str],
    ballots: Iterable[tuple[Iterable[str], int | Fraction]],
) -> None:
    """Add the declared candidates under their names, then the others, and then the ballots."""
    for candidate in [*declared, *sorted(set(mentioned) - declared.keys(), key=natural_order)]:
        tally.add_candidate(candidate, declared.get(candidate, ""), tally.source)
    for approved, weight in ballots:
        tally.add_ballot([tally.places[candidate] for candidate in approved], weight)
