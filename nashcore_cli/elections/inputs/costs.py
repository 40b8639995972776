"""From what a source or a caller states to an exact `Budget`, and to the projects that were selected."""

from collections.abc import Mapping
from fractions import Fraction
from math import lcm
from typing import Any

from nashcore_cli.elections.exact.saved import UTILITIES
from nashcore_cli.elections.inputs.formats.pabulib import WITHDRAWN
from nashcore_cli.elections.inputs.naming import identify
from nashcore_cli.elections.inputs.parsing.money import parsed, plain, written
from nashcore_cli.elections.inputs.parsing.numbers import Quantity, rational
from nashcore_cli.elections.inputs.profiles import ElectionLike, as_election
from nashcore_cli.elections.model import MAX_SEATS, MAX_TOTAL, Budget, Cell, Election, quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

Costs = bool | Mapping[Any, Quantity]  # True stands for the source's own
UTILITY = UTILITIES[0]
OTHER_MONEY = ("2", "3")  # under `selected`: funded from reserves, or as a prize for turnout


def money(election: Election, value: Fraction) -> str:
    return written(value, election.projects.currency if election.projects else "")


def amount(value: Quantity, what: str, where: str) -> Fraction:
    if isinstance(value, bool):
        raise BadInput(where + f": {what} is {value}, not a number")
    if isinstance(value, str):
        return parsed(plain(Cell(value, where), what), what)
    return rational(value, what, where)


def stated_budget(election: Election) -> Fraction | None:
    cell = election.projects and election.projects.budget
    return parsed(cell, "the budget") if cell else None


def _stated_costs(election: Election, limit: Fraction) -> list[Fraction]:
    if not (election.projects and election.projects.costs):
        raise BadInput(
            f"{election.source}: no costs are stated; give a table of them with " + option("projects")
        )
    costs = []
    for candidate, cell in zip(election.candidates, election.projects.costs):
        costs.append(parsed(cell, f"the cost of {quoted(candidate)}"))
        if costs[-1] == WITHDRAWN <= limit and election.projects.source == election.source:
            raise BadInput(
                f"{cell.where}: the cost {WITHDRAWN} marks a withdrawn project, but the budget would cover"
                " it; write a cost above the budget"
            )
    return costs


def _given_costs(election: Election, costs: object) -> list[Fraction]:
    if not hasattr(costs, "items"):
        raise BadInput(f"costs: {quoted(costs)} is neither True nor a dict from candidates to their costs")
    pairs = list(costs.items())
    found = dict(zip(identify(election, [key for key, _ in pairs], "costs"), (cost for _, cost in pairs)))
    if len(found) < len(pairs):
        raise BadInput("costs: a candidate is listed twice")
    if missing := [candidate for candidate in election.candidates if candidate not in found]:
        raise BadInput(f"costs: the cost of {quoted(missing[0])} is missing")
    return [amount(found[c], f"the cost of {quoted(c)}", "costs") for c in election.candidates]


def as_budget(election: Election, costs: Costs = True, budget: Quantity | None = None) -> Budget:
    """Return the exact costs and budget. What is not given is taken from the election's source."""
    projects = election.projects
    limit = stated_budget(election) if budget is None else amount(budget, "the budget", option("budget"))
    exact = _stated_costs(election, limit or Fraction(0)) if costs is True else _given_costs(election, costs)
    if limit is None:
        raise BadInput(
            f"{(projects or election).source}: no budget is stated; give one with " + option("budget")
        )
    if not limit:
        where = projects.budget.where if budget is None and projects and projects.budget else option("budget")
        raise BadInput(where + ": the budget is 0")
    scale, most = 1, max([limit, *exact, Fraction(1)])
    for value in (limit, *exact):
        if (scale := lcm(scale, value.denominator)) * most > MAX_TOTAL:
            raise BadInput(f"{election.source}: an amount, in the common unit, exceeds the limit of 10^40")
    return Budget(tuple(int(cost * scale) for cost in exact), int(limit * scale), scale, budget is not None)


def check_request(budget: Quantity | None, k: int | None, droop: bool) -> None:
    if k is not None or droop:
        raise BadInput("costs go with neither " + option("k") + " nor the Droop quota, which count seats")
    if budget is not None and not amount(budget, "the budget", option("budget")):
        raise BadInput(option("budget") + ": the budget is 0")


def wanted_budget(
    election: Election, costs: Costs, budget: Quantity | None, k: int | None, droop: bool
) -> Budget | None:
    """Return the budget that the arguments of `elect` or `check_committee` ask for, or None if they ask for
    seats. Giving a budget implies costs.
    """
    if (costs is False or costs is None) and budget is None:
        return None
    check_request(budget, k, droop)
    found = as_budget(election, True if costs is False or costs is None else costs, budget)
    seats = (min(h, found.limit // cost) if cost else h for h, cost in zip(election.capacities, found.costs))
    if sum(seats) > MAX_SEATS:
        raise BadInput(f"{election.source}: with costs, the capacities may add up to at most {MAX_SEATS:,}")
    return found


def selected(election: ElectionLike) -> tuple[str, ...]:
    """Return the ids of the projects that the source marks as funded, from the budget or from other money."""
    election = as_election(election)
    projects = election.projects
    if not (projects and projects.selected):
        raise BadInput(f"{(projects or election).source}: the projects have no column `selected`")
    for text, where in projects.selected:
        if text and not (text.isascii() and text.isdigit()):
            raise BadInput(where + f": selected is {quoted(text)}, not a number like 0 and 1")
    if not any(cell.text for cell in projects.selected):
        raise BadInput(f"{projects.source}: the column `selected` is empty, so it states no outcome")
    return marked(election, "1", *OTHER_MONEY)


def marked(election: Election, *marks: str) -> tuple[str, ...]:
    """Return the ids of the projects whose `selected` is one of these numbers."""
    cells = election.projects.selected if election.projects else ()
    return tuple(c for c, cell in zip(election.candidates, cells) if cell.text.lstrip("0") in marks)


def is_by_cost(utility: str, has_costs: bool) -> bool:
    if utility not in ("count", "cost"):
        raise BadInput(f"the utility {quoted(utility)} is neither 'count' nor 'cost'")
    if utility == "cost" and not has_costs:
        raise BadInput(option("utility", "cost") + " goes with " + option("costs", True))
    return utility == "cost"
