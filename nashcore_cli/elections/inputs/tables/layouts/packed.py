"""All of a voter's choices in one cell, and which separator stands between them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, pairwise

from nashcore_cli.elections.inputs.options import NONE, character, items, joined, spelled
from nashcore_cli.elections.inputs.parsing.lists import Names, inseparable, is_balanced, printed, unwrapped
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables.columns import Column, Table
from nashcore_cli.elections.inputs.tables.rows import SAMPLE
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option

JOINTS = ("\n", ";", "|", "\t", "；", "、", "，", "،", ",")
_WEEKDAY = re.compile(r"(?i)(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\.?")
_WITHIN_NAMES = ("、", "，", "،", ",")


def cutter(joints: Sequence[str], whole: Sequence[str] = ()) -> Callable[[str], Names]:
    """Cuts a cell at these separators, but not inside quotes or inside one of these names."""
    joint = "|".join(map(re.escape, joints)) or r"\Z"
    kept = "".join(f"{re.escape(name)}|" for name in sorted(whole, key=len, reverse=True))
    part = re.compile(rf'(?s) *+({kept}[\[{{]?"[^"]*+"[\]}}]?|(?:(?!{joint}).)*+) *?(?:{joint}|\Z)')

    def cut(cell: str) -> Names:
        if (names := printed(cell)) is not None:
            return names
        parts = unwrapped([found.strip() for found in part.findall(cell) if found.strip()])
        return tuple(p[1:-1] if len(p) > 2 and p[0] == p[-1] == '"' else p for p in parts if p)

    return cut


def _joints(values: Sequence[str]) -> list[str]:
    """Return the separators that occur in these cells, the most frequent first. A comma comes last, since
    names have commas too.
    """
    text = "".join(values)
    found = [joint for joint in JOINTS if joint in text]
    if len(found) > 1:
        found.sort(key=lambda joint: (joint in _WITHIN_NAMES, -sum(joint in value for value in values)))
    return found


def _examples(values: Iterable[str], joint: str) -> list[str]:
    """Return enough of these cells to judge by: the first ones, and any that holds a piece that is still
    rare.
    """
    kept: list[str] = []
    seen: Counter[str] = Counter()
    common: set[str] = set()
    for value in values:
        if len(kept) < SAMPLE or not common.issuperset(value.split(joint)):
            kept.append(value)
            seen.update(pieces := value.split(joint))
            common.update(piece for piece in pieces if seen[piece] >= 50)
    return kept


def holds_lists(column: Column) -> bool:
    """Say whether the column's cells are lists: their parts come back in other cells, beside other parts."""
    cut = cutter(_joints(list(column.sample))[:1])
    lists = {value: set(cut(value)) for value in column.sample}
    cells_with = Counter(name for names in lists.values() for name in names)
    rows_with = Counter(
        name for value, names in lists.items() for name in names for _ in range(min(2, column.sample[value]))
    )
    recurring = column.mostly(value for value, names in lists.items() if all(rows_with[n] > 1 for n in names))
    shared = sum(count for count in cells_with.values() if count > 1)
    several = any(len(names) > 1 for names in lists.values())
    return several and shared > 0 and (recurring or 2 * shared > cells_with.total())


def _second_separator(table: Table, values: list[str], first: str, second: str) -> bool:
    """Does `second` separate too, or does it stand inside names?"""
    whole = items(table.options.candidates, "candidates")
    names = {name for value in values for name in cutter([first], whole)(value)}
    pieces = {name: cutter([second])(name) for name in names if second in name and name not in whole}
    uses = Counter(piece for parts in pieces.values() for piece in parts)
    if not any(piece in names for piece in uses):
        return False
    if all(piece in names or count > 1 for piece, count in uses.items()) or all(map(cells.code, uses)):
        return True
    name = min(name for name, parts in pieces.items() if names.intersection(parts))
    raise table.doubt(
        f"{quoted(name)} may be one candidate or a list",
        option("list_separator", spelled(first)),
    )


def _bracketed(values: Sequence[str], joint: str) -> list[str]:
    """Return the names like `a (b, c)`, which have the separator inside brackets."""
    name = re.compile(rf"(?:\([^()]*+\)|\[[^\[\]]*+\]|[^{joint}])++")
    return sorted({found.strip() for value in values for found in name.findall(value) if joint in found})


