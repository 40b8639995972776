"""Which of the values in a table's cells approve."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import eq, ge, gt, le, lt

from nashcore_cli.elections.inputs.options import items, joined
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.tables.columns import Column, Table
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option

_DECIMAL = r"[-+]?[0-9]{1,20}(?:[.,][0-9]{1,20})?"
_RULE = re.compile(rf"(>=|<=|>|<|) ?({_DECIMAL})(?:-({_DECIMAL}))?")
_COMPARISONS = {"": eq, ">": gt, ">=": ge, "<": lt, "<=": le}
SHOWN = 8


def _value(text: str) -> Fraction | None:
    text = text.replace("−", "-")
    return Fraction(text.replace(",", ".")) if re.fullmatch(_DECIMAL, text) else None


def _test(rule: str) -> Callable[[str], bool]:
    """A rule is a value, a range like 3-5, or a bound like >0."""
    if not (match := _RULE.fullmatch(rule)):
        return lambda cell: yes_no.folded(cell) == yes_no.folded(rule)
    low, high = _value(match[2]), _value(match[3] or "")

    def holds(cell: str) -> bool:
        if (value := _value(cell)) is None or low is None:
            return cell == rule
        return low <= value <= high if high is not None else _COMPARISONS[match[1]](value, low)

    return holds


def _listing(values: Sequence[str]) -> str:
    return ", ".join(map(quoted, values[:SHOWN])) + (", ..." if len(values) > SHOWN else "")


def _unclear(marks: set[str], blanks: bool) -> str | None:
    """Return a known mark whose meaning this table leaves open, if there is one."""
    yes, no = marks & yes_no.YES, marks & yes_no.NO
    if "x" in yes and len(yes) > 1 and (yes & yes_no.TICKS or not (no or blanks)):
        return "x"  # beside another mark, a cross may mean no
    if no and not yes and not no <= {"0", "no", "false"}:
        return min(no)
    if "-" in no and blanks and not yes:
        return "-"
    return min(yes_no.lone_letters(marks), default=None)


def approving(table: Table, columns: Sequence[Column], remedies: Sequence[str] = ()) -> set[str]:
    """The values that approve. Without --approve, each value must be a mark that can mean one thing only."""
    values = {value: column for column in reversed(columns) for value in column.values}
    ordered = sorted(values, key=lambda value: (_value(value) is None, _value(value) or 0, value))
    if table.options.approve is not None:
        tests = list(map(_test, rules := items(table.options.approve, "approve")))
        found = {value for value in values if any(test(value) for test in tests)}
        unused = [r for r, test in zip(rules, tests) if not _RULE.fullmatch(r) and not any(map(test, values))]
        if unused or not found:
            cause = "no cell fits " + option("approve", joined(unused or rules))
            raise table.doubt(cause, f"some of {_listing(ordered)}")
        rest = [value for value in ordered if value not in found]
        kind = Kind.SOME_VALUES_APPROVE if rest else Kind.ALL_VALUES_APPROVE
        table.grid.notes.append(
            kind(approving=_listing([v for v in ordered if v in found]), others=_listing(rest))
        )
        return found
    blank = set(map(yes_no.folded, items(table.options.blank, "blank")))
    ordered = [value for value in ordered if yes_no.folded(value) not in blank]
    unclear = _unclear(set(map(yes_no.folded, ordered)), any(c.filled < len(table.body) for c in columns))
    if odd := {value for value in ordered if not yes_no.is_mark(value) or yes_no.folded(value) == unclear}:
        line, column, value = next(
            (row[0], c, c.cell(row))
            for row in table.body
            if odd & set(row[1])
            for c in columns
            if c.cell(row) in odd
        )
        numeric = all(_value(value) is not None for value in ordered)
        clear = [v for v in ordered if yes_no.folded(v) in yes_no.YES and v not in odd]
        clear = [v for v in ordered if yes_no.folded(v) == "o"] or clear  # a circle beside a cross
        zero = numeric and any((_value(v) or 0) <= 0 for v in ordered)
        example = ">0" if zero or (numeric and not clear) else joined(clear[:3] or [value])
        raise table.doubt(
            f"{quoted(value)} in column {column} is not 0 or 1, or a clear yes or no",
            f"those of {_listing(ordered)} that approve, like " + option("approve", example),
            *remedies,
            line=line,
        )
    return {value for value in ordered if yes_no.folded(value) in yes_no.YES}
