"""Which of the values in a table's cells approve."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

from nashcore_cli.elections.inputs.options import items, joined
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.approving import NUMERIC, approves, score
from nashcore_cli.elections.inputs.tables import cells
from nashcore_cli.elections.inputs.tables.columns import Column, Table
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option

_NEGATIONS = frozenset(["not", "never", "neither", "cannot", "nicht", "pas", "niet", "reject", "unavailable"])
SHOWN = 8
MOST_VALUES = 1001  # cells with more distinct values are neither marks nor scores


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


def _ordered(values: Iterable[str]) -> list[str]:
    return sorted(values, key=lambda value: (score(value) is None, score(value) or 0, value))


def _leans(value: str) -> bool | None:
    """Say whether a phrase like "Strongly agree" or "No, thanks" leans to yes or to no."""
    found = {yes_no.folded(word) for word in re.findall(r"[^\W\d_]{2,}|[^\w\s]", value)} - {"-", "–", "—"}
    if found & (yes_no.NO | _NEGATIONS):
        return False
    return True if found & yes_no.YES and not found & {"if", "maybe", "("} else None


def likely_rules(values: Mapping[str, int], blanks: int = 0) -> list[str]:
    """List the values of `--approve` that could be meant for these counted cells, the likeliest first."""
    ordered = _ordered(values)
    numbers = [number for value in ordered if (number := score(value)) is not None]
    if numbers and 2 * sum(values[value] for value in ordered[: len(numbers)]) > sum(values.values()):
        low, high = numbers[0], ordered[len(numbers) - 1]
        if len(numbers) == 2 and low > 0:  # codes, like 1 for yes and 2 for no
            return [ordered[0], ">0", high]
        upper = ordered[(len(numbers) + 1) // 2 % len(numbers)]
        return [">0", *(["1"] if 1 in numbers else []), *([f">={upper}"] if len(numbers) > 3 else []), high]
    open_ = [v for v in ordered if yes_no.folded(v) not in yes_no.NO and not cells.is_placeholder(v)]
    clear = [v for v in open_ if yes_no.folded(v) in yes_no.YES]
    if len(clear) > 1 and 4 * blanks < sum(values.values()):  # a cross is then a no, unless empty cells are
        clear = [v for v in clear if yes_no.folded(v) != "x"] or clear
    clear = [v for v in open_ if yes_no.folded(v) == "o"] or clear  # a circle beside a cross
    leaning = [v for v in open_ if _leans(v) and yes_no.folded(v) not in yes_no.UNDECIDED]
    possible = [v for v in open_ if _leans(v) is not False or v in clear]
    singly = [] if clear or leaning else [[v] for v in sorted(possible, key=values.__getitem__)[-3:]]
    uncrossed = [v for v in clear if yes_no.folded(v) != "x"]
    found = [leaning if set(clear) < set(leaning) else clear, clear, uncrossed, leaning]
    found += [*singly, possible] if len(possible) == 2 else [possible, *singly]
    return list(dict.fromkeys(joined(rule) for rule in [*found, open_ or ordered] if 0 < len(rule) <= 40))


def chosen_values(table: Table, values: Iterable[str]) -> set[str]:
    """Return those of these values that `--approve` names."""
    ordered = _ordered(values)
    tests = list(map(approves, rules := items(table.options.approve, "approve")))
    found = {value for value in ordered if any(test(value) for test in tests)}
    unused = [r for r, test in zip(rules, tests) if not NUMERIC.fullmatch(r) and not any(map(test, ordered))]
    if unused or not found:
        cause = "no cell fits " + option("approve", joined(unused or rules))
        raise table.doubt(cause + f"; the cells hold {_listing(ordered)}")
    rest = [value for value in ordered if value not in found]
    kind = Kind.SOME_VALUES_APPROVE if rest else Kind.ALL_VALUES_APPROVE
    table.grid.notes.append(
        kind(approving=_listing([v for v in ordered if v in found]), others=_listing(rest))
    )
    return found


def approving(table: Table, columns: Sequence[Column], remedies: Sequence[str] = ()) -> set[str]:
    """Return the values that approve. Without --approve, each must be a mark that can mean one thing only."""
    values: Counter[str] = Counter()
    for column in columns:
        values.update(column.values)
    if table.options.approve is not None:
        return chosen_values(table, values)
    blank = set(map(yes_no.folded, items(table.options.blank, "blank")))
    values = Counter({value: count for value, count in values.items() if yes_no.folded(value) not in blank})
    blanks = sum(len(table.body) - column.filled for column in columns)
    unclear = _unclear(set(map(yes_no.folded, values)), blanks > 0)
    if odd := {value for value in values if not yes_no.is_mark(value) or yes_no.folded(value) == unclear}:
        firsts = ((c, next(v for v in c.values if v in odd)) for c in columns if not odd.isdisjoint(c.values))
        column, value = min(islice(firsts, 50), key=lambda first: table.line_of(*first))
        raise table.doubt(
            f"{quoted(value)} in column {column} is not 0 or 1, or a clear yes or no"
            + ", since a cross beside another mark may mean no" * (yes_no.folded(value) == "x"),
            *(option("approve", rule) for rule in likely_rules(values, blanks) if len(values) <= MOST_VALUES),
            *remedies,
            line=table.line_of(column, value),
        )
    return {value for value in values if yes_no.folded(value) in yes_no.YES}
