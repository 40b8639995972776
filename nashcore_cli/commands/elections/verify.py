from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nashcore_cli.commands import output
from nashcore_cli.commands.elections import shared
from nashcore_cli.errors import BadInput, FalseClaim, NashcoreError
from nashcore_cli.text import shown

if TYPE_CHECKING:
    from nashcore_cli.elections import Election, Verified
    from nashcore_cli.reading import Reading

# Kept for programs that import it. `inputs.options.Options` has all reading options.
READING_TYPES = {"format": str, "encoding": str, "separator": str, "categories": int}


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except NashcoreError as error:
        raise type(error)(f"{path}: " + error.message) from None


def _settings(document: dict[str, Any], file: Path) -> tuple[dict[str, Any], dict[str, int]]:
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
    for keywords in (*literal, *(dict(reading.keywords) for reading in offered)):
        with suppress(BadInput):
            if matches(shared.load(file, keywords)):
                return " ".join(flag(key, value) for key, value in keywords.items() if how.get(key) != value)
    return None


def _change(document: dict[str, Any], election: "Election") -> str:
    """Say how the election that a result records differs from this one."""
    from nashcore_cli.elections.notes import listing

    stated, committee = document["election"], document.get("committee")
    voters, candidates = (str(stated.get(key))[:40] for key in ("voters", "candidates"))
    before = f"{voters} voters and {candidates} candidates"
    now = f"{election.voters} voters and {len(election.candidates)} candidates"
    said = f"the result has {before}, and the file now gives " + (
        now if now != before else "as many, but other ballots or ids"
    )
    gone = (
        [shown(c)[:60] for c in committee if str(c) not in election.places]
        if isinstance(committee, list)
        else []
    )
    return said + (f", without {listing(gone)}" if gone else "")


def _election(file: Path, result: Path, document: dict[str, Any], given: dict[str, Any]) -> "Election":
    """Return the election that the result is for. Options that are given replace those that it records."""
    with _naming(result):
        reading, capacities = _settings(document, file)
    how = reading | {
        key: value for key, value in given.items() if value not in (None, ()) and value is not False
    }
    digest = document["election"].get("digest")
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
        with _naming(result):
            election = _with_capacities(loaded, capacities)
        if election and (election.digest == digest or not isinstance(digest, str)):
            return election
        change = _change(document, loaded)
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


def _statement(verified: "Verified") -> list[str]:
    """Everything that the verdict depends on, since the result chose it."""
    from nashcore_cli.elections.inputs.options import flag
    from nashcore_cli.elections.output.summary import heading, other_size, percent
    from nashcore_cli.elections.output.wording import MEANING, other_budget, spending

    claim, election = verified.claim, verified.claim.election
    said = [f"{election.source}: {heading(claim)}"]
    if election.reading:
        said.append("Read with: " + " ".join(flag(key, value) for key, value in election.reading))
    if copies := [f"{c}={h}" for c, h in zip(election.candidates, election.capacities) if h > 1]:
        said.append(f"Capacities: {', '.join(copies)}")
    size = other_budget(claim) if claim.budget else other_size(election, claim.k)
    said += [spending(claim), MEANING] if claim.budget else []
    if not verified.exact:
        residuals = f"residuals up to {verified.residual:.1e}"
        return [*said, f"The fractional result holds numerically, not exactly: {residuals}.{size}"]
    whose = " of an unfunded project" if claim.budget else ""
    margin = (
        ""
        if verified.margin is None
        else f" Smallest margin{whose}: {percent(verified.margin)} of the quota."
    )
    members = ", ".join(election.members(claim.seats))
    return [*said, f"Committee: {members}", f"Verified exactly: the committee is in the core.{size}{margin}"]


@click.command("verify", short_help="Recheck a saved result against its election.")
@click.argument("file", type=shared.PATH)
@click.argument("result", type=shared.PATH, metavar="RESULT.json")
@click.option("-k", type=int, metavar="K", help="Demand this committee size.")
@click.option("--costs", is_flag=True, help="Demand a result with costs.")
@click.option("--budget", metavar="AMOUNT", help="Demand this budget.")
@shared.exact
@shared.reading
def command(
    file: Path,
    result: Path,
    k: int | None,
    costs: bool,
    budget: str | None,
    exact: bool,
    quiet: bool,
    as_json: bool,
    **how: Any,
) -> None:
    """Check a result of `elect` or `check` against the election in FILE, exactly and with no solver.

    The result brings its k, quota, capacities and reading options, and the output repeats them. A fractional
    result is numerical: its residuals are computed anew, and the output says that this is not exact.
    With --exact it gives exit 3.
    """
    from nashcore_cli import elections

    document = elections.read_result(result)
    election = _election(file, result, document, how)
    with _naming(result):
        verified = elections.verify(election, document, exact=exact, costs=costs, budget=budget)
        claim = verified.claim
        if k not in (None, claim.k):
            raise FalseClaim(f"the result is for k = {claim.k}, not {k}")
    shared.tell(election, claim.k, (), quiet, bool(claim.budget))
    answer = {
        "command": "verify",
        "verified": True,
        "exact": verified.exact,
        "k": claim.k,
        "implied_k": election.k,
        "quota": document["quota"],
        "committee": election.members(claim.seats),
        "capacities": document["election"].get("capacities", {}),
        "reading": dict(election.reading),
        "margin": None if verified.margin is None else float(verified.margin),
        "residual": verified.residual,
    }
    if claim.budget:
        from nashcore_cli.elections.inputs.costs import UTILITY

        spent = claim.budget.money(claim.cost(claim.seats))
        answer |= {"budget": str(claim.budget.amount), "spent": str(spent), "utility": UTILITY}
    output.finish(answer, "\n".join(map(output.printable, _statement(verified))), as_json)
