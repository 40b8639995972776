"""Doubts about names. The candidates of one election are all of one kind, each is spelled in one way, and
most of them come back on several ballots.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Literal, NamedTuple

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.options import items, joined, spans, spelled
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.lists import is_balanced, scored
from nashcore_cli.elections.inputs.tables import cells, words
from nashcore_cli.elections.inputs.tables.columns import Table
from nashcore_cli.elections.inputs.tables.layouts.approval import likely_rules
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.phrases import option

Shape = Literal["word", "number", "time", "address", "mark", "placeholder", "syntax"]
_JOINT = re.compile(r"\s*[/+&<=>|;,·•、，；،؛]+\s*|\s+(?:-\s+)?")
_BETWEEN = re.compile(r" (?:and|und|et|y|e|en|i|og|och|и|or) |\s*[/+&|;,]\s*")
_SIGNS = re.compile(r"[!-/:-@\[-^`{-~–—─━═]+|__+")
_SYNTAX = re.compile(
    r"""(?s)^(?:\{.*\}|\[[^\[\]]*\]|'.*'|"[^"]*"|<.*>)$|^"[^"]*$|^[^"]*\D"$|\n|_x00[0-9A-F]{2}_|<br|\|\||^=|\s[*^]\s?[0-9]+$"""
)
_ANNOTATED = re.compile(
    r"(?s)(?:[0-9]{1,9} ?[x×]?|[+✓✔]) ?(\D.*)|(.*?\S) ?(?:\([^()]*[a-z?][^()]*\)|[x×] ?[0-9]{1,9}|[?✓✔]+)"
)
_SENTENCE = re.compile(r"(?s).*(?:[!?:]$|\w{3}\.$|: |https?://).*")


class Mentions(NamedTuple):
    uses: Counter[str]  # the rows that name each candidate; from 2 on, perhaps too few
    repeats: list[list[str]]  # for each list that names someone twice, whom
    lists: int
    several: bool  # some ballot has more than one name


def spelling(name: str) -> str:
    """Return the name without its case and its outer punctuation."""
    return cells.folded_name(name.lstrip("-–•#> ") or name)


def shape(name: str) -> Shape:
    if cells.is_placeholder(name) or _SIGNS.fullmatch(name):
        return "placeholder"
    if not is_balanced(name) or _SYNTAX.search(name):
        return "syntax"
    if (kind := cells.kind(name)) == "mark":
        return "number" if cells.is_number(name) else "word" if cells.code(name) else "mark"
    return "word" if kind == "text" else kind


def unlike(uses: Counter[str]) -> list[str]:
    """Return the names that are of another shape than most, as a count is among words, and those that one
    voter alone has and that read like a remark.
    """
    shapes = {name: shape(name) for name in uses}
    if all(cells.code(name) or cells.is_number(name) or shapes[name] == "placeholder" for name in uses):
        return []
    support: Counter[Shape] = Counter()
    for name, count in uses.items():
        support[shapes[name]] += (
            0 if shapes[name] == "placeholder" else 2 * min(count, 2) + (shapes[name] == "word")
        )
    usual = support.most_common(1)[0][0]
    odd = [name for name in uses if shapes[name] not in (usual, "placeholder")]
    popular = [name for name, count in uses.items() if count > 1]
    longest, spoken = (
        max((len(name.split()) for name in popular), default=99),
        any(map(_SENTENCE.match, popular)),
    )
    return odd + [
        name
        for name, count in uses.items()
        if count == 1 and name not in odd and len(popular) > 1
        if len(name.split()) > 2 * longest + 2 or (_SENTENCE.match(name) and not spoken)
    ]


def _scores(names: Collection[str]) -> dict[str, str]:
    """Return the names that carry a score, with that score, if the list is one of names with scores."""
    cut = {name: found for name in names if (found := scored(name)) and cells.kind(name) != "time"}
    cut = {
        n: (stem, score)
        for n, (stem, score) in cut.items()
        if cells.kind(score) == "mark" or re.fullmatch(r"[-+]?[0-9]{1,3}([.,][0-9]+)?%?", score)
    }
    stems = Counter(stem for stem, _ in cut.values())
    varies = any(stem in names for stem in stems) or (1 < len(stems) < len(cut) and 2 * len(cut) > len(names))
    signed = sum(bool(re.search(r"[=/*] ?[0-9]+$", name)) for name in cut)
    alike = len(stems) > 1 and (
        2 * signed > len(names) or (len(cut) == len(names) and len({score for _, score in cut.values()}) == 1)
    )
    return {name: score for name, (_, score) in cut.items()} if varies or alike else {}


