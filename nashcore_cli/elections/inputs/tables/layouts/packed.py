"""All of a voter's choices in one cell, and which separator stands between them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

from nashcore_cli.elections.inputs.options import NONE, character, items, joined, spelled
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables.columns import Column, Table
from nashcore_cli.elections.inputs.tables.layouts.names import Names, inseparable, is_balanced, unwrapped
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option

JOINTS = ("\n", ";", "|", "\t", "；", "、", "，", "،", ",")
_WITHIN_NAMES = ("、", "，", "،", ",")
_QUOTED = r"""(?:"[^"]*+"|'[^']*+')"""
_PRINTED = re.compile(
    rf"(?:c?\(|\[|\{{)(?:{_QUOTED}[,\s]*+)*+[)\]}}]"
)  # a list as Python, NumPy or R prints it


def cutter(joints: Sequence[str], whole: Sequence[str] = ()) -> Callable[[str], Names]:
    """Cuts a cell at these separators, but not inside quotes or inside one of these names."""
    joint = "|".join(map(re.escape, joints)) or r"\Z"
    kept = "".join(f"{re.escape(name)}|" for name in sorted(whole, key=len, reverse=True))
    part = re.compile(rf'(?s) *+({kept}[\[{{]?"[^"]*+"[\]}}]?|(?:(?!{joint}).)*+) *?(?:{joint}|\Z)')

    def cut(cell: str) -> Names:
        if _PRINTED.fullmatch(cell):
            return tuple(name[1:-1] for name in re.findall(_QUOTED, cell) if name[1:-1])
        parts = unwrapped([found.strip() for found in part.findall(cell) if found.strip()])
        return tuple(p[1:-1] if len(p) > 2 and p[0] == p[-1] == '"' else p for p in parts if p)

    return cut


def _joints(values: Sequence[str]) -> list[str]:
    """Return the separators that occur in these cells, the most frequent first. A comma comes last, since
    names have commas too.
    """
    uses = {joint: sum(joint in value for value in values) for joint in JOINTS}
    return sorted(filter(uses.__getitem__, JOINTS), key=lambda joint: (joint in _WITHIN_NAMES, -uses[joint]))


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
        "one separator throughout",
    )


def _check_commas(table: Table, column: Column, heading: str, joint: str) -> bool:
    """Say whether the commas in this column separate names. Refuse if some may be part of a name."""
    whole = items(table.options.candidates, "candidates")
    lists = list(map(cutter([joint], whole), column.values))
    uses = Counter(name for names in lists for name in names)
    for value, names in zip(column.values, lists):
        if not all(map(is_balanced, names)):
            raise table.doubt(
                f"a comma in {quoted(value)} stands inside brackets",
                "the names that hold one, like " + option("candidates", '"a (b, c)"'),
                line=table.line_of(column, value),
            )
    if not heading and max(uses.values()) == 1 and not all(map(cells.code, uses)):
        return False  # the quotes around the cell are all that speaks
    lower = sum(name[0].islower() for name in uses)
    firsts, lasts = ({names[end] for names in lists if names} for end in (0, -1))
    pairs = list(inseparable(lists))
    if all(len(names) == 2 for names in lists) and not firsts & lasts:
        pairs += [(names[0], names[1]) for names in lists]
    pairs += [
        pair
        for names in lists
        for pair in pairwise(names)
        if pair[1][0].islower() and pair[1] not in firsts and pair[0][0].isupper() and 2 * lower <= len(uses)
    ]
    for first, second in pairs:
        name, continues = f"{first}{joint} {second}", first[0].isupper() and second[0].islower()
        value = next((value for value in column.values if name in value), "")
        coded = cells.code(first) and cells.code(second)
        if (
            value
            and not coded
            and not {first, second} & set(whole)
            and (continues or not words.VOTES.name(heading))
        ):
            raise table.doubt(
                f"{quoted(name)} may be one candidate or two",
                option("candidates", joined([*whole, name])) + " for one",
                option("list_separator", joint) + " if every comma separates",
                line=table.line_of(column, value),
            )
    return True


def lists_of(table: Table, column: Column) -> dict[str, Names]:
    """For each value of the column, the names that it lists."""
    given, values = character(table.options.list_separator), list(column.values)
    joints = _joints(values) if given is None else [] if given == NONE else [given]
    if len(joints) > 1:
        joints = [
            joints[0],
            *(joint for joint in joints[1:] if _second_separator(table, values, joints[0], joint)),
        ]
    elif given is None and joints and joints[0] in _WITHIN_NAMES:
        separates = _check_commas(table, column, column.heading or table.heading, joints[0])
        joints = joints if separates else []
    if joints:
        table.grid.notes.append(Kind.LIST_SEPARATOR(joints=" and ".join(map(quoted, joints))))
    cut = cutter(joints, items(table.options.candidates, "candidates"))
    return {"": (), **{value: cut(value) for value in values}}
