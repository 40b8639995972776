"""For `verify`: read an election as a saved result says, and explain it if that gives another election."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nashcore_cli.commands.elections import shared
from nashcore_cli.errors import BadInput, FalseClaim, NashcoreError
from nashcore_cli.text import shown

if TYPE_CHECKING:
    from nashcore_cli.elections import Election
    from nashcore_cli.reading import Reading


@contextmanager
def naming(path: Path) -> Iterator[None]:
    try:
        yield
    except NashcoreError as error:
        raise type(error)(f"{path}: " + error.message) from None


def settings(document: dict[str, Any], file: Path) -> tuple[dict[str, Any], dict[str, int]]:
    """The reading options and the capacities that the result was made with."""
    from nashcore_cli.elections.exact.saved import entry
    from nashcore_cli.elections.inputs.options import FILES, Options

    stated = {"reading": {}, "capacities": {}, **entry(document, "election", dict)}
    reading = Options.of(entry(stated, "reading", dict), "reading").given
    for key in reading.keys() & FILES:
        reading[key] = str(file.parent / str(reading[key]))
    return reading, entry(stated, "capacities", dict)


def _with_capacities(election: "Election", capacities: dict[str, int]) -> "Election | None":
    return None if capacities.keys() - election.places.keys() else election.with_capacities(capacities)


def _earlier_reading(
    file: Path, how: dict[str, Any], offered: "Iterable[Reading]", matches: "Callable[[Election], bool]"
) -> str | None:
    """Return the options, if any are at hand, under which the file gives the result's election."""
    from nashcore_cli.elections.inputs.options import flag

    kept = {key: how[key] for key in ("encoding", "separator") if how.get(key)}
    literal = [
        kept | {"format": format}
        for format in ("lists", "matrix")
        if file.suffix.lower() in (".csv", ".tsv", ".txt")
    ]
    for keywords in (*(dict(reading.keywords) for reading in offered), *literal):
        with suppress(BadInput):
            if matches(shared.load(file, keywords)):
                return " ".join(flag(key, value) for key, value in keywords.items() if how.get(key) != value)
    return None


def difference(document: dict[str, Any], election: "Election") -> str:
    """Say how the election that a result records differs from this one."""
    from nashcore_cli.elections.notes import listing

    stated, committee = document["election"], document.get("committee")
    voters, candidates = (str(stated.get(key))[:40] for key in ("voters", "candidates"))
    before = f"{voters} voters and {candidates} candidates"
    now = f"{election.voters} voters and {len(election.candidates)} candidates"
    said = f"the result has {before}, and the file now gives " + (
        now if now != before else "as many, but other ballots or ids"
    )
    if (excluded := [election.candidates[c] for c in sorted(election.excluded)]) != stated.get(
        "excluded", []
    ):
        said += f"; now excluded: {listing(excluded) or 'nobody'}"
        return said
    gone = (
        [shown(c)[:60] for c in committee if str(c) not in election.places]
        if isinstance(committee, list)
        else []
    )
    return said + (f", without {listing(gone)}" if gone else "")


def election_of(file: Path, result: Path, document: dict[str, Any], given: dict[str, Any]) -> "Election":
    """Return the election that the result is for. Options that are given replace those that it records."""
    with naming(result):
        reading, capacities = settings(document, file)
    how = reading | {key: value for key, value in given.items() if shared.is_given(value)}
    digest, excluded = document["election"].get("digest"), document["election"].get("excluded")
    if isinstance(excluded, list) and not how.keys() & {"threshold", "exclude"}:  # they were made in Python
        how["exclude"] = excluded
    offered: tuple[Reading, ...] = ()

    def matches(loaded: "Election") -> bool:
        election = _with_capacities(loaded, capacities)
        return election is not None and election.digest == digest

    try:
        loaded = shared.load(file, how)
    except BadInput as error:
        if not error.readings and not (error.cause and _earlier_reading(file, how, (), matches)):
            raise
        change, offered = "the file is now refused: " + error.cause, error.readings
    else:
        with naming(result):
            election = _with_capacities(loaded, capacities)
        if election and (election.digest == digest or not isinstance(digest, str)):
            return election
        change = difference(document, loaded)
    if earlier := _earlier_reading(file, how, offered, matches):
        raise FalseClaim(
            f"{result}: the reading changed: the result was made from another reading of {file}, which may be"
            " wrong; "
            + change
            + f". See `nashcore read`, and elect again. To verify it under the old reading, give {earlier}"
        )
    raise FalseClaim(
        f"{result}: the result was made for another election than {file}, so the file or the reading changed:"
        " " + change + ". See `nashcore read`, and elect again"
    )
