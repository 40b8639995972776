"""A table of projects beside the ballots: a row each, with its cost and perhaps whether it was selected."""

import re
from dataclasses import replace
from pathlib import Path

from nashcore_cli.elections.budgets.money import CURRENCY, currency, parsed, plain
from nashcore_cli.elections.model import MAX_CANDIDATES, Cell, Election, Projects, quoted
from nashcore_cli.elections.readers.layouts.grid import Grid, from_text
from nashcore_cli.elections.readers.options import Options
from nashcore_cli.elections.readers.text import Row, decode, keyword, read_bytes
from nashcore_cli.errors import BadInput

MAX_BYTES = 16 << 20
HEADINGS = {
    "cost": r"((estimated|total|project)_)?(costs?|price|amount)|kosten|koszt|coût|coste|costo|custo",
    "id": r"((project|candidate|proposal)_?)?(id|no\.?|nr\.?|number)|#",
    "name": r"((project|candidate|proposal)_?)?(name|title)|project|candidate|proposal|option|projekt|projet",
    "selected": r"selected|funded",
}
MARKS = {
    **dict.fromkeys(["1", "1.0", "x", "y", "yes", "true", "✓", "✔"], "1"),
    **dict.fromkeys(["0", "0.0", "", "n", "no", "false", "-"], "0"),
}
TOTALS = ("total", "totals", "sum", "grand_total")


def _grid(path: Path, encoding: str | None) -> Grid:
    source, data = str(path), read_bytes(path)
    if len(data) > MAX_BYTES:
        raise BadInput(f"{source}: a table of projects is limited to {MAX_BYTES >> 20} MB")
    if not data.startswith(b"PK\x03\x04"):
        return from_text(decode(data, source, encoding), source, Options())
    from nashcore_cli.elections.readers.workbook import read_sheet

    try:
        return read_sheet(data, source, Options())
    except BadInput as error:  # --sheet is for the ballots
        raise BadInput(re.sub(r"give --sheet .*", "keep only that of the projects", str(error))) from None


def _use(heading: str) -> str | None:
    word = keyword(re.sub(r"[(\[] *(in *)?[)\]]|\bin *$|[:?*]", "", CURRENCY.sub("", heading)))
    return next((use for use, pattern in HEADINGS.items() if re.fullmatch(pattern, word)), None)


def _columns(grid: Grid) -> tuple[dict[str, int], int, list[Row], list[Row]]:
    """Each use's column, the table's width, and the rows above and below its header."""
    for place, row in enumerate(grid.rows[:100]):
        uses = list(map(_use, row[1]))
        if "cost" in uses and len(uses) > 1:
            for use in HEADINGS:
                if uses.count(use) > 1:
                    headings = " and ".join(quoted(h) for h, found in zip(row[1], uses) if found == use)
                    raise BadInput(f"{grid.source}:{row[0]}: both {headings} may be the {use}; rename one")
            columns = {use: column for column, use in enumerate(uses) if use}
            if not columns.keys() & {"id", "name"}:
                if uses[0]:
                    raise BadInput(f"{grid.source}:{row[0]}: no column is headed `id` or `name`")
                columns["name"] = 0
            return columns, len(uses), grid.rows[:place], grid.rows[place + 1 :]
    line, first = grid.rows[0] if grid.rows else (1, [])
    if len(first) != 2 or not re.match(r"[-+.\s]*[0-9]", CURRENCY.sub("", first[1])):
        raise BadInput(f"{grid.source}:{line}: expected a header like `project,cost`")
    return {"name": 0, "cost": 1}, 2, [], grid.rows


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


def _selected(text: str, where: str) -> Cell:
    if text.lower() not in MARKS and not re.fullmatch("[2-9]", text):
        raise BadInput(f"{where}: selected is {quoted(text)}, not a mark like 1 and 0, or yes and no")
    return Cell(MARKS.get(text.lower(), text), where)


def _one_currency(cells: list[Cell]) -> str:
    signs = [Cell(currency(text), where) for text, where in cells if currency(text)]
    for sign, where in signs:
        if sign.lower() != signs[0].text.lower():
            raise BadInput(f"{where}: the currency is {quoted(sign)} here, but {quoted(signs[0].text)} above")
    return signs[0].text if signs else ""


def with_projects(election: Election, path: Path, encoding: str | None = None) -> Election:
    """The election with the table's costs. A project that is on no ballot becomes a candidate too."""
    grid = _grid(path, encoding)
    columns, width, above, below = _columns(grid)
    source, known = grid.source, {*election.candidates, *election.names}
    rows, places = [], []
    totals: list[Cell] = []
    budgets = [
        Cell(cells[1], f"{source}:{line}")
        for line, cells in above
        if len(cells) == 2 and keyword(cells[0].rstrip(":")) == "budget"
    ]
    for line, cells in below:
        where = f"{source}:{line}"
        if len(cells) > width:
            raise BadInput(f"{where}: the row has {len(cells)} cells, but the table has {width} columns")
        row = {use: cells[column] if column < len(cells) else "" for use, column in columns.items()}
        labels = [row[use] for use in ("id", "name") if row.get(use)]
        word = "" if known.intersection(labels) else keyword((labels or cells)[0].rstrip(":"))
        if word == "budget" or word in TOTALS:
            (budgets if word == "budget" else totals).append(Cell(row["cost"], where))
        elif not labels:
            raise BadInput(f"{where}: the row names no project")
        else:
            rows.append(row)
            places.append(where)
    if not 0 < len(rows) <= MAX_CANDIDATES:
        raise BadInput(f"{source}: there are {len(rows):,} projects, and not 1 to {MAX_CANDIDATES:,}")
    if len(budgets) > 1:
        raise BadInput(f"{budgets[1].where}: the budget is stated twice")
    order = _matched(election, rows, places, source)
    election, order = _with_others(election, rows, places, order)
    typed = [Cell(row["cost"], where) for row, where in zip(rows, places)]
    stated = election.projects or Projects(source)
    sign = _one_currency([*typed, *budgets]) or stated.currency
    costs = [plain(typed[number], "the cost") for number in order]
    amounts = [parsed(cell, f"the cost of {quoted(c)}") for c, cell in zip(election.candidates, costs)]
    for total in totals:
        if parsed(plain(total, "the total"), "the total") != sum(amounts):
            raise BadInput(f"{total.where}: the total {quoted(total.text)} is not the sum of the costs")
    selected = [*stated.selected, *[Cell("0", source)] * (len(order) - len(stated.selected))]
    if "selected" in columns:
        selected = [_selected(rows[number]["selected"], places[number]) for number in order]
    elif not stated.selected:
        selected = []
    budget = plain(budgets[0], "the budget") if budgets else stated.budget
    return replace(election, projects=Projects(source, tuple(costs), budget, tuple(selected), sign))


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
    added = ", ".join(list(ids)[len(order) :][:8]) + ", ..." * (len(others) > 8)
    notes = (f"these projects are in the table of costs, but on no ballot: {added}",) * bool(others)
    capacities = election.capacities + (1,) * len(others)
    election = replace(election, candidates=tuple(ids), names=tuple(ids.values()), capacities=capacities)
    return replace(election, notes=election.notes + notes), order + others
