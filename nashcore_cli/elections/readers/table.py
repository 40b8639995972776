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
_COMMENT = re.compile(r'(?m)^[ \t]*"?#(?![,;|\t]).*$')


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
    """Most cells under the header are marks, and the rows cannot be lists of candidates 0 and 1."""
    header, *body = without_title(table)[:SAMPLE]
    labels, weights = other_columns(header, source)
    skipped = {*labels, weights}
    kept = [[cell for place, cell in enumerate(cells) if place not in skipped] for _, cells in body]
    filled = [cell for cells in kept for cell in cells[len(header[1]) - len(skipped) > 0 :] if cell]
    filled = filled or [cell for cells in kept for cell in cells if cell]
    marks = [cell for cell in filled if is_mark(cell)]
    if len(marks) * 2 <= len(filled) or set(marks) == {"-"}:
        return False
    used = [[cell for cell in cells if cell and is_mark(cell)] for cells in (header[1], *kept)]
    if any(len(set(cells)) < len(cells) for cells in used):
        return True
    if is_header([header, *body]) and len(header[1]) - len(labels) - (weights is not None) == 1:
        return False
    named = [cell for cell in header[1] if cell and not is_mark(cell)]
    if any(cell in cells for cell in named for cells in kept):
        return False
    if len(header[1]) > 1 and not all(cell.isdigit() for cell in named):
        return True
    if len({len(cells) for _, cells in (header, *body)}) == 1 and len(marks) == len(filled):
        raise BadInput(
            f"{source}:{header[0]}: this may be a 0/1 table or a list of ballots; give --format matrix or"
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
        return read_matrix(table, tally)
    if others and not is_header(table):
        line = next((line for line, cells in table if any(others[0] in cell for cell in cells)), table[0][0])
        raise BadInput(
            f"{source}:{line}: both {separator!r} and {others[0]!r} may separate candidates; give --separator"
        )
    gaps = (content[above : below - 1] for (above, _), (below, _) in pairwise(table))
    if any(line != "#" for gap in gaps for line in gap):
        tally.notes.append("blank lines are skipped; write - for an empty ballot")
    return read_lists(table, tally, literal=layout == "lists", spaced=separator == " ")
