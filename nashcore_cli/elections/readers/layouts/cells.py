"""What a single cell looks like: a mark, a number, a time, an address, or other text."""

import re
from functools import lru_cache
from typing import Literal

Kind = Literal["mark", "number", "time", "address", "text"]


def _listed(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in text.split())


TICKS = frozenset("✓✔✅☑☒🗸√👍○◯〇⭕●")
YES = TICKS | _listed(
    """1 x y j s t yes true ok on checked selected approve approved agree for aye yea ja wahr oui vrai sí
    si sì sim verdadero verdadeiro vero waar tak prawda ano áno da igen kyllä evet taip jah да так
    истина ναι כן نعم بله はい 是 예 네 có ya
    support за"""
)
NO = _listed(
    """✗ ✘ ❌ ✖ ✕ × ☐ 👎 – — 0 - n f no false off unchecked not_selected not_checked disapprove disagree
    against nay n/a na nan null nein falsch non faux não nao falso nee onwaar nie fałsz ne nu nem ei
    nej nei hayır hayir нет ні не ложь όχι לא لا خیر نه いいえ 否 아니오 아니요 không tidak
    oppose против"""
)
UNDECIDED = _listed(
    """? (ok) (yes) (x) (ja) (oui) maybe ifneedbe if_need_be under_reserve unknown neutral abstain pass
    vielleicht wenn_nötig peut-être si_nécessaire inconnu quizás tal_vez misschien może △ o"""
)
# What tools write where a voter chose nobody. Any of them could also be a candidate.
PLACEHOLDERS = _listed(
    """none none_of_the_above none_of_these no_vote no_answer no_preference n/a na #n/a nan null nil
    blank (blank) (none) (empty) empty skipped undervote overvote abstain abstained abstention nobody
    keine keiner niemand enthaltung aucun aucune blanc ninguno ninguna nessuno nenhum geen brak нет
    なし 无"""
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
_BIT = re.compile(r"\+?([01])(?:[.,]0{1,2})?")
_CODE = re.compile(r"([^\W\d_]{0,12}[ _#.-]?)[0-9]{1,12}|[^\W\d_]")


@lru_cache(maxsize=1 << 16)
def folded(cell: str) -> str:
    """A mark in its one spelling."""
    text = cell.casefold().replace("\ufe0f", "").replace("\ufe0e", "")
    bit = _BIT.fullmatch(text)
    return bit[1] if bit else "x" if text in ("х", "ｘ") else text


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_mark(cell: str) -> bool:
    return (text := folded(cell)) in YES or text in NO


@lru_cache(maxsize=1 << 16)
def kind(cell: str) -> Kind:
    if is_mark(cell) or folded(cell) in UNDECIDED:
        return "mark"
    if _TIME.fullmatch(cell):
        return "time"
    return "number" if is_number(cell) else "address" if _ADDRESS.fullmatch(cell) else "text"


def code(cell: str) -> str | None:
    """The family of a name like 7, b or c12, which is a label and not a word."""
    match = _CODE.fullmatch(cell)
    if not match:
        return None
    return ("A" if cell.isupper() else "a") if match[1] is None else match[1] + "0"
