"""PrefLib's `.cat`: `# KEY: value` headers, then `count: category, category, …` with the best first."""

import re

from nashcore_cli.elections.model import MAX_CANDIDATES, Election, Tally, quoted
from nashcore_cli.elections.quantities import whole
from nashcore_cli.elections.readers.text import keyword
from nashcore_cli.errors import BadInput

_CATEGORY = re.compile(r"\s*+(?:\{([^{}]*+)\}|([^\s{},]++))\s*+(?:,|$)")
_COUNTS = ("number_alternatives", "number_voters", "number_unique_preferences", "number_categories")
_NAME = "alternative_name_"

Stated = dict[str, tuple[str, str]]  # each header's value and place


def _split(text: str, source: str) -> tuple[Stated, list[tuple[str, str]]]:
    """The headers, and the ballot lines with their places. A title above the headers is passed over."""
    stated: Stated = {}
    lines = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        where = f"{source}:{number}"
        if line.startswith("#"):
            key, _, value = line[1:].partition(":")
            key, value = keyword(key), value.strip()
            if key in _COUNTS or key.startswith(_NAME) or key == "data_type":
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
    for number in range(1, min(whole(text, "the count", where), MAX_CANDIDATES + 1) + 1):
        tally.add_candidate(str(number), stated.get(f"{_NAME}{number}", ("",))[0], where)
    for key, (_, place) in stated.items():
        if key.startswith(_NAME) and key.removeprefix(_NAME) not in tally.places:
            raise BadInput(f"{place}: a name for an alternative outside 1 to {text}")
    return tally


def read_preflib(text: str, source: str, approved: int | None = None) -> Election:
    """The first `approved` categories, by default one, count as approved."""
    stated, lines = _split(text, source)
    kind, where = stated.get("data_type", ("cat", ""))
    if kind.lower() != "cat":
        raise BadInput(f"{where}: the data type is {quoted(kind)}; only categorical data can be read")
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
        tally.add_ballot(
            [tally.places[c] for category in categories[: approved or 1] for c in category], count
        )
        voters, most = voters + count, max(most, len(categories))
    for key, found in (("number_voters", voters), ("number_unique_preferences", len(lines))):
        if counts.get(key, found) != found:
            raise BadInput(f"{stated[key][1]}: the header states {counts[key]}, but the rows give {found}")
    most = counts.get("number_categories", most)
    if approved is not None and not 1 <= approved <= most:
        raise BadInput(f"{source}: --categories is {quoted(approved)}, but the file has {most}")
    if most > 2 or approved:
        tally.notes.append(f"the first {approved or 1} of {most} categories count as approved (--categories)")
    return tally.election()
