"""Pabulib's `.pb`: the sections META, PROJECTS and VOTES, each a table with a header row."""

import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.parsing.numbers import THREE_PLACES, number
from nashcore_cli.elections.inputs.parsing.text import SEPARATORS, keyword, rows
from nashcore_cli.elections.model import Ballot, Cell, Election, Projects, Tally, quoted
from nashcore_cli.elections.notes import Kind, listing
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

SECTIONS = ("meta", "projects", "votes")
REQUIRED = {"projects": "project_id", "votes": "vote"}
THRESHOLD = "min_project_score_threshold"
SETTINGS = ("budget", "num_votes", "num_projects", "vote_type", "default_score", THRESHOLD)
NUMBERS = ("cost", "votes", "score", "selected")
_NUMBER = re.compile(r"[-0-9.,' ]*")
WITHDRAWN = 999_999_999  # Pabulib's cost for a withdrawn project
REMEMBERED = 100_000  # distinct votes
_PROJECT_HEADER = re.compile(r"(?im)^\W{0,99}projects\W{0,999}\n(.*)")


def implied_size(budget: int | Fraction, costs: list[int | Fraction]) -> tuple[int, str]:
    """The number of seats that a budget stands for, and how it comes about."""
    real = [cost for cost in costs if cost != WITHDRAWN]
    k = Fraction(budget * len(real)) // sum(real) if sum(real) else len(costs)
    return min(max(k, 1), len(costs)), "the budget divided by the mean cost; costs are otherwise ignored"


