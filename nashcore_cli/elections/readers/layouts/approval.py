"""Which of the values in a table's cells approve."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import eq, ge, gt, le, lt

from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.readers.layouts import cells
from nashcore_cli.elections.readers.layouts.columns import Column, Table
from nashcore_cli.elections.readers.options import flag, items, joined

_DECIMAL = r"[-+]?[0-9]{1,20}(?:[.,][0-9]{1,20})?"
_RULE = re.compile(rf"(>=|<=|>|<|) ?({_DECIMAL})(?:-({_DECIMAL}))?")
_COMPARISONS = {"": eq, ">": gt, ">=": ge, "<": lt, "<=": le}
_PARTNERS = {"j": {"n"}, "s": {"n"}, "t": {"f", "n"}}  # a letter means yes only beside one that means no
SHOWN = 8


def _value(text: str) -> Fraction | None:
    text = text.replace("−", "-")
    return Fraction(text.replace(",", ".")) if re.fullmatch(_DECIMAL, text) else None


def _test(rule: str) -> Callable[[str], bool]:
    """A rule is a value, a range like 3-5, or a bound like >0."""
    if not (match := _RULE.fullmatch(rule)):
        return lambda cell: cells.folded(cell) == cells.folded(rule)
    low, high = _value(match[2]), _value(match[3] or "")

    def holds(cell: str) -> bool:
        if (value := _value(cell)) is None or low is None:
            return cell == rule
        return low <= value <= high if high is not None else _COMPARISONS[match[1]](value, low)

    return holds


def _listing(values: Sequence[str]) -> str:
    return ", ".join(map(quoted, values[:SHOWN])) + ", ..." * (len(values) > SHOWN)


def _unclear(marks: set[str], blanks: bool) -> str | None:
    """A known mark whose meaning this table leaves open."""
    yes, no = marks & cells.YES, marks & cells.NO
    if "x" in yes and len(yes) > 1 and (yes & cells.TICKS or not (no or blanks)):
        return "x"  # beside another mark, a cross may mean no
    if no and not yes and not no <= {"0", "no", "false"}:
        return min(no)
    if "-" in no and blanks and not yes:
        return "-"
    return next(
        (letter for letter, partners in _PARTNERS.items() if letter in yes and not no & partners), None
    )


def approving(table: Table, columns: Sequence[Column], remedies: Sequence[str] = ()) -> set[str]:
    """The values that approve. Without --approve, each value must be a mark that can mean one thing only."""
    values = {value: column for column in reversed(columns) for value in column.values}
    ordered = sorted(values, key=lambda value: (_value(value) is None, _value(value) or 0, value))
    if table.options.approve is not None:
        tests = list(map(_test, rules := items(table.options.approve, "approve")))
        found = {value for value in values if any(test(value) for test in tests)}
        unused = [r for r, test in zip(rules, tests) if not _RULE.fullmatch(r) and not any(map(test, values))]
        if unused or not found:
            cause = f"no cell fits {flag('approve', joined(unused or rules))}"
            raise table.doubt(cause, f"some of {_listing(ordered)}")
        rest = [value for value in ordered if value not in found]
        table.grid.notes.append(
            f"these values approve: {_listing([value for value in ordered if value in found])}"
            + f"; these do not: {_listing(rest)}" * bool(rest)
        )
        return found
    blank = set(map(cells.folded, items(table.options.blank, "blank")))
    ordered = [value for value in ordered if cells.folded(value) not in blank]
    unclear = _unclear(set(map(cells.folded, ordered)), any(c.filled < len(table.body) for c in columns))
    if odd := {value for value in ordered if not cells.is_mark(value) or cells.folded(value) == unclear}:
        line, column, value = next(
            (row[0], c, c.cell(row))
            for row in table.body
            if odd & set(row[1])
            for c in columns
            if c.cell(row) in odd
        )
        numeric = all(_value(value) is not None for value in ordered)
        clear = [v for v in ordered if cells.folded(v) in cells.YES and v not in odd]
        clear = [v for v in ordered if cells.folded(v) == "o"] or clear  # a circle beside a cross
        zero = numeric and any((_value(v) or 0) <= 0 for v in ordered)
        example = ">0" if zero or (numeric and not clear) else joined(clear[:3] or [value])
        raise table.doubt(
            f"{quoted(value)} in column {column} is not 0 or 1, or a clear yes or no",
            f"those of {_listing(ordered)} that approve, like {flag('approve', example)}",
            *remedies,
            line=line,
        )
    return {value for value in ordered if cells.folded(value) in cells.YES}
