"""Find the notes that a claim or a result deserves. `elections/notes.py` has their wording."""

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.inputs.costs import as_budget, money
from nashcore_cli.elections.model import Election
from nashcore_cli.elections.notes import Kind, for_costs, listing
from nashcore_cli.elections.results.result import Result
from nashcore_cli.errors import BadInput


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
        if mark.lstrip("0") not in ("", "1") or (not mark and "0" in marks)
    ]
    return (Kind.ODD_SELECTION(projects=listing(others)),) if others else ()


def cost_notes(claim: Claim) -> tuple[str, ...]:
    """Say what a user should know about a committee's costs, even if the claim ignores them."""
    election, budget, notes = claim.election, claim.budget, []
    if budget:
        pairs = list(zip(election.candidates, budget.costs))
        if free := [candidate for candidate, cost in pairs if not cost]:
            notes.append(Kind.FREE_PROJECTS(projects=listing(free)))
        if dear := [candidate for candidate, cost in pairs if cost > budget.limit]:
            notes.append(Kind.DEAR_PROJECTS(projects=listing(dear)))
    else:
        try:
            budget = as_budget(election)
        except BadInput:
            return ()
    spent = budget.money(sum(x * cost for x, cost in zip(claim.seats, budget.costs)))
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
