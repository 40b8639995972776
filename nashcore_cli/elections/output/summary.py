"""A result in words and figures, for the terminal and the page alike."""

from fractions import Fraction
from itertools import zip_longest
from math import floor, log10
from typing import TYPE_CHECKING, NamedTuple

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.model import Election
from nashcore_cli.elections.notes import Kind, Note
from nashcore_cli.elections.output.wording import ignored_costs, meaning, other_budget, priced, spending
from nashcore_cli.elections.results.result import Result
from nashcore_cli.text import amount as amount

if TYPE_CHECKING:
    from nashcore_cli.elections.rules.fractional.nash import FractionalResult

PROOFS = {
    "weights": "weak Nash-core weights, checked exactly",
    "payments": "payments and reserves, checked exactly",
    "prices": "prices that rule out every coalition, checked exactly",
    "enumeration": "every deviation was counted exactly",
    "tree": "a tree of cases that rules out every deviation, checked exactly",
    "solver": "only CP-SAT's word that no group blocks; there is no certificate",
}
BRANCHES = {
    "reduction": "every voter gets all that she approves",
    "implementable": "a committee gives every voter the floor of her fractional utility",
    "tight": "the one voter who falls short has a whole fractional utility",
    "fixed": "a fixed price-saturation certificate names the voter who falls short",
    "adaptive": "an adaptive certificate picks the voter who falls short at this point",
}


class Line(NamedTuple):
    candidate: str
    name: str
    seats: float
    approvals: Fraction  # the number of its supporters
    weight: str  # empty if the result has no weights
    load: Fraction | float | None  # as a share of the quota


def percent(share: Fraction | float) -> str:
    """Write a share in percent. It is rounded down, so that a margin is never overstated and a load under the
    quota never shows as 100%.
    """
    digits = max(2, 1 - floor(log10(share * 100))) if share > 1e-30 else 2
    share *= 1 + Fraction(share < 0.99, 10**12)  # a bound just under 35% stands for 35%
    return f"{floor(share * 100 * 10**digits) / 10**digits:.{digits}f}%"


def describe(election: Election, k: int, droop: bool = False) -> str:
    return (
        f"voters: {amount(election.voters)}; candidates: {len(election.candidates):,}; k = {k};"
        f" {'Droop' if droop else 'Hare'} quota: {amount(election.voters / (k + droop))}"
    )


def heading(claim: Claim) -> str:
    election = claim.election
    if not claim.budget:
        return describe(election, claim.k, claim.droop)
    budget = priced(claim, claim.limit)
    return f"voters: {amount(election.voters)}; projects: {len(election.candidates):,}; budget: {budget}"


def lines(result: "Result | FractionalResult") -> list[Line]:
    """Every candidate: the winners by their approvals, then the others by their loads."""
    election = result.election
    approvals = election.approvals
    figures: list[tuple[float, str, Fraction | float | None]]
    if isinstance(result, Result):
        weights = list(map(str, result.weights.values())) or [""] * len(approvals)
        figures = list(zip_longest(result.claim.seats, weights, result.loads))
    else:
        figures = [
            (x, f"{w:.6g}", Fraction(round(load * 10**6), 10**6)) if w else (x, "granted", None)
            for x, w, load in zip(result.selection.values(), result.weights.values(), result.loads.tolist())
        ]
    found = [
        Line(candidate, name, seats, supporters, weight, load)
        for candidate, name, supporters, (seats, weight, load) in zip(
            election.candidates, election.names, approvals, figures
        )
    ]
    return sorted(
        found, key=lambda line: (-line.seats, 0 if line.seats else -(line.load or 0), -line.approvals)
    )


def other_size(election: Election, k: int) -> str:
    """Return the warning that a verdict needs if it is not for the size that the source implies."""
    return "" if election.k in (None, k) else f" This is for k = {k}, but the file implies k = {election.k}."


def conclusion(result: "Result | FractionalResult") -> list[str]:
    """Say in a few sentences what the result establishes. The first is the verdict."""
    verdict, *rest = _conclusion(result)
    for note in result.notes:
        if isinstance(note, Note) and note.kind is Kind.RESTS_BELOW_THRESHOLD:
            verdict += " This rests on {projects}, below the file's threshold of {threshold}.".format(
                **note.facts
            )
    if isinstance(result, Result) and result.claim.budget:
        return [verdict + other_budget(result.claim), *rest, spending(result.claim), meaning(result.claim)]
    ignored = ignored_costs(result.claim) if isinstance(result, Result) and result.method == "check" else []
    return [verdict + other_size(result.election, result.k), *rest, *ignored]


def _conclusion(result: "Result | FractionalResult") -> list[str]:
    if not isinstance(result, Result):
        figures = ", ".join(f"{name} {value:.1e}" for name, value in result.residuals._asdict().items())
        return ["A fractional Nash-core pair. It is numerical, not exact.", f"Residuals: {figures}."]
    if result.verdict == "unknown":
        return ["Unknown: neither a certificate nor a blocking group was found."]
    if result.verdict == "blocked" and (claim := result.claim).budget:
        share = priced(claim, claim.limit * result.blocking_voters / result.election.voters)
        return [
            f"Blocked: a group of {amount(result.blocking_voters)} has {share} as its share of the budget,"
            f" and prefers projects that cost {priced(claim, claim.cost(result.blocking_seats))}."
            " Recounted exactly."
        ]
    if result.verdict == "blocked":
        cost = amount(len(result.deviation) * result.claim.quota / result.election.scale)
        return [
            f"Blocked: a group of {amount(result.blocking_voters)} prefers the deviation, which takes"
            f" {'more than' if result.claim.droop else 'at least'} {cost} voters. Recounted exactly."
        ]
    sentences = [f"In the core. Proof: {PROOFS[str(result.proof)]}."]
    if result.branch:
        sentences.append(f"Branch: {result.branch} ({BRANCHES[result.branch]}).")
    if result.margin is not None and not result.claim.budget:
        closest = result.election.names[result.loads.index(1 - result.margin)]
        sentences.append(f"Smallest margin: {percent(result.margin)} of the quota, at {closest}.")
    return sentences
