"""A city's own rules on which projects may be funded: a least number of votes, and a list of exclusions."""

import re
from dataclasses import replace
from fractions import Fraction

from nashcore_cli.elections.inputs.naming import identify
from nashcore_cli.elections.inputs.options import items
from nashcore_cli.elections.inputs.parsing.numbers import number
from nashcore_cli.elections.model import Election, quoted
from nashcore_cli.elections.notes import LISTED, Kind, listing
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

_WITHDRAWN = re.compile(r"(?i)[-(\[] ?withdr(ew|awn)\b")
FROM_FILE = "file"


def below(election: Election, threshold: int | Fraction) -> list[str]:
    """Return the candidates under the threshold. It applies to the scores or votes that the source states,
    and otherwise to the approvals.
    """
    stated = election.projects.scores if election.projects else ()
    scores: list[int | Fraction] = list(election.approvals)
    for c, (text, where) in enumerate(stated):
        if text:
            scores[c] = number(text.removeprefix("-"), "the score", where) * (-1 if text[0] == "-" else 1)
    return [candidate for candidate, score in zip(election.candidates, scores) if score < threshold]


def stated_threshold(election: Election) -> int | Fraction | None:
    cell = election.projects.threshold if election.projects else None
    return number(cell.text, "min_project_score_threshold", cell.where) if cell else None


def unapplied(election: Election) -> list[str]:
    """Return the projects under the source's own threshold, unless the user has named a threshold."""
    try:
        threshold = None if "threshold" in dict(election.reading) else stated_threshold(election)
        found = below(election, threshold) if threshold else []
    except BadInput:
        return []
    return [candidate for candidate in found if election.places[candidate] not in election.excluded]


def restricted(election: Election, threshold: str | None, exclude: str | None) -> Election:
    """Apply `--threshold` and `--exclude`. Without the former, note a threshold that the source states."""
    notes, where = [], f"{election.source}: "
    low = unapplied(election)
    election = election.excluding(identify(election, items(exclude, "exclude"), where + "exclude"))
    if threshold is not None:
        own = threshold.lower() == FROM_FILE
        least = (
            stated_threshold(election) if own else number(threshold, "its value", where + option("threshold"))
        )
        election = election.excluding(below(election, least) if least is not None else ())
        notes += [Kind.NO_THRESHOLD()] * (least is None)
    elif election.projects and (cell := election.projects.threshold) and cell.text != "0":
        notes.append(Kind.THRESHOLD_UNUSED(threshold=cell.text, projects=listing(low) or "none"))
    names = (name for place, name in enumerate(election.names) if place not in election.excluded)
    notes += [Kind.SEEMS_WITHDRAWN(name=quoted(name)) for name in filter(_WITHDRAWN.search, names)][:LISTED]
    if election.excluded:
        notes.append(
            Kind.EXCLUDED(candidates=listing([election.candidates[c] for c in sorted(election.excluded)]))
        )
    return replace(election, notes=(*election.notes, *notes))
