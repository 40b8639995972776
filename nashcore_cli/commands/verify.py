from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nashcore_cli.commands import election_options as shared
from nashcore_cli.commands import output
from nashcore_cli.errors import BadInput, FalseClaim, NashcoreError

if TYPE_CHECKING:
    from nashcore_cli.elections import Verified

READING_TYPES = {"format": str, "encoding": str, "separator": str, "categories": int}


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except NashcoreError as error:
        raise type(error)(f"{path}: {error}") from None


def _settings(document: dict[str, Any]) -> tuple[dict[str, Any], dict[str, int]]:
    """The reading options and the capacities that the result was made with."""
    from nashcore_cli.elections.exact.saved import entry

    stated = {"reading": {}, "capacities": {}, **entry(document, "election", dict)}
    reading = entry(stated, "reading", dict)
    if reading.keys() - READING_TYPES.keys():
        raise BadInput(f"reading: the only options are {', '.join(READING_TYPES)}")
    return {key: entry(reading, key, READING_TYPES[key]) for key in reading}, entry(
        stated, "capacities", dict
    )


def _statement(verified: "Verified") -> list[str]:
    """Everything that the verdict depends on, since the result chose it."""
    from nashcore_cli.elections.summary import describe, percent

    claim, election = verified.claim, verified.claim.election
    said = [f"{election.source}: {describe(election, claim.k, claim.droop)}"]
    if election.reading:
        said.append("Read with: " + " ".join(f"--{key} {value!r}" for key, value in election.reading))
    if copies := [f"{c}={h}" for c, h in zip(election.candidates, election.capacities) if h > 1]:
        said.append(f"Capacities: {', '.join(copies)}")
    if not verified.exact:
        return [
            *said,
            f"The fractional result holds numerically, not exactly: residuals up to {verified.residual:.1e}.",
        ]
    margin = "" if verified.margin is None else f" Smallest margin: {percent(verified.margin)} of the quota."
    members = ", ".join(election.members(claim.seats))
    return [*said, f"Committee: {members}", f"Verified exactly: the committee is in the core.{margin}"]


@click.command("verify", short_help="Recheck a saved result against its election.")
@click.argument("file", type=shared.PATH)
@click.argument("result", type=shared.PATH, metavar="RESULT.json")
@click.option("-k", type=int, metavar="K", help="Demand this committee size.")
@shared.reading
def command(file: Path, result: Path, k: int | None, quiet: bool, as_json: bool, **how: Any) -> None:
    """Check a result of `elect` or `check` against the election in FILE, exactly and with no solver.

    The result brings its k, quota, capacities and reading options, and the output repeats them. A fractional
    result is numerical: its residuals are computed anew, and the output says that this is not exact.
    """
    from nashcore_cli import elections

    document = elections.read_result(result)
    with _naming(result):
        reading, capacities = _settings(document)
    election = shared.load(file, reading | {key: value for key, value in how.items() if value is not None})
    with _naming(result):
        if capacities.keys() - election.places.keys():
            raise FalseClaim(f"the result was made for another election than {file}")
        verified = elections.verify(election.with_capacities(capacities), document)
        claim = verified.claim
        if k not in (None, claim.k):
            raise FalseClaim(f"the result is for k = {claim.k}, not {k}")
    other = f"the file implies k = {election.k}, but the result is for k = {claim.k}"
    shared.tell(election, claim.k, (other,) * (election.k not in (None, claim.k)), quiet)
    answer = {
        "command": "verify",
        "verified": True,
        "exact": verified.exact,
        "k": claim.k,
        "quota": document["quota"],
        "committee": election.members(claim.seats),
        "capacities": capacities,
        "reading": dict(election.reading),
        "margin": None if verified.margin is None else float(verified.margin),
        "residual": verified.residual,
    }
    output.finish(answer, "\n".join(map(output.printable, _statement(verified))), as_json)
