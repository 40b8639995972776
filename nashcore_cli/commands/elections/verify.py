import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nashcore_cli.commands import output
from nashcore_cli.commands.elections import shared
from nashcore_cli.commands.elections.saved_reading import difference, election_of, naming
from nashcore_cli.commands.help import Command
from nashcore_cli.errors import FalseClaim
from nashcore_cli.text import shown

if TYPE_CHECKING:
    from nashcore_cli.elections import Election, Verified

# Kept for programs that import it. `inputs.options.Options` has all reading options.
READING_TYPES = {"format": str, "encoding": str, "separator": str, "categories": int}


def _taken(verified: "Verified", asked: dict[str, Any]) -> list[str]:
    """Return the parts of the question that only the result states, as the options that would state them."""
    from nashcore_cli.elections.inputs.options import flag

    claim, election = verified.claim, verified.claim.election
    taken = [flag(key, value) for key, value in election.reading if not shared.is_given(asked[key])]
    if not asked["capacities"]:
        taken += [
            flag("capacity", f"{c}={h}") for c, h in zip(election.candidates, election.capacities) if h > 1
        ]
    if claim.budget:
        taken += ["--costs"] * (not asked["costs"]) + ["--utility cost"] * (
            claim.by_cost and asked["utility"] is None
        )
        if claim.budget.given and asked["budget"] is None:
            taken.append(flag("budget", str(claim.budget.amount)))
    elif asked["k"] is None and claim.k != election.k:
        taken.append(flag("k", claim.k))
    return taken + ["--quota droop"] * (claim.droop and asked["quota"] is None)


def _statement(verified: "Verified", taken: list[str]) -> list[str]:
    """Say everything that the verdict depends on."""
    from nashcore_cli.elections.inputs.options import flag
    from nashcore_cli.elections.notes import listing
    from nashcore_cli.elections.output.summary import heading, other_size, percent
    from nashcore_cli.elections.output.wording import meaning, other_budget, spending

    claim, election = verified.claim, verified.claim.election
    said = [f"{election.source}: {heading(claim)}"]
    if election.reading:
        said.append("Read with: " + " ".join(flag(key, value) for key, value in election.reading))
    if copies := [f"{c}={h}" for c, h in zip(election.candidates, election.capacities) if h > 1]:
        said.append(f"Capacities: {', '.join(copies)}")
    size = other_budget(claim) if claim.budget else other_size(election, claim.k)
    said += [spending(claim), meaning(claim)] if claim.budget else []
    chosen = f", with what the result itself chose: {listing(taken)}" if taken else ""
    if not verified.exact:
        residuals = f"residuals up to {verified.residual:.1e}"
        return [*said, f"The fractional result holds numerically, not exactly: {residuals}{chosen}.{size}"]
    whose = " of an unfunded project" if claim.budget else ""
    margin = (
        ""
        if verified.margin is None
        else f" Smallest margin{whose}: {percent(verified.margin)} of the quota."
    )
    members = ", ".join(election.members(claim.seats))
    return [
        *said,
        f"Committee: {members}",
        f"Verified exactly: the committee is in the core{chosen}.{size}{margin}",
    ]


def _other_options(document: dict[str, Any], election: "Election") -> str:
    """Name the reading options that differ between the result and this command, if any do."""
    stated, given = document["election"].get("reading"), dict(election.reading)
    if not isinstance(stated, dict):
        return ""
    differing = [k for k in stated | given if json.dumps(stated.get(k)) != json.dumps(given.get(k))]
    flags = [f"--{shown(key)[1:-1][:30].replace('_', '-')}" for key in differing[:8]]
    return f"it was made with other values for {', '.join(flags)}, or without; " if flags else ""


