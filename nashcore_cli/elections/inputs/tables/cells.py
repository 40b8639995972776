"""What a single cell looks like: a mark, a number, a time, an address, or other text."""

import re
from functools import lru_cache
from typing import Literal
from unicodedata import normalize

from nashcore_cli.elections.inputs.parsing.yes_no import UNDECIDED, folded, is_mark, spellings

Kind = Literal["mark", "number", "time", "address", "text"]


NOBODY = ("", "-")  # how a list says that it is empty
# What tools write where a voter chose nobody. Any of them could also be a candidate.
PLACEHOLDERS = spellings(
    """none none_of_the_above none_of_these no_vote no_answer no_preference n/a na #n/a nan null nil
    blank (blank) (none) (empty) empty skipped undervote overvote abstain abstained abstention nobody
    keine keiner niemand enthaltung aucun aucune blanc ninguno ninguna nessuno nenhum geen brak нет なし 无
    write-in writein write_in uwi undeclared spoiled spoilt invalid void exhausted skip undefined
    unknown nota no_one noone nothing leer ungültig keines rien nul vide nulo en_blanco em_branco blanco
    bianca unranked"""
)
DITTO = spellings("ditto do. idem id. same same_as_above as_above dito 〃 \" '' ”")
_DENIAL = re.compile(
    r"(?:no|none of|not|did not|didn't|i (?:abstain|do not|don't)|keine|sin|sans|aucune?|geen) "
    r"(?:\w+ )?"
    r"(?:vot|answer|respon|select|choice|choos|rank|candidate|option|opinion|preference|them|above|these"
    r"|appli|antwort|angabe|auswahl|stimme|respuesta|répons|avis).*"
    r"|(?:blank|empty|spoil..?) (?:ballot|vote|paper)|(?:under|over) ?votes?|.*write.?ins?(?: ?#?[0-9]+)?"
    r"|#(?:ref|value|name|div/0|num|null)[!?]|-(?:1|[789]+)"
)

_NUMBER = re.compile(
    r"[-+−]?[$€£¥]? ?(?:[0-9][0-9.,' \u202f]{0,80}|\.[0-9]+)(?:[eE][-+]?[0-9]+|/[0-9]+| ?[%$€£])?"
)
_TIME = re.compile(
    r"(?i)(?:\w{2,9}[.,]{0,2} ){0,2}(?:[0-9]{1,2}(?:st|nd|rd|th|\.)?,? )?(?:\w{3,9}[.,]? )?(?:[0-9]{4},? )?"
    r"(?:[0-9]{1,4} ?([-/.]) ?[0-9]{1,2} ?\1 ?[0-9]{1,4}|[0-9]{4}[年년].{3,8}[日일]|[0-9]{1,2}:[0-9]{2})"
    r"(?![0-9])(?:[^;|]{0,12}[0-9]{1,2}[:.h][0-9]{2})?[^;|,]{0,40}"
)
_ADDRESS = re.compile(r"[^\s@,;]{1,99}@[^\s@,;]{1,99}|https?://\S+|0x[0-9a-fA-F]{8,}|[0-9a-fA-F-]{32,}")
_SHOUTED = re.compile(r"\$[A-Z_]{3,}|<[A-Z_ ]{3,}>|__[A-Za-z_]+__")
_RULE = re.compile(r"[-=_*~+:|–—─━═┼╪ ]*[-=_*~–—─━═][-=_*~+:|–—─━═┼╪ ]*")
_CODE = re.compile(r"([^\W\d_]{0,12}[ _#.-]?)[0-9]{1,12}|[^\W\d_]")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


@lru_cache(maxsize=1 << 16)
def kind(cell: str) -> Kind:
    if is_mark(cell) or folded(cell) in UNDECIDED:
        return "mark"
    if _TIME.fullmatch(cell):
        return "time"
    return "number" if is_number(cell) else "address" if _ADDRESS.fullmatch(cell) else "text"


def is_placeholder(cell: str) -> bool:
    """Say whether tools write this for no vote, as they do `undervote`, `$OVERVOTE` and `<blank>`."""
    text = folded(cell)
    bare = " ".join(text.strip("$<>()[]{}*_-–—/\\.! ").replace("_", " ").split())
    return any(t in PLACEHOLDERS or _DENIAL.fullmatch(t) for t in (text, bare)) or bool(
        _SHOUTED.fullmatch(cell)
    )


def is_rule(cell: str) -> bool:
    """Say whether this is a piece of a line drawn across a table, like `---` or `:--:`."""
    return bool(_RULE.fullmatch(cell))


def code(cell: str) -> str | None:
    """Return the family of a name that is a label and not a word: "0" for 7, "a" for b, "c0" for c12. For a
    word, return None.
    """
    match = _CODE.fullmatch(cell)
    if not match:
        return None
    return ("A" if cell.isupper() else "a") if match[1] is None else match[1] + "0"


def folded_name(candidate: str) -> str:
    return " ".join(normalize("NFKC", candidate).casefold().strip(".*'\"!").split())
