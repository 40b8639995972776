"""Tables in text files. `--format matrix` and `--format lists` take one literally; else it is recognised."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.formats.lists import is_header, read_lists
from nashcore_cli.elections.inputs.formats.matrix import read_matrix
from nashcore_cli.elections.inputs.options import Options, character, spelled
from nashcore_cli.elections.inputs.parsing.text import rows
from nashcore_cli.elections.inputs.tables.grid import COMMENT, DECLARED, Grid, find_separator, from_text
from nashcore_cli.elections.inputs.tables.recognise import recognise
from nashcore_cli.elections.model import Election, Layout, Tally
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

LITERAL = {"matrix": "marks", "lists": "choices"}  # each with the layout that it is nearest to


def _literally(text: str, source: str, format: str, separator: str | None) -> Election:
    """Read the text as `matrix` or as `lists`. Saved results rest on these two readings, so they must not
    change.
    """
    tally = Tally(source)
    if declared := DECLARED.match(text):
        text, separator = text[declared.end() :], separator or declared[1]
    content = COMMENT.sub("#", text).split("\n")
    text = "\n".join("" if line == "#" else line for line in content)
    separator, others = (separator, []) if separator else find_separator(text, source, tally.notes, False)
    table = list(rows(text, separator, source))
    if not table:
        raise BadInput(f"{source}: there are no ballots")
    if format == "matrix":
        if any(not line.strip(f" {separator}") and separator in line for line in content):
            tally.notes.append(Kind.LITERAL_EMPTY_ROWS())
        return read_matrix(
            table, [0 if separator == " " else line.count(separator) + 1 for line in content], tally
        )
    if others and not is_header(table):
        line = next((line for line, cells in table if any(others[0] in cell for cell in cells)), table[0][0])
        remedies = (option("separator", spelled(mark)) for mark in (separator, others[0]))
        raise Doubt(
            f"{source}:{line}: both {separator!r} and {others[0]!r} may separate candidates", *remedies
        )
    gaps = (content[above : below - 1] for (above, _), (below, _) in pairwise(table))
    if any(line != "#" for gap in gaps for line in gap):
        tally.notes.append(Kind.LITERAL_BLANK_LINES())
    return read_lists(table, tally, literal=True, spaced=separator == " ")


def read_text_table(
    text: str, source: str, options: Options, cut: Callable[[str, str, Options], Grid] = from_text
) -> Election:
    format = options.format or "table"
    if format in LITERAL:
        if options.given.keys() <= {"format", "encoding", "separator"}:
            try:
                election = _literally(text, source, format, character(options.separator))
                return replace(election, layout=Layout(format))
            except BadInput:
                if format == "lists":
                    raise
        options = replace(options, layout=options.layout or LITERAL[format])
    return recognise(cut(text, source, options), options, "table")


def read_table(text: str, source: str, layout: str | None, separator: str | None) -> Election:
    """`layout` is `matrix`, `lists`, or None to recognise it."""
    return read_text_table(text, source, Options(format=layout, separator=separator))
