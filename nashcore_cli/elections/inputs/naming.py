"""Candidates as users refer to them: by id, or else by name."""

from collections.abc import Iterable
from difflib import get_close_matches
from unicodedata import normalize

from nashcore_cli.elections.model import Election, quoted
from nashcore_cli.errors import BadInput


def _spellings(member: object) -> list[str]:
    """List the ways in which a member may be stored: as given, in the normal form that the readers use, and a
    whole float like 2.0 as 2.
    """
    text = str(member)
    whole = [str(int(member))] if isinstance(member, float) and member.is_integer() else []
    return [text, normalize("NFC", text.replace("\u00a0", " ")), *whole]


def _similar(text: str, names: list[str]) -> list[str]:
    """List names that may be meant by this text, which is none of them."""
    longer = [name for name in names if name.casefold().startswith(f"{text.casefold()} ")]
    return longer or get_close_matches(text, names, 1, 0.8)


def identify(election: Election, members: Iterable[object], where: str = "the committee") -> list[str]:
    """Return the ids of these members, each given by its id or its name. A text that is one candidate's id
    and another's name counts as the id, but is refused if other members are given by name.
    """
    if not isinstance(members, Iterable):
        raise BadInput(f"{where}: {quoted(members)} is not a list of candidates")
    bearers: dict[str, list[str]] = {}
    for candidate, name in zip(election.candidates, election.names):
        bearers.setdefault(name, []).append(candidate)
    ids, by_name, doubtful = [], False, None
    for member in members:
        text = next((s for s in _spellings(member) if s in election.places or s in bearers), member)
        named = bearers.get(text, []) if isinstance(text, str) else []
        if named and text not in election.places:
            if len(named) > 1:
                raise BadInput(
                    f"{where}: {quoted(text)} is the name of the candidates {', '.join(named)}; give an id"
                )
            text, by_name = named[0], True
        elif named and text not in named:
            doubtful = text
        if str(text) not in election.places and (like := _similar(str(text)[:99], list(bearers))):
            raise BadInput(
                f"{where}: {quoted(text)} is not a candidate of {election.source}, but {quoted(like[0])} is"
            )
        ids.append(election.candidates[election.place(text, where)])
    if by_name and doubtful:
        raise BadInput(f"{where}: {quoted(doubtful)} is one candidate's id and another's name; give only ids")
    return ids
