"""PrefLib's files: `# KEY: value` headers, then `count: category, category, …` with the best first.

In `.soc`, `.soi`, `.toc` and `.toi` the categories are ranks. A `.dat` file has the voters' stakes.
"""

import re
from collections import Counter
from fractions import Fraction

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.options import RANKINGS
from nashcore_cli.elections.inputs.parsing.numbers import number, whole
from nashcore_cli.elections.inputs.parsing.text import keyword
from nashcore_cli.elections.model import MAX_CANDIDATES, Election, Tally, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

_CATEGORY = re.compile(r"\s*+(?:\{([^{}]*+)\}|([^\s{},]++))\s*+(?:,|$)")
_COUNTS = (
    "number_alternatives",
    "number_voters",
    "number_unique_preferences",
    "number_unique_orders",
    "number_categories",
)
_NAME = "alternative_name_"

Stated = dict[str, tuple[str, str]]  # each header's value and place
Preference = tuple[frozenset[str], ...]


def _split(text: str, source: str) -> tuple[Stated, list[tuple[str, str]]]:
    """The headers, and the ballot lines with their places. A title above the headers is passed over."""
    stated: Stated = {}
    lines = []
    for place, line in enumerate(map(str.strip, text.split("\n")), 1):
        where = f"{source}:{place}"
        if line.startswith("#"):
            key, _, value = line[1:].partition(":")
            key, value = keyword(key), value.strip()
            if key in _COUNTS or key.startswith(_NAME) or key in ("data_type", "related_files"):
                if stated.get(key, (value,))[0] != value:
                    raise BadInput(f"{where}: this header is stated twice, with different values")
                stated[key] = value, where
        elif line and (stated or re.match(r"[0-9]+\s*:", line)):
            lines.append((line, where))
    return stated, lines


def _categories(text: str, where: str) -> list[list[str]]:
    found, position = [], 0
    while position < len(text):
        match = _CATEGORY.match(text, position)
        if not match:
            raise BadInput(f"{where}: expected a category like 3 or {{1,2}} at {quoted(text[position:])}")
        members = (match[2] or match[1]).strip()
        found.append([member.strip() for member in members.split(",")] if members else [])
        position = match.end()
    return found


def _alternatives(stated: Stated, source: str) -> Tally:
    if "number_alternatives" not in stated:
        raise BadInput(f"{source}:1: the header '# NUMBER ALTERNATIVES:' is missing")
    text, where = stated["number_alternatives"]
    tally = Tally(source)
    for c in range(1, min(whole(text, "the count", where), MAX_CANDIDATES + 1) + 1):
        tally.add_candidate(str(c), stated.get(f"{_NAME}{c}", ("",))[0], where)
    for key, (_, place) in stated.items():
        if key.startswith(_NAME) and key.removeprefix(_NAME) not in tally.places:
            raise BadInput(f"{place}: a name for an alternative outside 1 to {text}")
    return tally


def _preference(categories: list[list[str]]) -> Preference:
    found = list(map(frozenset, categories))
    while found and not found[-1]:
        found.pop()
    return tuple(found)


class Stakes:
    """A `.dat` file: lines of `preference: weight, weight, …`, with a weight for each such voter."""

    def __init__(self, text: str, source: str) -> None:
        self.source, self.voters = source, Counter[Preference]()
        self.weights: dict[Preference, tuple[list[int | Fraction], str]] = {}
        for place, line in enumerate(map(str.strip, text.split("\n")), 1):
            if line and not line.startswith("#"):
                (head, colon, rest), where = line.partition(":"), f"{source}:{place}"
                if not colon:
                    raise BadInput(f"{where}: expected 'ballot: weight, weight', not {quoted(line)}")
                listed, _ = self.weights.setdefault(_preference(_categories(head, where)), ([], where))
                listed += [number(entry.strip(), "a weight", where) for entry in rest.split(",")]

    def take(self, categories: list[list[str]], voters: int, where: str) -> int | Fraction:
        """The total weight of the next so many voters with this preference."""
        key = _preference(categories)
        if key not in self.weights:
            raise BadInput(f"{where}: this ballot has no weights in {self.source}")
        self.voters[key] += voters
        return sum(self.weights[key][0][self.voters[key] - voters : self.voters[key]])

    def check_used(self, source: str) -> None:
        for key, (listed, where) in self.weights.items():
            if len(listed) != self.voters[key]:
                raise BadInput(
                    f"{where}: {len(listed)} weights, but {source} has {self.voters[key]} such voters"
                )


def read_preflib(
    text: str, source: str, approved: int | None = None, *, kind: str = "cat", stakes: Stakes | None = None
) -> Election:
    """The first `approved` categories or ranks, by default one, count as approved."""
    stated, lines = _split(text, source)
    found_kind, where = stated.get("data_type", (kind, ""))
    if found_kind.lower() != kind and not {found_kind.lower(), kind} <= set(RANKINGS):
        raise Doubt(
            f"{where}: the data type is {quoted(found_kind)}, not {kind}", option("format", found_kind)
        )
    counts = {key: whole(stated[key][0], "the count", stated[key][1]) for key in _COUNTS if key in stated}
    tally, voters, most = _alternatives(stated, source), 0, 0
    for line, where in lines:
        head, colon, rest = line.partition(":")
        if not colon or not rest:
            raise BadInput(f"{where}: expected 'count: category, category', not {quoted(line)}")
        count, categories = whole(head.strip(), "the count", where), _categories(rest, where)
        listed = [member for category in categories for member in category]
        if unknown := set(listed) - tally.places.keys():
            raise BadInput(f"{where}: a vote for the unknown alternative {quoted(min(unknown))}")
        if len(set(listed)) < len(listed):
            raise BadInput(f"{where}: an alternative is listed twice")
        if len(categories) > counts.get("number_categories", len(categories)):
            raise BadInput(f"{where}: there are {len(categories)} categories, more than the header states")
        weight = stakes.take(categories, count, where) if stakes else count
        tally.add_ballot(
            [tally.places[c] for category in categories[: approved or 1] for c in category], weight
        )
        voters, most = voters + count, max(most, len(categories))
    for key, found in zip(_COUNTS[1:4], (voters, len(lines), len(lines))):
        if counts.get(key, found) != found:
            raise BadInput(f"{stated[key][1]}: the header states {counts[key]}, but the rows give {found}")
    most = counts.get("number_categories", most)
    if kind != "cat":
        tally.notes.append(Kind.FIRST_RANKS_WITH_TIES(ranks=approved or 1))
    elif approved is not None and not 1 <= approved <= most:
        raise BadInput(
            f"{source}: " + option("categories") + f" is {quoted(approved)}, but the file has {most}"
        )
    elif most > 2 or approved:
        tally.notes.append(Kind.FIRST_CATEGORIES(approved=approved or 1, categories=most))
    if stakes:
        stakes.check_used(source)
    elif related := re.search(r"[^\s,]+\.dat\b", stated.get("related_files", ("",))[0][:999]):
        tally.notes.append(Kind.STAKES_UNUSED(file=related[0]))
    return tally.election()
