"""ABIF, the Aggregated Ballot Information Format: lines like `12: Ash/5 > [Red oak]/2, Yew/0`.

A line like `=A:[Ash]` gives a name to a token. One in braces holds remarks, and `#` starts a comment.
"""

import re
from collections.abc import Iterator

from nashcore_cli.elections.inputs.formats.ranked import Ranking, fill
from nashcore_cli.elections.inputs.options import items
from nashcore_cli.elections.inputs.parsing.approving import approves
from nashcore_cli.elections.inputs.parsing.numbers import number
from nashcore_cli.elections.model import Election, Tally, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

_TOKEN = r'(?:\[([^\[\]]*+)\]|"([^"]*+)"|([^\[\]"/>=,;|:#]++))'
_ITEM = re.compile(rf"\s*+{_TOKEN}\s*+(?:/\s*+(-?[0-9]{{1,20}}(?:\.[0-9]{{1,20}})?))?\s*+([>=,]|$)")
_BALLOT = re.compile(r"([0-9][0-9.]*+)\s*+[:*]\s*+(.*)")
_NAMING = re.compile(rf"=\s*+{_TOKEN}\s*+(?::\s*+{_TOKEN})?")
_NAMING_LAST = re.compile(r"\[([^\[\]]*+)\]\s*+:\s*+(\w++)")
_CONTENT = re.compile(r'(?:\[[^\[\]]*+\]|"[^"]*+"|[^#])*+')


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for place, line in enumerate(map(str.strip, text.split("\n")), 1):
        if "#" in line:
            line = line[: next(_CONTENT.finditer(line)).end()].strip()
        if line and not line.startswith(("{", "@")):
            yield place, line


def _items(text: str) -> list[tuple[str, str | None, str]] | None:
    """Return each candidate of a ballot with her score and the sign after her, or None if it is malformed."""
    found, position = [], 0
    while position < len(text):
        if not (match := _ITEM.match(text, position)) or not (
            token := (match[1] or match[2] or match[3] or "").strip()
        ):
            return None
        found.append((token, match[4], match[5]))
        position = match.end()
    return found


def is_abif(text: str) -> bool:
    """Say whether the first lines are ABIF, and hold more than counts before plain lists."""
    start = text if len(text) < 99_999 else text[: text.rfind("\n", 0, 99_999)]
    lines = [line for _, line in _lines(start)]
    ballots = [_items(match[2]) for line in lines if (match := _BALLOT.fullmatch(line))]
    namings = sum(bool(_NAMING.fullmatch(line) or _NAMING_LAST.fullmatch(line)) for line in lines)
    if not ballots or None in ballots or len(ballots) + namings < len(lines):
        return False
    listed = [item for ballot in ballots for item in ballot or ()]
    scored = sum(score is not None and not token[-1].isdigit() for token, score, _ in listed)
    scored = (
        sum(score is not None for _, score, _ in listed)
        if scored or not any(t.isdigit() for t, _, _ in listed)
        else 0
    )
    worded = any(sign == "=" for _, _, sign in listed) and any(token.isdigit() for token, _, _ in listed)
    ranked = any(sign in (">", "=") for _, _, sign in listed) and not (
        worded and not all(t.isdigit() for t, _, _ in listed)
    )
    return bool(namings or ranked or 2 * scored > len(listed) or start.lstrip().startswith('{"'))


def read_abif(text: str, source: str, top: int | None = None, approve: str | None = None) -> Election:
    """A score approves if `approve` names it, and by default if it is positive. Without scores, the first
    `top` ranks approve, and by default all.
    """
    tally, names, lines = Tally(source), dict[str, str](), []
    for place, line in _lines(text):
        if match := _NAMING.fullmatch(line):
            token = (match[1] or match[2] or match[3] or "").strip()
            names[token] = (match[4] or match[5] or match[6] or token).strip()
        elif match := _NAMING_LAST.fullmatch(line):
            names[match[2]] = match[1].strip()
        elif (match := _BALLOT.fullmatch(line)) and (listed := _items(match[2])) is not None:
            lines.append((f"{source}:{place}", match[1], listed))
        else:
            raise BadInput(
                f"{source}:{place}: expected a ballot like '12: Ash/5 > Yew/0', not {quoted(line)}"
            )
    tokens = {name: token for token, name in names.items()} | {token: token for token in names}
    tests, ballots, kinds = list(map(approves, items(approve or ">0", "approve"))), [], set()
    for where, count, listed in lines:
        ranking: Ranking = [[]]
        if len(scored := {score is not None for _, score, _ in listed}) > 1:
            raise BadInput(f"{where}: some candidates of this ballot have a score, and some have none")
        for token, score, sign in listed:
            if score is None or any(test(score) for test in tests):
                ranking[-1].append(tokens.get(token, token))
            ranking += [[]] * (sign == ">")
        ballots.append(([c for rank in ranking[:top] for c in rank], number(count, "the count", where)))
        kinds |= scored
    if approve and True not in kinds:
        raise BadInput(f"{source}: " + option("approve") + " goes with scores, but the ballots have none")
    fill(
        tally, names, (tokens.get(token, token) for _, _, listed in lines for token, _, _ in listed), ballots
    )
    tally.notes += [Kind.POSITIVE_SCORES()] * (True in kinds and not approve)
    tally.notes += [Kind.FIRST_RANKS(ranks=top)] if top else [Kind.ALL_RANKS()] * (False in kinds)
    return tally.election()