def composites(names: Collection[str], several: bool) -> Iterator[tuple[str, str]]:
    """Yield the names that are made of other names, each with the separator that seems to stand in it."""
    pieces = {name: _JOINT.split(name) for name in names}
    uses = Counter(part for parts in pieces.values() for part in parts)
    ends = defaultdict(set)  # whether a part opens or closes the names that hold it
    for parts in pieces.values():
        for place, part in enumerate(parts):
            ends[part].add((place == 0, place == len(parts) - 1))
    for name, parts in pieces.items():
        if len(parts) < 2:
            letters = not several and name.isalpha() and name.isupper() and 1 < len(set(name)) == len(name)
            if letters and any(letter in names for letter in name):
                yield name, ""
            continue
        standing = [part for part in (parts[0], parts[-1]) if part in names]
        moving = any(len(ends[part]) > 1 for part in parts)
        shared = all(uses[part] > 1 for part in parts)
        numbers = all(part.isdecimal() for part in parts) and cells.kind(name) != "time"
        ranked = re.search(r"\w ?> ?\w", name) or (not several and re.search(r" [/+] ", name))
        halves = (
            m for m in _BETWEEN.finditer(name) if name[: m.start()] in names and name[m.end() :] in names
        )
        if whole := next(halves, None):
            yield name, whole[0]
        elif len(standing) == 2 or ranked or (not several and (numbers or (moving and (shared or standing)))):
            worded = len(parts) == 3 and ends[parts[1]] == {(False, False)}  # by a word like "and"
            joints = [match[0] for match in _JOINT.finditer(name)]
            yield (
                name,
                name.removeprefix(parts[0]).removesuffix(parts[2])
                if worded
                else max(joints, key=lambda joint: bool(joint.strip())),
            )