def _check_commas(table: Table, column: Column, heading: str, joint: str) -> bool:
    """Say whether the commas in this column separate names. Refuse if some may be part of a name."""
    whole = items(table.options.candidates, "candidates")
    values = _examples(column.values, joint)
    lists = list(map(cutter([joint], whole), values))
    uses = Counter(name for names in lists for name in names)
    for value, names in zip(values, lists):
        if not all(map(is_balanced, names)):
            raise table.doubt(
                f"a comma in {quoted(value)} stands inside brackets",
                option("candidates", joined(_bracketed(values, joint))),
                line=table.line_of(column, value),
            )
    if not heading and max(uses.values()) == 1 and not all(map(cells.code, uses)):
        return False  # the quotes around the cell are all that speaks
    lower = sum(name[0].islower() for name in uses)
    firsts, lasts = ({names[end] for names in lists if names} for end in (0, -1))
    pairs = list(inseparable(lists))
    opening = {names[0] for names in lists if len(names) > 1}
    pairs += [  # like "Sat, May 1", where several names have the same start
        pair
        for names in lists
        for pair in pairwise(names)
        if pair[0] in opening
        and pair[0] not in lasts
        and pair[1] not in firsts
        and _WEEKDAY.fullmatch(pair[0])
    ]
    if all(len(names) == 2 for names in lists) and not firsts & lasts:
        pairs += [(names[0], names[1]) for names in lists]
    pairs += [
        pair
        for names in lists
        for pair in pairwise(names)
        if pair[1][0].islower() and pair[1] not in firsts and pair[0][0].isupper() and 2 * lower <= len(uses)
    ]
    text = "\n".join(values)
    odd = [
        (first, second)
        for first, second in dict.fromkeys(pairs)
        if f"{first}{joint} {second}" in text and not (cells.code(first) and cells.code(second))
        if not {first, second} & set(whole)
        if (first[0].isupper() and second[0].islower()) or not words.VOTES.name(heading)
    ]
    if odd:
        joined_names = [f"{joint} ".join(chain) for chain in _chains(lists, set(odd))]
        raise table.doubt(
            f"{quoted(joined_names[0])} may be one candidate or several",
            option("candidates", joined(joined_names)),
            option("list_separator", joint),
            *(
                option("candidates", joined([name])) + option("list_separator", joint)
                for name in joined_names[:3]
            ),
            line=table.line_of(column, next(value for value in values if f"{joint} ".join(odd[0]) in value)),
        )
    return True


def _chains(lists: list[Names], pairs: set[tuple[str, str]]) -> list[Names]:
    """Return the longest runs of neighbours in these lists of which each two are one of the pairs."""
    found: dict[Names, None] = {}
    for names in lists:
        for linked, links in groupby(pairwise(names), pairs.__contains__):
            if linked:
                firsts, seconds = zip(*links)
                found[*firsts, seconds[-1]] = None
    return list(found)


def _separators(table: Table, column: Column, values: list[str]) -> list[str]:
    given = character(table.options.list_separator)
    if given is not None:
        worded = given.strip().isalpha() or given == "&"  # as in "a, b and c"
        return [] if given == NONE else [given, *(_joints(values)[:1] if worded else ())]
    joints = _joints(values)
    if len(joints) > 1:
        examples = _examples(values, joints[0])
        return [joints[0], *(j for j in joints[1:] if _second_separator(table, examples, joints[0], j))]
    if joints and joints[0] in _WITHIN_NAMES:
        return joints if _check_commas(table, column, column.heading or table.heading, joints[0]) else []
    return joints


def cut_all(table: Table, column: Column) -> list[Sequence[str]]:
    """Cut each distinct value of the column into its names. They may have spaces around them."""
    values, whole = list(column.values), items(table.options.candidates, "candidates")
    joints = _separators(
        table,
        column,
        [value for value in values if printed(value) is None]
        if values and printed(values[0]) is not None
        else values,
    )
    if joints:
        table.grid.notes.append(Kind.LIST_SEPARATOR(joints=" and ".join(map(quoted, joints))))
    text = "".join(values)
    if (
        len(joints) == 1
        and not whole
        and not any(sign in text for sign in '"[{')
        and "('" not in text
        and "()" not in text
    ):
        return [value.split(joints[0]) for value in values]
    return list(map(cutter(joints, whole), values))


def lists_of(table: Table, column: Column) -> dict[str, Names]:
    """Map each value of the column to the names that it lists."""
    lists = (tuple(filter(None, map(str.strip, names))) for names in cut_all(table, column))
    return {"": (), **dict(zip(column.values, lists))}
