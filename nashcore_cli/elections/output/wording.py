"""Sentences on a claim and its costs, for the terminal and the page alike."""

from fractions import Fraction

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.saved import UTILITIES
from nashcore_cli.elections.inputs.costs import UTILITY, money, stated_budget
from nashcore_cli.elections.results.remarks import other_money
from nashcore_cli.errors import BadInput

MEANING = f"Utility is {UTILITY} that are funded, whatever they cost."


def meaning(claim: Claim) -> str:
    """Say what a voter gains by."""
    return f"Utility is {UTILITIES[1]} that are funded." if claim.by_cost else MEANING


def worth(claim: Claim, utility: int) -> str:
    return priced(claim, utility) if claim.by_cost else str(utility)


def priced(claim: Claim, cost: int | Fraction) -> str:
    """A cost in the claim's own unit, as money or as seats."""
    if claim.budget:
        return money(claim.election, claim.budget.money(cost))
    return f"{int(cost * 100) / 100:g} {'seat' if cost == 1 else 'seats'}"


def spending(claim: Claim) -> str:
    spent = claim.cost(claim.seats)
    spent -= (other := other_money(claim, claim.costs))
    over = ", and so is over the budget" if spent > claim.limit else ""
    beside = f" A further {priced(claim, other)} came from other money." if other else ""
    return f"The outcome costs {priced(claim, spent)} of {priced(claim, claim.limit)}{over}.{beside}"


def other_budget(claim: Claim) -> str:
    """Return the warning that a verdict needs if it is not for the budget that the source states."""
    try:
        stated = stated_budget(claim.election)
    except BadInput:
        stated = None
    if not claim.budget or stated in (None, claim.budget.amount):
        return ""
    own = money(claim.election, stated or Fraction(0))
    return f" This is for a budget of {priced(claim, claim.limit)}, but the file states {own}."


def ignored_costs(claim: Claim) -> list[str]:
    """Return the warning that a verdict needs if the source has costs and the claim counts seats."""
    projects = claim.election.projects
    if claim.budget or not (projects and any(cell.text for cell in projects.costs)):
        return []
    return ["This counts seats, and ignores the projects' costs. With --costs the verdict may differ."]
