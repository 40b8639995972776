"""Find the notes that a claim or a result deserves. `elections/notes.py` has their wording."""

from collections.abc import Sequence
from fractions import Fraction

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.inputs.costs import OTHER_MONEY, as_budget, marked, money
from nashcore_cli.elections.inputs.eligibility import stated_threshold, unapplied
from nashcore_cli.elections.model import Election
from nashcore_cli.elections.notes import Kind, for_costs, listing
from nashcore_cli.elections.results.result import Result
from nashcore_cli.errors import BadInput

MUCH = Fraction(1, 5)  # of the budget, if it stays unspent


def own_notes(election: Election, costs: bool) -> tuple[str, ...]:
    """Return the notes on how the election was read. With costs they do not speak of the k it implies."""
    return for_costs(election.notes) if costs else election.notes


def implied_size(election: Election, k: int) -> tuple[str, ...]:
    """Say where k comes from, if it is the one that the election's source implies."""
    return (Kind.IMPLIED_SIZE(k=k, origin=election.k_origin),) if k == election.k else ()


def empty_seats(claim: Claim) -> tuple[str, ...]:
    members = sum(claim.seats)
    return (Kind.EMPTY_SEATS(members=members, k=claim.k),) if members < claim.k else ()


def selection_notes(election: Election) -> tuple[str, ...]:
    """Name the projects whose `selected` is unusual. An empty cell is unusual only beside zeros."""
    marks = [cell.text for cell in election.projects.selected] if election.projects else []
    others = [
        candidate
        for candidate, mark in zip(election.candidates, marks)
        if mark.lstrip("0") not in ("", "1", *OTHER_MONEY) or (not mark and "0" in marks)
    ]
    notes = ((Kind.ODD_SELECTION, others), (Kind.OTHER_MONEY, marked(election, *OTHER_MONEY)))
    return tuple(kind(projects=listing(projects)) for kind, projects in notes if projects)


def other_money(claim: Claim, costs: Sequence[int]) -> int:
    """Return what an outcome's projects cost that the source marks as paid from other money. That counts only
    if it is the source's own outcome.
    """
    election = claim.election
    if election.members(claim.seats) != marked(election, "1", *OTHER_MONEY):
        return 0
    return sum(costs[election.places[project]] for project in marked(election, *OTHER_MONEY))


def eligibility_notes(claim: Claim, elected: bool) -> tuple[str, ...]:
    """Name the members of a committee that the user's or the source's rules do not allow."""
    election, notes = claim.election, []
    if barred := [election.candidates[c] for c in sorted(election.excluded) if claim.seats[c]]:
        notes.append(Kind.FUNDED_THOUGH_EXCLUDED(candidates=listing(barred)))
    if elected and (low := [c for c in unapplied(election) if claim.seats[election.places[c]]]):
        notes.append(Kind.FUNDS_BELOW_THRESHOLD(projects=listing(low), threshold=stated_threshold(election)))
    return tuple(notes)


def unspent_notes(claim: Claim) -> tuple[str, ...]:
    """Say why much of the budget is left by an outcome to which no project can be added."""
    election, left = claim.election, claim.limit - claim.cost(claim.seats)
    if not claim.budget or left < claim.limit * MUCH:
        return ()
    rest = [cost for cost, x, most in zip(claim.costs, claim.seats, election.eligible) if x < most]
    amount = money(election, claim.budget.money(left))
    if not rest:
        return (Kind.UNSPENT_NOTHING_LEFT(left=amount),)
    return (Kind.UNSPENT_NOTHING_FITS(left=amount, cheapest=money(election, claim.budget.money(min(rest)))),)


def cost_notes(claim: Claim) -> tuple[str, ...]:
    """Say what a user should know about a committee's costs, even if the claim ignores them."""
    election, budget, notes = claim.election, claim.budget, []
    if budget:
        pairs = [
            pair
            for c, pair in enumerate(zip(election.candidates, budget.costs))
            if c not in election.excluded
        ]
        if free := [candidate for candidate, cost in pairs if not cost]:
            notes.append(Kind.FREE_PROJECTS(projects=listing(free)))
        if dear := [candidate for candidate, cost in pairs if cost > budget.limit]:
            notes.append(Kind.DEAR_PROJECTS(projects=listing(dear)))
    else:
        try:
            budget = as_budget(election)
        except BadInput:
            return ()
    spent = budget.money(
        sum(x * cost for x, cost in zip(claim.seats, budget.costs)) - other_money(claim, budget.costs)
    )
    if spent > budget.amount:
        kind = Kind.OVER_BUDGET if claim.budget else Kind.COSTS_IGNORED
        notes.append(kind(spent=money(election, spent), budget=money(election, budget.amount)))
    return tuple(notes)


def unwanted_notes(claim: Claim) -> tuple[str, ...]:
    """Name the funded projects that nobody approves."""
    election = claim.election
    funded = zip(election.candidates, claim.seats, claim.costs, election.approvals)
    found = [candidate for candidate, seats, cost, approvals in funded if seats and cost and not approvals]
    return (Kind.UNWANTED_PROJECTS(projects=listing(found)),) if found else ()


def all_notes(result: Result) -> tuple[str, ...]:
    """Return every note on a result, for a page or a row that is read apart from the terminal."""
    election, claim = result.election, result.claim
    implied = () if claim.budget else implied_size(election, claim.k)
    return *own_notes(election, bool(claim.budget)), *implied, *empty_seats(claim), *result.notes
