"""What is known of a sheet besides its values. Rows and columns count from 0."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

Place = tuple[int, int]


@dataclass
class Survey:
    height: int = 0  # up to the last cell that holds something
    width: int = 0
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[tuple[range, range]] = field(default_factory=list)  # each one's rows and columns
    errors: dict[Place, str] = field(default_factory=dict)  # like #N/A
    uncalculated: list[Place] = field(default_factory=list)

    def include(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)


def letters(column: int) -> str:
    """Name a column as spreadsheets do: A, B, and on to Z, AA."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def walk(
    file: IO[bytes], start: Callable[[str, dict[str, str]], None], text: Callable[[str], None] | None = None
) -> None:
    """Call `start` for each element of an XML file, with its bare name and its attributes."""

    def refuse(*_: object) -> None:
        raise ValueError("it declares entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda name, found: start(name.rpartition(":")[2], found)
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = refuse
    parser.ParseFile(file)
