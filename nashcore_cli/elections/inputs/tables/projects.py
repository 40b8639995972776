"""A table of projects beside the ballots: a row each, with its cost and perhaps whether it was selected."""

import re
from dataclasses import replace
from pathlib import Path

from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.money import currency, may_be_alike, parsed, plain
from nashcore_cli.elections.inputs.tables.project_rows import read_rows
from nashcore_cli.elections.model import MAX_CANDIDATES, Cell, Election, Projects, quoted
from nashcore_cli.elections.notes import Kind, listing
from nashcore_cli.errors import BadInput


def _matched(election: Election, rows: list[dict[str, str]], places: list[str], source: str) -> list[int]:
    """For each candidate, its row. The table's ids or names must cover the candidates in exactly one way."""
    found: list[list[int]] = []
    faults: list[tuple[int, str]] = []
    for use in (use for use in ("id", "name") if use in rows[0]):
        bearers: dict[str, list[int]] = {}
        for number, row in enumerate(rows):
            bearers.setdefault(row[use], []).append(number)
        for labels in (election.candidates, election.names):
            missing = [label for label in labels if label not in bearers]
            twice = [label for label in labels if len(bearers.get(label, ())) > 1]
            if missing:
                faults.append((len(missing), f"{source}: the candidate {quoted(missing[0])} has no row"))
            elif twice:
                faults.append((0, f"{places[bearers[twice[0]][1]]}: {quoted(twice[0])} is listed twice"))
            elif len(set(labels)) < len(labels):
                faults.append((0, f"{source}: two candidates have the same name; give a column `id`"))
            else:
                found.append([bearers[label][0] for label in labels])
    if not found:
        raise BadInput(min(faults, key=lambda fault: fault[0])[1])
    if any(other != found[0] for other in found):
        raise BadInput(f"{source}: the rows fit the candidates in one way by id, and in another by name")
    return found[0]


def _selected(cells: list[Cell]) -> list[Cell]:
    """Write each yes as 1 and each no as 0. Pabulib's further digits stay as they are."""
    known = {text: str(int(yes)) for text, yes in yes_no.meanings(cell.text for cell in cells).items()}
    for text, where in cells:
        if text not in known and not re.fullmatch("[2-9]", text):
            raise BadInput(f"{where}: selected is {quoted(text)}, not a mark like 1 and 0, or yes and no")
    return [Cell(known.get(text, text), where) for text, where in cells]


def _one_currency(cells: list[Cell]) -> str:
    signs = [Cell(currency(text), where) for text, where in cells if currency(text)]
    for sign, where in signs:
        if not may_be_alike(sign, signs[0].text):
            first = f"{quoted(signs[0].text)} at {signs[0].where}"
            raise BadInput(f"{where}: the currency is {quoted(sign)} here, but {first}")
    return signs[0].text if signs else ""


def with_projects(election: Election, path: Path, encoding: str | None = None) -> Election:
    """The election with the table's costs. A project that is on no ballot becomes a candidate too."""
    source = str(path)
    rows, places, budgets, totals, heading = read_rows(
        path, encoding, {*election.candidates, *election.names}
    )
    if not 0 < len(rows) <= MAX_CANDIDATES:
        raise BadInput(f"{source}: there are {len(rows):,} projects, and not 1 to {MAX_CANDIDATES:,}")
    if len(budgets) > 1:
        raise BadInput(f"{budgets[1].where}: the budget is stated twice")
    order = _matched(election, rows, places, source)
    election, order = _with_others(election, rows, places, order)
    typed = [Cell(row["cost"], where) for row, where in zip(rows, places)]
    stated = election.projects or Projects(source)
    kept = [Cell(stated.currency, stated.budget.where)] if stated.budget and not budgets else []
    sign = _one_currency([*kept, heading, *typed, *budgets]) or stated.currency
    costs = [plain(typed[number], "the cost") for number in order]
    amounts = [parsed(cell, f"the cost of {quoted(c)}") for c, cell in zip(election.candidates, costs)]
    for total in totals:
        if parsed(plain(total, "the total"), "the total") != sum(amounts):
            raise BadInput(f"{total.where}: the total {quoted(total.text)} is not the sum of the costs")
    selected = [*stated.selected, *[Cell("0", source)] * (len(order) - len(stated.selected))]
    if "selected" in rows[0]:
        selected = _selected([Cell(rows[number]["selected"], places[number]) for number in order])
    elif not stated.selected:
        selected = []
    budget = plain(budgets[0], "the budget") if budgets else stated.budget
    return replace(
        election,
        projects=replace(
            stated, source=source, costs=tuple(costs), budget=budget, selected=tuple(selected), currency=sign
        ),
    )


def _with_others(
    election: Election, rows: list[dict[str, str]], places: list[str], order: list[int]
) -> tuple[Election, list[int]]:
    """With the table's names where the ballots have none, and with the projects that only the table has."""
    ids = dict(zip(election.candidates, election.names))
    for candidate, number in zip(election.candidates, order):
        if ids[candidate] == candidate:
            ids[candidate] = rows[number].get("name") or candidate
    by_name = all(rows[number].get("name") == c for c, number in zip(election.candidates, order))
    others = sorted(set(range(len(rows))) - set(order))
    for number in others:
        name = rows[number].get("name", "")
        candidate = (name if by_name else "") or rows[number].get("id") or name
        if candidate in ids:
            raise BadInput(f"{places[number]}: {quoted(candidate)} is listed twice")
        ids[candidate] = name or candidate
    notes = (Kind.ON_NO_BALLOT(projects=listing(list(ids)[len(order) :])),) if others else ()
    capacities = election.capacities + (1,) * len(others)
    election = replace(election, candidates=tuple(ids), names=tuple(ids.values()), capacities=capacities)
    return replace(election, notes=election.notes + notes), order + others
