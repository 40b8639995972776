"""Plain tables: which separator a file uses, and whether it is a 0/1 table or a list of ballots."""

import re
from itertools import pairwise

from nashcore_cli.elections.model import Election, Tally
from nashcore_cli.elections.readers.headings import other_columns
from nashcore_cli.elections.readers.lists import is_header, read_lists
from nashcore_cli.elections.readers.matrix import is_mark, read_matrix, without_title
from nashcore_cli.elections.readers.text import SEPARATORS, Row, rows
from nashcore_cli.errors import BadInput

SAMPLE = 1000  # rows that decide the layout
_DECLARED = re.compile(r'(?i)"?sep=([^\n"])"?[^\S\n]*(?=\n)')  # as spreadsheets write it
_COMMENT = re.compile(r'(?m)^[ \t]*(?:"?#(?![,;|\t])|```).*$')


def _separator(text: str, tally: Tally) -> tuple[str, list[str]]:
    """The separator that is on most lines, and the others that are on some."""
    bare = [line.strip() for line in re.sub(r'"[^"]*"', "q", text).split("\n")]
    lines = {mark: sum(mark in line for line in bare) for mark in SEPARATORS}
    best = max(SEPARATORS, key=lines.__getitem__)
    if lines[best]:
        return best, [mark for mark in SEPARATORS if lines[mark] and mark != best]
    if tally.source.lower().endswith((".csv", ".tsv")) and not re.search(r"(?m)^[01]( +[01])+$", text):
        if any(" " in line for line in bare):
            tally.notes.append("no separator was found, so each line names one candidate (--separator)")
        return ",", []
    if any(" " in line for line in bare):
        tally.notes.append("spaces are read as separating candidates (--separator)")
    return " ", []


def _is_matrix(table: list[Row], source: str) -> bool:
    """Does the table have a column for each candidate? A faulty one must count too, to be refused as such."""
    sample = without_title(table)[:SAMPLE]
    skipped = other_columns(sample[0], source).all
    header, *body = ([c for place, c in enumerate(cells) if place not in skipped] for _, cells in sample)
    filled = [c for cells in body for c in cells[1:] if c] or [c for cells in body for c in cells if c]
    marks = [cell for cell in filled if is_mark(cell)]
    mostly_marks = len(marks) * 2 > len(filled) and set(marks) != {"-"}
    used = ([cell for cell in cells if cell and is_mark(cell)] for cells in (header, *body))
    if mostly_marks and any(len(set(cells)) < len(cells) for cells in used):
        return True  # a list names nobody twice
    if is_header(sample):
        return len(header) > 1 and len(marks) == len(filled) and "candidate" in header[0].lower()
    if skipped:
        return True
    named = {cell for cell in header if cell and not is_mark(cell)}
    if not filled or any(not named.isdisjoint(cells) for cells in body):
        return False
    if not all(cell.isdigit() for cell in header):
        numbers = all(cell.isdigit() for cell in filled)
        return (
            len(header) > 1
            and not any(cell and is_mark(cell) for cell in header)
            and (mostly_marks or numbers)
        )
    if len({len(cells) for cells in (header, *body)}) == 1 and len(marks) == len(filled):
        raise BadInput(
            f"{source}:{sample[0][0]}: this may be a 0/1 table or a list of ballots; give --format matrix or"
            " --format lists"
        )
    return False


def read_table(text: str, source: str, layout: str | None, separator: str | None) -> Election:
    tally = Tally(source)
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], separator or declared[1]
    content = _COMMENT.sub("#", text).split("\n")
    text = "\n".join("" if line == "#" else line for line in content)
    separator, others = (separator, []) if separator else _separator(text, tally)
    table = list(rows(text, separator, source))
    if not table:
        raise BadInput(f"{source}: there are no ballots")
    if layout == "matrix" or (layout is None and _is_matrix(table, source)):
        if any(not line.strip(f" {separator}") and separator in line for line in content):
            tally.notes.append("rows with no marks at all are skipped; write 0s for an empty ballot")
        return read_matrix(
            table, [(line.count(separator) + 1) * (separator != " ") for line in content], tally
        )
    if others and not is_header(table):
        line = next((line for line, cells in table if any(others[0] in cell for cell in cells)), table[0][0])
        raise BadInput(
            f"{source}:{line}: both {separator!r} and {others[0]!r} may separate candidates; give --separator"
        )
    gaps = (content[above : below - 1] for (above, _), (below, _) in pairwise(table))
    if any(line != "#" for gap in gaps for line in gap):
        tally.notes.append("blank lines are skipped; write - for an empty ballot")
    return read_lists(table, tally, literal=layout == "lists", spaced=separator == " ")
