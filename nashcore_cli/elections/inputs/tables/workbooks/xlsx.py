"""A survey of each sheet of an `.xlsx` file, in the usual or the strict dialect."""

import posixpath
import re
from functools import lru_cache
from zipfile import ZipFile

from nashcore_cli.elections.inputs.tables.workbooks.survey import Place, Survey, walk

_TRUE = ("1", "true")


@lru_cache(maxsize=1 << 14)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,7}", letters):
        raise ValueError("a cell has a malformed address")
    return (
        sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters.upper()[::-1]))
        - 1
    )


def _place(address: str) -> Place:
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]) - 1, _column(letters)


class _Sheet:
    def __init__(self) -> None:
        self.survey, self.row, self.column = Survey(), -1, -1
        self.element = self.type = ""
        self.formulas: dict[Place, str | None] = {}  # each one's stored value

    def start(self, name: str, found: dict[str, str]) -> None:
        self.element, survey = name, self.survey
        if name == "c":
            self.row, self.column = _place(found["r"]) if "r" in found else (self.row, self.column + 1)
            self.type = found.get("t", "n")
        elif name in ("v", "is", "f"):
            survey.include(self.row, self.column)
            if name == "f":
                self.formulas[self.row, self.column] = "" if self.type in ("str", "inlineStr") else None
        elif name == "row":
            self.row, self.column = int(found.get("r", self.row + 2)) - 1, -1
            survey.hidden_rows += [range(self.row, self.row + 1)] * (found.get("hidden") in _TRUE)
        elif name == "col" and found.get("hidden") in _TRUE:
            survey.hidden_columns.append(range(int(found["min"]) - 1, int(found["max"])))
        elif name == "mergeCell" and ":" in found["ref"]:
            (top, left), (bottom, right) = map(_place, found["ref"].split(":"))
            survey.merged.append((range(top, bottom + 1), range(left, right + 1)))

    def text(self, text: str) -> None:
        if self.element == "v" and (self.formulas or self.type == "e") and text.strip():
            if self.type == "e":
                self.survey.errors[self.row, self.column] = text.strip()
            if (self.row, self.column) in self.formulas:
                self.formulas[self.row, self.column] = text.strip()


def survey(archive: ZipFile) -> dict[str, Survey]:
    """Programs that cannot calculate store nothing for a formula, or else store 0 for every one and ask for a
    calculation on loading.
    """
    entries = {name.lower(): name for name in archive.namelist()}
    elements: list[tuple[str, dict[str, str]]] = []
    for part in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
        walk(archive.open(entries[part]), lambda name, found: elements.append((name, found)))
    targets = {found["Id"]: found["Target"] for name, found in elements if name == "Relationship"}
    pending = any(name == "calcPr" and found.get("fullCalcOnLoad") in _TRUE for name, found in elements)
    surveys = {}
    for found in (found for name, found in elements if name == "sheet"):
        target = targets[next(value for key, value in found.items() if key.endswith(":id"))]
        sheet, part = _Sheet(), posixpath.normpath(posixpath.join("/xl", target))[1:]
        walk(archive.open(entries[part.lower()]), sheet.start, sheet.text)
        unset = pending and all(value in (None, "", "0") for value in sheet.formulas.values())
        sheet.survey.uncalculated = [
            at for at, value in sheet.formulas.items() if value is None or (unset and value)
        ]
        surveys[found["name"]] = sheet.survey
    return surveys