class _Reader:
    def __init__(self, source: str, top: int | None) -> None:
        self.top = top  # so many ranks approve
        self.scores: list[Cell] = []
        self.comments: list[str] = []
        self.ids: Counter[str] = Counter()  # of the voters
        self.source, self.tally = source, Tally(source)
        self.meta: dict[str, Cell] = {}
        self.costs: list[Cell] = []
        self.selected: list[Cell] = []
        self.currency = ""
        self.plain: dict[str, Ballot] = {}  # votes already read that have no points and no repeats
        self.stated_votes: list[tuple[str, str]] = []
        self.columns: dict[str, int] = {}
        self.marking: list[int] = []  # the columns headed `selected`
        self.width = self.voters = 0
        self.repeats: Counter[int] = Counter()  # mentions of a project that are not approvals

    def header(self, section: str, cells: list[str], where: str) -> None:
        names = [keyword(cell) for cell in cells]
        self.columns, self.width = {name: place for place, name in enumerate(names)}, len(names)
        if REQUIRED[section] not in names:
            raise BadInput(f"{where}: the header of {section.upper()} has no column {REQUIRED[section]}")
        for name in ("project_id", "cost", "vote", "points"):
            if names.count(name) > 1:
                raise BadInput(f"{where}: the column {name} appears twice")
        self.marking = [place for place, name in enumerate(names) if name == "selected"]
        if section == "votes" and "weight" in names:
            self.tally.notes.append(Kind.PABULIB_WEIGHTS())

    def cell(self, cells: list[str], column: str) -> str:
        place = self.columns.get(column, len(cells))
        return cells[place] if place < len(cells) else ""

    def setting(self, cells: list[str], where: str) -> None:
        key, value = keyword(cells[0]), ";".join(cells[1:])
        if key in SETTINGS and value:
            if self.meta.get(key, (value,))[0] != value:
                raise BadInput(f"{where}: {key} is stated twice, with different values")
            self.meta[key] = Cell(value, where)
        elif key == "currency":
            self.currency = value
        elif key == "comment":
            self.comments.append(value)

    def rejoined(self, text: str, separator: str, line: int) -> list[str] | None:
        """Return the cells of a project's row that has a separator inside a text, if only one reading fits.

        A reading fits if the columns of numbers hold numbers. Readings that agree on those count as one, and
        then the name is the likeliest to hold the separator.
        """
        raw = text.rstrip(f"{separator} ").split(separator)
        extra, fixed = (
            len(raw) - self.width,
            [self.columns[n] for n in (*NUMBERS, "project_id") if n in self.columns],
        )
        texts = sorted(
            (n for n, place in self.columns.items() if place not in fixed), key=lambda n: n != "name"
        )
        joins = {
            n: [*raw[: (p := self.columns[n])], separator.join(raw[p : p + extra + 1]), *raw[p + extra + 1 :]]
            for n in texts
        }
        fitting = {
            name: [cell.strip() for cell in cells]
            for name, cells in (joins | {"": raw[: self.width]}).items()
            if all(_NUMBER.fullmatch(self.cell(cells, n)) for n in NUMBERS)
        }
        if '"' in text or len({tuple(cells[p] for p in fixed) for cells in fitting.values()}) != 1:
            return None
        if column := next(iter(fitting)):
            self.tally.notes.append(
                Kind.SEPARATOR_IN_CELL(line=line, separator=quoted(separator), column=column)
            )
        return fitting[column] if column else None

    def project(self, cells: list[str], where: str) -> None:
        self.tally.add_candidate(self.cell(cells, "project_id"), self.cell(cells, "name"), where)
        self.costs.append(Cell(self.cell(cells, "cost"), where))
        if self.marking:
            marks = (cells[place].removesuffix(".0") if place < len(cells) else "" for place in self.marking)
            self.selected.append(Cell(" and ".join(dict.fromkeys(marks)), where))
        self.scores.append(Cell(self.cell(cells, "score") or self.cell(cells, "votes"), where))
        self.stated_votes.append((self.cell(cells, "votes"), where))

    def vote(self, cells: list[str], where: str) -> None:
        text = self.cell(cells, "vote")
        self.voters += 1
        self.ids[self.cell(cells, "voter_id")] += 1
        if text in self.plain:
            self.tally.weights[self.plain[text]] += 1
            return
        projects = filter(None, map(str.strip, text.split(",")))
        try:
            listed = approved = list(map(self.tally.places.__getitem__, projects))
        except KeyError as error:
            raise BadInput(f"{where}: a vote for the unknown project {quoted(error.args[0])}") from None
        if "points" in self.columns and listed:
            points = [entry.strip() for entry in self.cell(cells, "points").split(",")]
            if len(points) != len(listed):
                raise BadInput(f"{where}: there are {len(points)} points for {len(listed)} projects")
            approved = [
                place
                for place, entry in zip(listed, points)
                if number(entry.removeprefix("-"), "a score", where) and not entry.startswith("-")
            ]
        ballot = set(approved[: self.top])
        if len(ballot) < len(listed):
            self.repeats.update(Counter(listed) - Counter(ballot))
        places, weights = tuple(sorted(ballot)), self.tally.weights
        weights[places] = weights.get(places, 0) + 1
        if len(ballot) == len(listed) and "points" not in self.columns and len(self.plain) < REMEMBERED:
            self.plain[text] = places

    def check_counts(self) -> None:
        sampled = option("ignore_totals", True)
        for key, found in (("num_projects", len(self.costs)), ("num_votes", self.voters)):
            if key in self.meta:
                text, where = self.meta[key]
                if number(text, key, where) != found:
                    raise Doubt(f"{where}: {key} is {text}, but the file has {found} such rows", sampled)
        if not any(text for text, _ in self.stated_votes):
            return
        approvals = [0] * len(self.costs)
        for ballot, count in self.tally.weights.items():
            for place in ballot:
                approvals[place] += int(count)
        for place, (text, where) in enumerate(self.stated_votes):
            least = approvals[place]  # a repeated mention, or one with no points, may have been counted
            if text and not least <= number(text, "votes", where) <= least + self.repeats[place]:
                raise Doubt(f"{where}: the project has {text} votes here, but {least} in VOTES", sampled)

    def note_type(self) -> None:
        """Say how the votes were turned into approvals, and refuse what cannot be followed."""
        kind = keyword(self.meta.get("vote_type", ("approval",))[0])
        text, where = self.meta.get("default_score", ("0", ""))
        if not text.startswith("-") and number(text, "default_score", where):
            raise BadInput(
                f"{where}: default_score is {text}, so a voter would approve each project that she leaves"
                " out;"
                " only a default_score of 0 or less can be read"
            )
        if self.top and kind != "ordinal":
            raise BadInput(
                f"{self.source}: " + option("ranks") + f" applies to ordinal votes, and these are {kind}"
            )
        if self.top:
            self.tally.notes.append(Kind.FIRST_RANKS(ranks=self.top))
        elif "points" in self.columns:
            self.tally.notes.append(Kind.POINTS_APPROVE(type=kind))
        elif kind not in ("approval", "choose_1"):
            self.tally.notes.append(
                (Kind.ORDINAL_APPROVE if kind == "ordinal" else Kind.LISTED_APPROVE)(type=kind)
            )
        if len(self.ids) < self.voters and (
            twice := [voter for voter, rows in self.ids.items() if voter and rows > 1]
        ):
            self.tally.notes.append(Kind.VOTER_TWICE(voters=listing(twice)))

    def size(self) -> tuple[int | None, str]:
        """The budget over the mean cost. A fault here matters only to those who give no k."""
        if "budget" not in self.meta:
            return None, "no budget is stated, so no committee size is implied"
        try:
            budget = number(self.meta["budget"][0], "the budget", self.meta["budget"][1])
            costs = [number(text, "the cost", where) for text, where in self.costs]
        except BadInput as error:
            return None, f"line {str(error).removeprefix(f'{self.source}:')}, so no committee size is implied"
        for text, where in [c for c in (self.meta["budget"], *self.costs) if THREE_PLACES.fullmatch(c.text)][
            :1
        ]:
            line, other = where.rpartition(":")[2], text.replace(".", "")
            self.tally.notes.append(Kind.DECIMAL_POINT(text=text, line=line, other=other))
        for candidate, cost in zip(self.tally.places, costs):
            if cost == WITHDRAWN:
                self.tally.notes.append(Kind.WITHDRAWN_FROM_MEAN(project=candidate))
        return implied_size(budget, costs)


