"""From lists of names to an election. Every layout that names the approved candidates ends here."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, compress

from nashcore_cli.elections.inputs.options import items
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.lists import scored
from nashcore_cli.elections.inputs.parsing.numbers import natural_order
from nashcore_cli.elections.inputs.tables.cells import NOBODY
from nashcore_cli.elections.inputs.tables.columns import Table
from nashcore_cli.elections.inputs.tables.doubts import names as doubts
from nashcore_cli.elections.inputs.tables.layouts.approval import chosen_values
from nashcore_cli.elections.model import MAX_CANDIDATES, Election, Tally
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

_NO_PLACE = -1
MANY = 20_000  # lists, past which NumPy counts them


class Lists:
    """Collects lists of names. Each list stands for some rows, which together have a weight."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.declared = items(table.options.candidates, "candidates")
        self.nobody = {*NOBODY, *map(yes_no.folded, items(table.options.blank, "blank"))}
        self.lists: list[Sequence[str]] = []
        self.weights: list[int | Fraction] = []
        self.uses: Counter[str] = Counter()  # the rows that mention a name; from 2 on, perhaps too few

    def mention(self, names: Iterable[str], line: int = 0) -> tuple[str, ...]:
        """Make these names candidates, whether or not anyone approves them."""
        self.uses.update(names := tuple(names))
        return names

    def add(self, names: Iterable[str], weight: int | Fraction, line: int = 0) -> int:
        """Add one row's list, and return its number of approvals."""
        self.extend([listed := tuple(names)], [weight], [1])
        return self.size(listed)

    def extend(
        self, lists: Sequence[Sequence[str]], weights: Iterable[int | Fraction], rows: Iterable[int]
    ) -> None:
        self.lists += lists
        self.weights += weights
        self.uses.update(chain.from_iterable(lists))
        self.uses.update(chain.from_iterable(compress(lists, map((1).__lt__, rows))))

    def size(self, names: Iterable[str]) -> int:
        return sum(map(self._is_name, map(str.strip, names)))

    def _is_name(self, text: str) -> bool:
        return text in self.declared or yes_no.folded(text) not in self.nobody

    def _meanings(self) -> tuple[dict[str, str], set[str]]:
        """Map each text that names a candidate to her name. Also return the texts whose score is too low."""
        table, refused = self.table, set()
        names = {text: text.strip() for text in self.uses if self._is_name(text.strip())}
        if table.options.approve and table.layout != "pairs":
            scores = {text: found for text, name in names.items() if (found := scored(name))}
            if not scores:
                raise table.doubt(
                    option("approve") + " goes with marks or scores, but the cells hold only names"
                )
            approving = chosen_values(table, {score for _, score in scores.values()})
            names |= {text: name for text, (name, _) in scores.items()}
            refused = {text for text, (_, score) in scores.items() if score not in approving}
        if table.options.ignore_case:
            usual: dict[str, str] = {}
            for name in (
                *self.declared,
                *(names[text] for text, _ in self.uses.most_common() if text in names),
            ):
                usual.setdefault(doubts.spelling(name), name)
            names = {text: usual[doubts.spelling(name)] for text, name in names.items()}
        return names, refused

    def _count(self, tally: Tally, places: dict[str, int], order: list[str]) -> list[list[str]]:
        """Add the lists to the tally. For each list that has a name twice, return those names."""
        if len(self.lists) > MANY:
            from nashcore_cli.elections.inputs.tables.bulk import tallied

            if found := tallied(self.lists, places, self.weights):
                tally.weights.update(found)
                return []
        place, weights, repeats = places.__getitem__, tally.weights, []
        for listed, weight in zip(self.lists, self.weights):
            approved = set(map(place, listed))
            if len(approved) < len(listed):
                named = [c for c in map(place, listed) if c != _NO_PLACE]
                if len(set(named)) < len(named):
                    repeats.append([order[c] for c, count in Counter(named).items() if count > 1])
            approved.discard(_NO_PLACE)
            if type(weight) is int and weight:
                ballot = tuple(sorted(approved))
                weights[ballot] = weights.get(ballot, 0) + weight
            else:
                tally.add_ballot(approved, weight)
        return repeats

    def election(self, empty: int) -> Election:
        """Return the election, with `empty` further voters who approve nobody, unless the names raise a
        doubt.
        """
        source, (names, refused) = self.table.grid.source, self._meanings()
        uses = Counter(dict.fromkeys(self.declared, 0))
        for text, name in names.items():
            uses[name] += self.uses[text]
        if len(uses) > MAX_CANDIDATES:
            raise BadInput(f"{source}: there are more candidates than the limit of {MAX_CANDIDATES:,}")
        tally, order = Tally(source), sorted(uses, key=natural_order)
        for name in order:
            tally.add_candidate(name, "", source)
        places = dict.fromkeys(self.uses, _NO_PLACE)
        places |= {text: tally.places[name] for text, name in names.items() if text not in refused}
        repeats = self._count(tally, places, order)
        tally.add_ballot((), empty)
        several = any(len(ballot) > 1 for ballot in tally.weights)
        doubts.check(self.table, doubts.Mentions(uses, repeats, len(self.lists), several))
        return tally.election()
