"""Sentences on a claim and its costs, for the terminal and the page alike."""

from fractions import Fraction

from nashcore_cli.elections.budgets.costs import UTILITY, money, own_notes, stated_budget
from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.result import Result
from nashcore_cli.errors import BadInput

MEANING = f"Utility is {UTILITY} that are funded, whatever they cost."


def priced(claim: Claim, cost: int | Fraction) -> str:
    """A cost in the claim's own unit, as money or as seats."""
    if claim.budget:
        return money(claim.election, claim.budget.money(cost))
    return f"{int(cost * 100) / 100:g} seat{'s' * (cost != 1)}"


def spending(claim: Claim) -> str:
    spent = claim.cost(claim.seats)
    over = ", and so is over the budget" * (spent > claim.limit)
    return f"The outcome costs {priced(claim, spent)} of {priced(claim, claim.limit)}{over}."


def other_budget(claim: Claim) -> str:
    """What a verdict's line must add if it is not for the budget that the source states."""
    try:
        stated = stated_budget(claim.election)
    except BadInput:
        stated = None
    if not claim.budget or stated in (None, claim.budget.amount):
        return ""
    own = money(claim.election, stated or Fraction(0))
    return f" This is for a budget of {priced(claim, claim.limit)}, but the file states {own}."


def ignored_costs(claim: Claim) -> list[str]:
    """What a verdict must add if the source has costs, and the claim counts seats."""
    projects = claim.election.projects
    if claim.budget or not (projects and any(cell.text for cell in projects.costs)):
        return []
    return ["This counts seats, and ignores the projects' costs. With --costs the verdict may differ."]


def empty_seats(claim: Claim) -> tuple[str, ...]:
    members = sum(claim.seats)
    return (f"the committee fills only {members} of the k = {claim.k} seats",) * (members < claim.k)


def all_notes(result: Result) -> tuple[str, ...]:
    """For a page or a row, which is read apart from the terminal."""
    election, claim = result.election, result.claim
    implied = [f"k = {claim.k} is {election.k_origin}"] * (claim.k == election.k and not claim.budget)
    return *own_notes(election, bool(claim.budget)), *implied, *empty_seats(claim), *result.notes
