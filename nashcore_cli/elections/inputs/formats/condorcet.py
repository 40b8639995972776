"""The Condorcet Election Format: lines like `Ash > Birch = Cedar * 4`, and settings like `#/Number of Seats:
2`.

A ballot may start with tags, as in `north || Ash`, and may have a weight, as in `Ash ^2`.
"""

import re
from collections import Counter
from collections.abc import Iterator

from nashcore_cli.elections.inputs.formats.ranked import Ranking, fill
from nashcore_cli.elections.inputs.parsing.numbers import number, whole
from nashcore_cli.elections.inputs.parsing.text import keyword
from nashcore_cli.elections.inputs.tables.doubts import names as doubts
from nashcore_cli.elections.model import Election, Tally, quoted
from nashcore_cli.elections.notes import Kind, listing
from nashcore_cli.errors import BadInput

_SETTING = re.compile(r"(?m)^[ \t]*#/([^:\n]{1,99}):([^#\n]*)")
_FACTOR = re.compile(r"([*^])\s*+([0-9][0-9.]*+)\s*+$")
_RESERVED = re.compile(r"[*^;|\t]")


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for place, line in enumerate(text.split("\n"), 1):
        if line := line.partition("#")[0].strip():
            yield place, line


def _ballot(line: str) -> tuple[Ranking, dict[str, str]] | None:
    """Return the ranking and the numbers after `*` and `^`, or None if the line is malformed."""
    line, factors = line.rpartition("||")[2], {}
    while (factor := _FACTOR.search(line)) and factor[1] not in factors:
        line, factors[factor[1]] = line[: factor.start()], factor[2]
    if line.strip() in ("/EMPTY_RANKING/", "-"):
        return [], factors
    ranking = [[name.strip() for name in rank.split("=")] for rank in line.split(">")]
    return None if _RESERVED.search(line) or not all(map(all, ranking)) else (ranking, factors)


def is_condorcet(text: str) -> bool:
    """Say whether the text has this format's settings, or consists of rankings of plain names. A title, a
    voter's name or a count before the ranking would show as an odd name.
    """
    start = text if len(text) < 99_999 else text[: text.rfind("\n", 0, 99_999)]
    if {keyword(key) for key, _ in _SETTING.findall(start)} & {
        "candidates",
        "number_of_seats",
        "implicit_ranking",
        "weight_allowed",
    }:
        return True
    if ">" not in start and "*" not in start:
        return False
    ballots = [ballot for _, line in _lines(start) if (ballot := _ballot(line))]
    if not ballots or len(ballots) < len(list(_lines(start))):
        return False
    uses = Counter(name for ranking, _ in ballots for rank in ranking for name in rank)
    counted = all(factors for _, factors in ballots)
    if not (counted or any(len(ranking) > 1 for ranking, _ in ballots)):
        return False
    ends = (ranking for ranking, factors in (ballots[0], ballots[-1]) if len(ranking) == 1 and not factors)
    if any(uses[ranking[0][0]] == 1 for ranking in ends) or len(set(map(doubts.spelling, uses))) < len(uses):
        return False
    inner = {name for ranking, _ in ballots for rank in ranking[1:] for name in rank}
    prefixed = any(name.partition(" ")[2] in inner or name.rpartition(" ")[0] in inner for name in uses)
    odd = any(
        re.search(r"[,:]|^[0-9]+ ?[x×.)]? \D|\([0-9]+\)$", name)
        or doubts.shape(name) in ("placeholder", "syntax")
        for name in uses
    )
    return not (odd or prefixed)


def read_condorcet(text: str, source: str, top: int | None = None) -> Election:
    """The first `top` ranks, by default all, count as approved. Those left out are not approved."""
    found = {keyword(m[1]): (m[2].strip(), text.count("\n", 0, m.end()) + 1) for m in _SETTING.finditer(text)}
    declared = dict.fromkeys(filter(None, map(str.strip, found.get("candidates", ("",))[0].split(";"))), "")
    weighted = found.get("weight_allowed", found.get("weights_allowed", ("",)))[0].lower() == "true"
    tally, ballots, mentioned, unweighted = Tally(source), [], set[str](), False
    for place, line in _lines(text):
        where = f"{source}:{place}"
        if not (ballot := _ballot(line)):
            raise BadInput(f"{where}: expected a ballot like 'Ash > Birch = Cedar * 4', not {quoted(line)}")
        ranking, factors = ballot
        weight = number(factors.get("*", "1"), "the count", where)
        weight *= number(factors.get("^", "1"), "the weight", where) if weighted else 1
        unweighted |= "^" in factors and not weighted
        mentioned.update(*ranking)
        standing = filter(
            None, ([name for name in rank if name in declared or not declared] for rank in ranking)
        )
        ballots.append(([name for rank in list(standing)[:top] for name in rank], weight))
    fill(tally, declared, () if declared else mentioned, ballots)
    if declared and (strangers := sorted(mentioned - declared.keys())):
        tally.notes.append(Kind.UNDECLARED(names=listing(list(map(quoted, strangers)))))
    tally.notes += [Kind.WEIGHTS_NOT_ALLOWED()] * unweighted
    tally.notes.append(Kind.FIRST_RANKS(ranks=top) if top else Kind.ALL_RANKS())
    if "number_of_seats" not in found:
        return tally.election()
    seats, place = found["number_of_seats"]
    return tally.election(
        whole(seats, "the number of seats", f"{source}:{place}"), f"the number of seats on line {place}"
    )
