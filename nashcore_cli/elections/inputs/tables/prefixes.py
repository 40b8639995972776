"""A count or a voter that shares a cell with a vote, as in `40: Ash`, `Pia: Ash`, `Ash * 40` or `12:1`."""

import re
from dataclasses import replace

from nashcore_cli.elections.inputs.tables import cells
from nashcore_cli.elections.inputs.tables.columns import Column, Table, profile
from nashcore_cli.elections.inputs.tables.header import mentioned
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option

_PREFIX = re.compile(
    r"(?s)(?:([0-9][0-9.,/]{0,40}) ?(?:[:×*]|x(?= |$))|([^:]{1,80}?)(?::| [-–])(?= |$)"
    r"|([0-9]{1,9})[.)] |[-*•] ) *(.*)"
)
_SUFFIX = re.compile(
    r"(?s)(.*?\S)\s*(?:[*×]|\sx|:|\([x×]|\((?=[0-9]+ ?(?:[x×]|vot|ballot|paper)))"
    r"\s?([0-9]{1,40})(?:[ \w×]{0,9}\))?"
)
_COUNTED = re.compile("[0-9]+ ?(?:[:×*]|x )")
_SPACED = re.compile(r"(?s)([0-9]{1,40}) +(\D.*)")
_TIMES = re.compile(r"(?s)([0-9]{1,40}) ?(?:[×*]|x(?= )) *(.+)")
_COUNTED_MARK = re.compile(r"(?:([0-9]{1,40}) ?(?:[:×*]|x(?= )) ?)?([^:]*)")


def roles(table: Table, column: Column) -> list[str]:
    """Return the options that make this a column of counts, or of voters."""
    weights = [table.refer("weight_column", column)] if column.is_numeric and not column.is_serial else []
    return [
        *weights,
        table.refer("voter_column", column),
        *([table.refer("weight_column", column)] if column.is_numeric else []),
    ]


def split_counted_marks(table: Table) -> None:
    """Where rows of marks under a header start like `12:1`, the counts become a last column of weights."""
    first, *others = table.columns
    if not others or not any(_COUNTED.match(value) for value in first.sample):
        return
    marks = {"", *(value for column in others for value in column.sample)}
    parts = {value: _COUNTED_MARK.fullmatch(value) for value in first.sample}
    if len(marks) > 15 or not all(
        m and (m[2] in marks or cells.kind(m[2]) == "mark" or len(m[2]) == 1) for m in parts.values()
    ):
        return
    rows, width = [], len(table.columns)
    for line, row in table.body:
        if not (match := _COUNTED_MARK.fullmatch(row[0])):
            return
        rows.append((line, [match[2], *row[1:], *[""] * (width - len(row)), match[1] or "1"]))
    first.heading = re.sub(r"(?i)^(count|weight|voters|#|n) ?: ?", "", first.heading)
    first.is_beside = False
    table.columns.append(Column(width, "count"))
    table.width += 1
    table.keep(rows)


def _split_counts(table: Table) -> None:
    """Where rows end like `* 40` or start like `40 x`, the counts move to a first column of weights. A row
    without one counts once. The names must then be fewer than before, which shows that these were counts.
    """
    rows, counted = [], 0
    if not any(_SUFFIX.fullmatch(row[-1]) or _TIMES.fullmatch(row[0]) for _, row in table.sample):
        return
    for line, row in table.body:
        if (match := _SUFFIX.fullmatch(row[-1])) and cells.kind(row[-1]) != "time":
            rows.append((line, [match[2], *row[:-1], match[1]]))
        elif match := _TIMES.fullmatch(row[0]):
            rows.append((line, [match[1], match[2], *row[1:]]))
        else:
            rows.append((line, ["1", *row]))
        counted += match is not None
    names, stems = mentioned(table.body), mentioned([(line, row[1:]) for line, row in rows])
    colons = any(":" in name for name in names - stems)
    whole = counted == len(rows) and any(len(row) > 2 for _, row in rows)
    if (whole or (len(stems) < len(names) and not colons)) and not any(map(_SUFFIX.fullmatch, stems)):
        table.columns = profile(rows, table.grid.source)
        table.keep(rows)
        table.weight = table.columns[0]
        table.grid.notes.append(Kind.COUNTS_IN_CELLS())


def _split_spaced(table: Table) -> None:
    """Where every row starts like `40 Ash`, and some such name also stands alone, the numbers become a first
    column. They may be counts, or may number the voters.
    """
    found = [_SPACED.fullmatch(row[0]) for _, row in table.sample]
    stems = {match[2] for match in found if match}
    if not all(found) or (
        stems.isdisjoint(c for _, row in table.sample for c in row[1:])
        and len(stems) == len(table.columns[0].sample)
    ):
        return
    rows = [
        (line, [*(match.groups() if (match := _SPACED.fullmatch(row[0])) else ("", row[0])), *row[1:]])
        for line, row in table.body
    ]
    table.columns = profile(rows, table.grid.source)
    table.keep(rows)


def move_last_cells(table: Table) -> None:
    """Apply `--weight-column last`: each row's last cell becomes its first."""
    rows = [(line, [row[-1], *row[:-1]]) for line, row in table.body]
    table.columns = profile(rows, table.grid.source)
    table.keep(rows)
    table.options = replace(table.options, weight_column="1")


def split_prefixes(table: Table) -> None:
    """Where every row starts like `40:`, `Pia:`, `1.` or `-`, that becomes a column of counts or voters."""
    rows, counted = [], True
    for line, row in table.body:
        if table.grid.separator == " " and row[1:2] in ([":"], ["x"], ["×"], ["*"]):
            row = [row[0] + " " + row[1], *row[2:]]
        if not (match := _PREFIX.fullmatch(row[0])):
            _split_counts(table)
            if not table.weight and table.options.layout is None:
                _split_spaced(table)
            return
        rest = [match[4], *row[1:]] if match[4] else row[1:]
        rows.append((line, [match[1] or match[2] or match[3] or str(line), *rest]))
        counted &= match[1] is not None
    later = {cell for _, row in table.body for cell in row[1:]}
    if all(cells.kind(row[0]) == "time" for _, row in table.body) or any(map(_PREFIX.fullmatch, later)):
        return
    columns = profile(rows, table.grid.source)
    if not counted and not (columns[0].is_distinct and (later or len(rows) > 2)):
        return
    table.columns = columns
    table.keep(rows)
    if table.options.weight_column is None and table.options.voter_column is None:
        if counted and columns[0].is_serial and len(rows) > 2:
            raise table.doubt(
                "the numbers may be counts, or may number the voters", *roles(table, columns[0])
            )
        if not counted and len(columns) == 2 and not columns[1].recurs:
            raise table.doubt(
                "what precedes the colon may be a voter", option("voter_column", 1), option("format", "lists")
            )
        table.weight, table.voters = (columns[0], []) if counted else (None, columns[:1])