def _strictly(
    file: Path, result: Path, document: dict[str, Any], how: dict[str, Any], asked: dict[str, Any]
) -> "Election":
    """Read the election from the file and the command line alone, and fill in the rest of the question."""
    from nashcore_cli.elections.exact.saved import entry, has_costs
    from nashcore_cli.elections.inputs.costs import as_budget

    election = shared.load(file, how, asked["capacities"])
    with naming(result):
        if entry(document, "election", dict).get("digest") != election.digest:
            raise FalseClaim(
                f"the result answers another question than {file} with these options:"
                f" {_other_options(document, election)}{difference(document, election)}"
            )
        if has_costs(document) and not asked["costs"]:
            raise FalseClaim(
                "the result is about costs, but the question is about seats, since --costs is not given"
            )
        if asked["costs"] and (
            amount := str(as_budget(election, True, asked["budget"]).amount)
        ) != document.get("budget", amount):
            raise FalseClaim(f"the result is for a budget of {shown(document['budget'])[:90]}, not {amount}")
    asked["quota"], asked["utility"] = asked["quota"] or "hare", asked["utility"] or "count"
    asked["k"] = None if asked["costs"] else election.size(asked["k"])
    return election


def _compare(verified: "Verified", asked: dict[str, Any]) -> None:
    claim = verified.claim
    found = {
        "k": claim.k,
        "quota": "droop" if claim.droop else "hare",
        "utility": "cost" if claim.by_cost else "count",
    }
    for key, value in found.items():
        if asked[key] not in (None, value):
            raise FalseClaim(f"the result is for {key} = {value}, not {asked[key]}")


def _answer(verified: "Verified", document: dict[str, Any]) -> dict[str, Any]:
    from nashcore_cli.elections.exact.saved import UTILITIES

    claim, election = verified.claim, verified.claim.election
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
        "excluded": [election.candidates[c] for c in sorted(election.excluded)],
        "margin": None if verified.margin is None else float(verified.margin),
        "residual": verified.residual,
    }
    if claim.budget:
        spent = claim.budget.money(claim.cost(claim.seats))
        answer |= {
            "budget": str(claim.budget.amount),
            "spent": str(spent),
            "utility": UTILITIES[claim.by_cost],
        }
    return answer


@click.command("verify", Command)
@click.argument("file", type=shared.PATH)
@click.argument("result", type=shared.PATH, metavar="RESULT.json")
@click.option(
    "--strict",
    is_flag=True,
    help="Take nothing of the question from the result. It implies --exact. Give it in CI.",
)
@click.option("-k", type=int, metavar="K", help="Demand this committee size.")
@click.option("--costs", is_flag=True, help="Demand a result with costs.")
@click.option("--budget", metavar="AMOUNT", help="Demand this budget.")
@click.option(
    "--utility", type=click.Choice(["count", "cost"], case_sensitive=False), help="Demand this utility."
)
@click.option(
    "--quota", type=click.Choice(["hare", "droop"], case_sensitive=False), help="Demand this quota."
)
@shared.capacity
@shared.exact
@shared.time_limit(math.inf)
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
    strict: bool,
    utility: str | None,
    quota: str | None,
    capacities: tuple[str, ...],
    time_limit: float,
    **how: Any,
) -> None:
    """Check a result of `elect` or `check` against the election in FILE, exactly and with no solver.

    With --strict, the question comes from FILE and the options alone, and a result that answers another one
    gives exit 1. Without it, the result brings its own k, costs, exclusions and reading options, and the
    verdict names them. A fractional result is only numerical, so with --exact it gives exit 3.
    """
    from nashcore_cli import elections

    costs = costs or budget is not None or utility == "cost" or (strict and bool(how["projects"]))
    asked = {
        "k": k,
        "costs": costs,
        "budget": budget,
        "utility": utility,
        "quota": quota,
        "capacities": capacities,
    }
    if strict and costs:
        shared.wants_costs(costs, budget, how, k, quota or "hare")
    document = elections.read_result(result)
    election = (
        _strictly(file, result, document, how, asked) if strict else election_of(file, result, document, how)
    )
    with naming(result):
        if (
            capacities
            and not strict
            and shared.with_capacities(election.with_capacities(1), capacities).capacities
            != election.capacities
        ):
            raise FalseClaim("the result is for other capacities")
        verified = elections.verify(
            election, document, exact=exact or strict, costs=costs, budget=budget, time_limit=time_limit
        )
        _compare(verified, asked)
    taken = [] if strict else _taken(verified, asked | how)
    shared.tell(election, verified.claim.k, (), quiet, bool(verified.claim.budget))
    answer = _answer(verified, document) | {"strict": strict, "from_result": taken}
    output.finish(answer, "\n".join(map(output.printable, _statement(verified, taken))), as_json)