def read_pabulib(
    text: str, source: str, separator: str | None = None, *, totals: bool = True, top: int | None = None
) -> Election:
    """With `totals`, the counts that the file states must agree with its rows. Of ordinal votes, the first
    `top` ranks approve, and by default all.
    """
    if separator is None:
        header = _PROJECT_HEADER.search(text)
        separator = max(SEPARATORS, key=(header[1] if header else "").count)
    reader, section, has_header = _Reader(source, top), "", False
    ahead, lines = list(SECTIONS), list[str]()
    for line, cells in rows(text, separator, source, lambda: "votes" in ahead):
        where = f"{source}:{line}"
        if len(cells) == 1 and cells[0].lower() in SECTIONS:
            section, has_header = cells[0].lower(), False
            if not ahead or section != ahead.pop(0):
                raise BadInput(f"{where}: the sections must be META, PROJECTS and VOTES, once each, in order")
        elif section == "meta":
            if (
                len(cells) > 2 and keyword(cells[0]) == "comment"
            ):  # its text keeps the spaces after a separator
                cells = [
                    cells[0],
                    text.split("\n", line)[line - 1].partition(separator)[2].strip(f" {separator}"),
                ]
            reader.setting(cells, where)
        elif section and not has_header:
            reader.header(section, cells, where)
            has_header = True
        elif section:
            if len(cells) > reader.width and section == "projects":
                lines = lines or text.split("\n")
                cells = reader.rejoined(lines[line - 1], separator, line) or cells
            if len(cells) > reader.width:
                raise BadInput(f"{where}: the row has {len(cells)} cells, but its header has {reader.width}")
            (reader.vote if section == "votes" else reader.project)(cells, where)
    if ahead:
        last = text.rstrip().count("\n") + 1
        raise BadInput(f"{source}:{last}: the file ends without a section {ahead[0].upper()}")
    if totals:
        reader.check_counts()
    reader.note_type()
    costs, selected = tuple(reader.costs), tuple(reader.selected)
    projects = Projects(
        source,
        costs,
        reader.meta.get("budget"),
        selected,
        reader.currency,
        tuple(reader.scores),
        reader.meta.get(THRESHOLD),
        " ".join(reader.comments),
    )
    return replace(reader.tally.election(*reader.size()), projects=projects)
