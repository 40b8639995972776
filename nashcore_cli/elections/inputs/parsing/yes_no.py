"""The one list of words and signs for yes and no. Files, data frames and tables of projects all use it."""

import re
from collections.abc import Iterable
from functools import lru_cache


def spellings(text: str) -> frozenset[str]:
    """Split a list at its spaces. An underscore stands for a space inside an entry."""
    return frozenset(word.replace("_", " ") for word in text.split())


TICKS = frozenset("✓✔✅☑☒🗸√👍○◯〇⭕●⬤🟢")
YES = TICKS | spellings(
    """1 x y j s t yes true ok on checked selected approve approved agree for aye yea ja wahr oui vrai
    sí si sì sim verdadero verdadeiro vero waar tak prawda ano áno da igen kyllä evet taip jah да так
    истина ναι כן نعم بله はい 是 예 네 có ya support за pour dafür voor a_favor in_favour in_favor"""
)
NO = spellings(
    """✗ ✘ ❌ ✖ ✕ × ☐ 🔴 ⛔ 🚫 👎 – — 0 - n f no false off unchecked not_selected not_checked disapprove
    disagree against nay n/a na nan null nein falsch non faux não nao falso nee onwaar nie fałsz ne nu
    nem ei nej nei hayır hayir нет ні не ложь όχι לא لا خیر نه いいえ 否 아니오 아니요 không tidak
    oppose против contre dagegen tegen contra en_contra withhold"""
)
UNDECIDED = spellings(
    """? ❔ ❓ 🤷 ~ (✓) (✔) if_needed if_necessary tentative perhaps (ok) (yes) (x) (ja) (oui) maybe
    ifneedbe if_need_be under_reserve unknown neutral abstain pass vielleicht wenn_nötig peut-être
    si_nécessaire inconnu quizás tal_vez misschien może △ o"""
)
# These few are never a name, so `--format matrix` can tell a header from a ballot by them.
PLAIN = spellings("1 1.0 1,0 1.00 1,00 x yes true ✓ ✔ 0 0.0 0,0 0.00 0,00 no false -")

_PARTNERS = {"j": {"n"}, "s": {"n"}, "t": {"f", "n"}}  # a letter means yes only beside one that means no
_BIT = re.compile(r"\+?([01])(?:[.,]0{1,2})?")


@lru_cache(maxsize=1 << 16)
def folded(cell: str) -> str:
    """A mark in its one spelling."""
    text = cell.casefold().replace("\ufe0f", "").replace("\ufe0e", "")
    bit = _BIT.fullmatch(text)
    return bit[1] if bit else "x" if text in ("х", "ｘ") else text


def is_mark(cell: str) -> bool:
    return (text := folded(cell)) in YES or text in NO


def lone_letters(marks: set[str]) -> set[str]:
    """Return those of these folded marks that, like j for ja, lack their partner for no."""
    return {letter for letter, partners in _PARTNERS.items() if letter in marks and not marks & partners}


def meanings(texts: Iterable[str]) -> dict[str, bool]:
    """Map each of these cells that is a clear yes or no to True or False. An empty cell means no."""
    marks = {text: folded(text) or "0" for text in texts}
    clear = (YES | NO) - lone_letters(set(marks.values()))
    return {text: mark in YES for text, mark in marks.items() if mark in clear}