class _Names:
    """The doubts about the names that the user has not declared, in the order in which they are raised."""

    def __init__(self, table: Table, mentions: Mentions) -> None:
        self.table, self.mentions = table, mentions
        self.declared = items(table.options.candidates, "candidates")
        self.names = [name for name in mentions.uses if name not in self.declared]

    def lines(self, names: Iterable[str]) -> list[int]:
        """Return the first line on which each of these names stands."""

        def first(name: str) -> int:
            whole = re.compile(rf"(?<!\w){re.escape(name)}(?!\w)")
            found = (line for line, row in self.table.body if any(name in c and whole.search(c) for c in row))
            return next(found, self.table.line)

        return list(map(first, names))

    def doubt(self, odd: list[str], cause: str, *remedies: str) -> Doubt:
        keep = option("candidates", joined(odd[:20]))
        return self.table.doubt(f"{quoted(odd[0])} {cause}", *remedies, keep, line=self.lines(odd[:1])[0])

    def marks(self) -> None:
        table, (_, repeats, lists, several) = self.table, self.mentions
        marks = [name for name in self.names if cells.kind(name) == "mark"]
        in_words = [name for name in marks if not name.isdigit() and cells.code(name) is None]
        answers = len(marks) == len(self.names) and (in_words or {"y", "n"} == set(map(yes_no.folded, marks)))
        if table.options.layout is None and (
            (answers and (several or len(table.columns) > 1))
            or 3 * len(repeats) > max(3, lists)
            or (repeats and 2 * len(marks) > len(self.names))
        ):
            raise table.doubt(
                "the rows may hold marks or scores, and not names",
                option("layout", "marks") + option("header", table.line),
                option("layout", "marks"),
                option("layout", table.layout),
            )

    def placeholders(self) -> None:
        """A filler is known by its spelling, or by being the only name that ballots repeat."""
        worded = 2 * sum(cells.kind(name) == "text" for name in self.names) > len(self.names)
        repeated = {name for names in self.mentions.repeats for name in names}
        fills = repeated if len(repeated) == 1 < len(self.mentions.repeats) and len(self.names) > 2 else set()
        odd = [n for n in self.names if shape(n) == "placeholder" or (worded and n == "0") or n in fills]
        if odd:
            remedies = [option("blank", joined(odd))]
            if self.table.grid.separator == " " and odd[0] in (">", "+", "/", "&"):
                remedies.insert(0, option("separator", ",") + option("list_separator", odd[0]))
            if 0 < len(written := [name for name in odd if "write" in name.lower()]) < len(odd):
                rest = [name for name in odd if name not in written]
                remedies.append(option("blank", joined(rest)) + option("candidates", joined(written)))
            raise self.doubt(odd, "may stand for no vote", *remedies)

    def dittos(self) -> None:
        if dittos := [name for name in self.names if name.casefold() in cells.DITTO]:
            raise self.doubt(dittos, "may stand for the cell above", option("fill_down", True))

    def syntax(self) -> None:
        if scores := _scores(self.names):
            rules = likely_rules(Counter(scores.values()))
            raise self.doubt(list(scores), "may hold a score", *(option("approve", rule) for rule in rules))
        if odd := [name for name in self.names if shape(name) == "syntax"]:
            joints = [option("list_separator", joint) for joint in ("newline", ",", ";") if self.table.header]
            raise self.doubt(odd, "looks like a piece of a list, and not like a name", *joints)
        for name in self.names:
            stems = (match[1] or match[2] for match in [_ANNOTATED.fullmatch(name)] if match)
            if stem := next(
                (stem for stem in stems if stem in self.mentions.uses and not cells.code(stem)), None
            ):
                raise self.doubt([name], f"may be {quoted(stem)} with a count or a remark")
        for name, joint in composites(self.mentions.uses.keys(), self.mentions.several):
            if name not in self.declared:
                given = spelled(joint if joint.strip().isalpha() else joint.strip() or " ")
                raise self.doubt(
                    [name], "may be a list of candidates", option("list_separator", given) if joint else ""
                )

    def spellings(self) -> None:
        known = {spelling(name): name for name in self.declared}
        for name in self.names:
            if (other := known.setdefault(spelling(name), name)) != name and other not in self.declared:
                cause = f"and {quoted(other)} differ only in case or punctuation"
                raise self.doubt([name], cause, option("ignore_case", True))

    def kinds(self) -> None:
        """A time or a long number that several voters chose, like a book called 1984, gets only a note."""
        uses = self.mentions.uses
        totals = [n for n in self.names if words.TOTALS.within(n) and re.search(r"[:=] ?[0-9]", n)]
        odd = totals or [name for name in unlike(uses) if name not in self.declared]
        if odd and not totals and all(uses[name] > 1 and len(name) > 3 for name in odd):
            self.table.grid.notes.append(Kind.UNLIKE_NAME(name=quoted(odd[0])))
        elif odd:
            lines = self.lines(odd[:20])
            rows = [row for row in self.table.sample if row[0] in lines]
            ballots = any(
                uses[name] > 1 for _, row in rows for cell in row for name in re.split(r"\s*[,;|]\s*", cell)
            )
            skip, blank = option("skip", spans(lines)), option("blank", joined(odd[:20]))
            cause = "may be a total" if totals else "is unlike the other candidates"
            raise self.doubt(odd, cause, *((blank, skip) if ballots else (skip, blank)))

    def support(self) -> None:
        """Voters' names, remarks and the rows of a finished count come once each. Candidates come back."""
        table, uses = self.table, self.mentions.uses
        lone, voters = [name for name in self.names if uses[name] == 1], len(table.body)
        if table.options.layout or len(lone) < 4 or 4 * len(lone) < 3 * voters or 2 * len(lone) <= len(uses):
            return
        if not self.mentions.several or (len(lone) <= voters and not all(map(cells.code, uses))):
            if self.mentions.several and not _one_to_a_row(self.lines(lone[:50])):
                return
            raise table.doubt(
                f"{len(lone):,} names, like {quoted(lone[0])}, have one vote each among {voters:,} rows, so"
                " they"
                " may be no candidates",
                option("voter_column", 1),
                option("layout", table.layout),
            )


def _one_to_a_row(lines: list[int]) -> bool:
    return 10 * len(set(lines)) >= 9 * len(lines)


def check(table: Table, mentions: Mentions) -> None:
    """Refuse unless every name looks like a candidate's."""
    names = _Names(table, mentions)
    names.dittos()
    names.placeholders()
    names.syntax()
    names.spellings()
    names.marks()
    names.kinds()
    names.support()
