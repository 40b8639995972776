"""From lists of names to an election, unless the names show that the lists were cut wrongly."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise

from nashcore_cli.elections.inputs.options import items, joined, spelled
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.numbers import natural_order
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables.cells import NOBODY, folded_name
from nashcore_cli.elections.inputs.tables.columns import Table
from nashcore_cli.elections.model import MAX_CANDIDATES, Election, Tally, quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

Names = tuple[str, ...]
_JOINT = re.compile(r"\s*[/+&<=>|;,·•、，；،؛]+\s*|\s+(?:-\s+)?")
_SCORED = re.compile(r"(?s)(.*\D) ?(?:[:=] ?(\S+)|\(([0-9]+)\))")
_SIGNS = re.compile(r"[!-/:-@\[-^`{-~]+")


def _spelling(name: str) -> str:
    return folded_name(name.lstrip("-–•#> ") or name)


def unwrapped(parts: list[str]) -> list[str]:
    """A list without the brackets around it, and then without quotes around its names."""
    if not parts or parts[0][:1] + parts[-1][-1:] not in ("{}", "[]"):
        return parts
    parts = [parts[0][1:], *parts[1:]]
    parts = [part.strip() for part in (*parts[:-1], parts[-1][:-1])]
    return [part[1:-1] if len(part) > 1 and part[0] == part[-1] in "'\"" else part for part in parts]


def is_balanced(name: str) -> bool:
    opened = (name.count(left) - name.count(right) for left, right in ("()", "[]", "{}"))
    return not any(opened) or bool(re.fullmatch(r"\w{1,2}\) [^()]+", name))


def inseparable(lists: Iterable[Names]) -> Iterator[tuple[str, str]]:
    """The names that occur only next to each other, and so may be one."""
    alone: Counter[str] = Counter()
    together: Counter[tuple[str, str]] = Counter()
    for names in lists:
        alone.update(names)
        together.update(pairwise(names))
    return (pair for pair, count in together.items() if alone[pair[0]] == alone[pair[1]] == count)


class Lists:
    """Collects the ballots of any layout that names the approved candidates."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.declared = items(table.options.candidates, "candidates")
        self.nobody = {*NOBODY, *map(yes_no.folded, items(table.options.blank, "blank"))}
        self.ballots: Counter[tuple[Names, int | Fraction]] = Counter()
        self.lines: dict[str, int] = dict.fromkeys(self.declared, table.line)  # where a name first stands

    def mention(self, names: Iterable[str], line: int) -> Names:
        kept = []
        for name in names:
            if name in self.lines or yes_no.folded(name) not in self.nobody:
                self.lines.setdefault(name, line)
                kept.append(name)
        if len(self.lines) > MAX_CANDIDATES:
            where = f"{self.table.grid.source}:{line}"
            raise BadInput(f"{where}: there are more candidates than the limit of {MAX_CANDIDATES:,}")
        return tuple(kept)

    def add(self, names: Iterable[str], weight: int | Fraction, line: int) -> int:
        """Returns the number of approvals."""
        ballot = self.mention(names, line)
        self.ballots[ballot, weight] += 1
        return len(ballot)

    def _doubt(self, name: str, cause: str, *remedies: str) -> BadInput:
        keep = option("candidates", joined([*self.declared, name])) + " if it is a candidate"
        literal = self.table.header is None and len(self.table.columns) > 1
        return self.table.doubt(
            cause, *remedies, option("format", "lists") if literal else keep, line=self.lines[name]
        )

    def _check_composites(self, names: list[str]) -> None:
        """A name that is made of other names is a list with a separator that was not applied."""
        pieces = {name: _JOINT.split(name) for name in self.lines}
        single = all(len(ballot) < 2 for ballot, _ in self.ballots)
        uses = Counter(part for parts in pieces.values() for part in parts)
        ends = defaultdict(set)  # whether a part opens or closes the names that hold it
        for parts in pieces.values():
            for place, part in enumerate(parts):
                ends[part].add((place == 0, place == len(parts) - 1))
        for name in names:
            parts = pieces[name]
            if len(parts) < 2:
                spelled_out = single and name.isalpha() and 1 < len(set(name)) == len(name)
                if spelled_out and name.isupper() and any(letter in self.lines for letter in name):
                    raise self._doubt(name, f"{quoted(name)} may be a list of letters", "a file with commas")
                continue
            standing = [part for part in (parts[0], parts[-1]) if part in self.lines]
            moving = any(len(ends[part]) > 1 for part in parts)
            shared = all(uses[part] > 1 for part in parts)
            numbers = all(part.isdecimal() for part in parts) and cells.kind(name) != "time"
            ranked = re.search(r"\w ?> ?\w", name) or (single and re.search(r" [/+] ", name))
            if len(standing) == 2 or ranked or (single and (numbers or (moving and (shared or standing)))):
                joint = next(_JOINT.finditer(name))[0]
                if len(parts) == 3 and ends[parts[1]] == {(False, False)}:  # a word like "and"
                    joint = name.removeprefix(parts[0]).removesuffix(parts[2])
                remedy = option(
                    "list_separator", spelled(joint if joint.strip().isalpha() else joint.strip() or " ")
                )
                raise self._doubt(name, f"{quoted(name)} may be a list of candidates", remedy)

    def check(self) -> None:
        names = [name for name in self.lines if name not in set(self.declared)]
        worded = 2 * sum(cells.kind(name) == "text" for name in names) > len(names)
        spellings = {_spelling(name): name for name in self.declared}
        for name in names:
            other = spellings.setdefault(_spelling(name), name)
            if other != name and other not in self.declared:
                cause = f"{quoted(name)} and {quoted(other)} differ only in case or punctuation"
                raise self._doubt(name, cause, "them one spelling")
            if (
                yes_no.folded(name) in cells.PLACEHOLDERS
                or (worded and name == "0")
                or _SIGNS.fullmatch(name)
            ):
                remedy = option("blank", joined([*items(self.table.options.blank, "blank"), name]))
                raise self._doubt(name, f"{quoted(name)} may stand for no vote", remedy)
            if words.TOTALS.within(name) and re.search(r"[:=] ?[0-9]", name):
                raise self._doubt(name, f"{quoted(name)} may be a total", option("skip", self.lines[name]))
            if not is_balanced(name):
                raise self._doubt(name, f"{quoted(name)} looks like a piece of a name", option("separator"))
        scored = [match for name in names if (match := _SCORED.fullmatch(name))]
        scored = [m for m in scored if cells.kind(m[2] or m[3]) in ("mark", "number")]
        if 2 * len(scored) > len(names) and (
            len({m[1] for m in scored}) < len(scored) or "=" in scored[0][0]
        ):
            raise self._doubt(
                scored[0][0], f"{quoted(scored[0][0])} may hold a score", "a column a candidate"
            )
        self._check_composites(names)
        repeating = sum(n for (ballot, _), n in self.ballots.items() if len(set(ballot)) < len(ballot))
        marks = [name for name in names if cells.kind(name) == "mark"]
        in_words = [name for name in marks if not name.isdigit() and cells.code(name) is None]
        answers = len(marks) == len(names) and (in_words or {"y", "n"} == set(map(yes_no.folded, marks)))
        several = any(len(ballot) > 1 for ballot, _ in self.ballots) or len(self.table.columns) > 1
        if self.table.options.layout is None and (
            (answers and several)
            or 3 * repeating > max(3, self.ballots.total())
            or (repeating and 2 * len(marks) > len(names))
        ):
            raise self.table.doubt(
                "the rows may hold marks or scores, and not names",
                option("layout", "marks") + " with " + option("approve") + " and " + option("header"),
                option("layout", "choices" if len(self.table.columns) > 1 else "cell"),
            )

    def election(self, empty: int) -> Election:
        self.check()
        tally = Tally(self.table.grid.source)
        for name in sorted(self.lines, key=natural_order):
            tally.add_candidate(name, "", f"{tally.source}:{self.lines[name]}")
        for (names, weight), copies in self.ballots.items():
            tally.add_ballot([tally.places[name] for name in names], weight * copies)
        tally.add_ballot((), empty)
        return tally.election()
