"""Messages that name options, and leave their spelling to whoever shows them.

>>> message = "no committee size is stated; give " + option("k", 3)
>>> str(message), for_shell(message)
('no committee size is stated; give k=3', 'no committee size is stated; give -k 3')

Join such messages with `+` or `listed`. An f-string would keep only Python's spelling.
"""

import shlex
from collections.abc import Iterable
from typing import NamedTuple, Self


class Option(NamedTuple):
    """An option of a function or a command. The value is True for a switch, and None if it is left open."""

    name: str
    value: object = None

    @property
    def keyword(self) -> str:
        """The option as it is written in a Python call."""
        return f"{self.name}={'...' if self.value is None else repr(self.value)}"

    @property
    def arguments(self) -> list[str]:
        """The option as the arguments of a command."""
        flag = f"-{self.name}" if len(self.name) == 1 else f"--{self.name.replace('_', '-')}"
        if self.value is None or self.value is True:
            return [flag]
        values = self.value if isinstance(self.value, list | tuple) else [self.value]  # it may be repeated
        return [argument for value in values for argument in (flag, str(value))]


class Phrase(str):
    """A text that remembers the options in it. As a plain string it spells them for Python."""

    parts: tuple[str | Option, ...]

    def __new__(cls, *parts: str | Option) -> Self:
        flat = tuple(inner for part in parts for inner in _parts(part))
        phrase = super().__new__(cls, "".join(p.keyword if isinstance(p, Option) else p for p in flat))
        phrase.parts = flat
        return phrase

    def __add__(self, other: str) -> "Phrase":
        return Phrase(self, other)

    def __radd__(self, other: str) -> "Phrase":
        return Phrase(other, self)


def _parts(text: str | Option) -> tuple[str | Option, ...]:
    return text.parts if isinstance(text, Phrase) else (text,)


def option(name: str, value: object = None) -> Phrase:
    """Return a phrase that consists of this one option."""
    return Phrase(Option(name, value))


def listed(phrases: Iterable[str], joint: str) -> Phrase:
    """Join the phrases as `joint.join` would, and keep their options."""
    return Phrase(*[part for phrase in phrases for part in (joint, phrase)][1:])


def options_in(text: str) -> tuple[Option, ...]:
    return tuple(part for part in _parts(text) if isinstance(part, Option))


def for_shell(text: str) -> str:
    """Spell the text's options as flags, ready to paste into a shell."""
    return "".join(shlex.join(p.arguments) if isinstance(p, Option) else p for p in _parts(text))
