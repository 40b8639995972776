"""A table as columns: what each holds, and how an option refers to it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import islice
from operator import countOf, itemgetter

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.inputs.options import Options, items, span
from nashcore_cli.elections.inputs.parsing import yes_no
from nashcore_cli.elections.inputs.parsing.text import Row
from nashcore_cli.elections.inputs.tables import cells
from nashcore_cli.elections.inputs.tables import rows as by_row
from nashcore_cli.elections.inputs.tables.grid import SAMPLE, Grid
from nashcore_cli.elections.inputs.tables.rows import Rows
from nashcore_cli.elections.model import MAX_CANDIDATES, quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

MAX_COLUMNS = MAX_CANDIDATES + 100


@dataclass(eq=False)
class Column:
    place: int
    heading: str = ""
    group: str = ""  # what a higher row of the header says
    values: Counter[str] = field(default_factory=Counter)  # of the cells that are not empty
    is_beside: bool = False  # its heading is that of a column which holds no votes

    def __str__(self) -> str:
        return quoted(self.heading) if self.heading else str(self.place + 1)

    def cell(self, row: Row) -> str:
        return row[1][self.place] if self.place < len(row[1]) else ""

    def recount(self, values: Counter[str]) -> None:
        """Take these values, and forget all that was worked out from the earlier ones."""
        for cached in vars(self).keys() - Column.__annotations__.keys():
            delattr(self, cached)
        self.values = values

    @cached_property
    def filled(self) -> int:
        return self.values.total()

    @cached_property
    def sample(self) -> dict[str, int]:
        return dict(islice(self.values.items(), SAMPLE))

    @cached_property
    def _starts(self) -> set[str]:
        return set(map(itemgetter(slice(3)), self.values))

    def starting(self, test: Callable[[str], bool]) -> list[str]:
        """Return the values whose first three characters pass the test. That is quick even if all differ."""
        starts = set(filter(test, self._starts))
        return [value for value in self.values if value[:3] in starts] if starts else []

    def mostly(self, values: Iterable[str]) -> bool:
        """Say whether these values make up more than half of the sample."""
        return 2 * sum(self.sample[value] for value in values) > sum(self.sample.values())

    @cached_property
    def kind(self) -> cells.Kind:
        """The kind that most cells have. Among other numbers, 0 and 1 count as numbers and not as marks."""
        kinds: tuple[cells.Kind, ...] = ("mark", "time", "address")
        for kind in kinds:
            if self.mostly(value for value in self.sample if cells.kind(value) == kind):
                return kind
        return "number" if self.is_numeric else "text"

    @cached_property
    def is_numeric(self) -> bool:
        return self.mostly(filter(cells.is_number, self.sample))

    @cached_property
    def is_marks(self) -> bool:
        return bool(self.values) and all(map(yes_no.is_mark, self.values))

    @cached_property
    def is_distinct(self) -> bool:
        return len(self.values) == self.filled

    @cached_property
    def recurs(self) -> bool:
        """True if most cells have a value that occurs more than once in the column."""
        return not self.is_distinct and 2 * countOf(self.values.values(), 1) < self.filled

    @cached_property
    def is_serial(self) -> bool:
        """True if the column numbers the rows, with few gaps."""
        if (
            not self.values
            or not self.is_distinct
            or not all(map(str.isdecimal, self.values))
            or max(map(len, self.values)) >= 20
        ):
            return False
        numbers = list(map(int, self.values))
        width, rises = max(numbers) - min(numbers) + 1, numbers == sorted(numbers)
        if len(numbers) < 5:
            return rises and width == len(numbers) and (numbers[0] <= 1 or len(numbers) > 2)
        return width == len(numbers) or (rises and 2 * width <= 3 * len(numbers))

    @cached_property
    def echoes(self) -> bool:
        """True if every filled cell repeats the heading, or the end of it. Some tools mark a chosen option
        that way.
        """
        if len(self.values) != 1:
            return False
        (value,) = self.values
        if cells.kind(value) in ("mark", "number"):
            return value == self.heading and (value.isalpha() or cells.kind(value) == "number")
        start = self.heading.rstrip("])").removesuffix(value)
        return value == self.heading or (start != self.heading.rstrip("])") and not start[-1:].isalnum())


def profile(rows: Rows, source: str, least: int = 0) -> list[Column]:
    """Return the columns of these rows, and empty ones to make at least `least`."""
    width, line = by_row.widest(by_row.uneven(rows))
    if width > MAX_COLUMNS:
        raise BadInput(f"{source}:{line}: there are more columns than the limit of {MAX_COLUMNS:,}")
    columns = [Column(place, values=values) for place, values in enumerate(by_row.counts(rows))]
    return columns + [Column(place) for place in range(len(columns), least)]


def repeats(row: Row, columns: Sequence[Column], fillers: Collection[str] = ()) -> bool:
    """Say whether the row has the same value in two of these columns. Rows of marks do, and lists of names do
    not.
    """
    values = [value for column in columns[: len(row[1])] if (value := column.cell(row)) not in ("", "-")]
    values = [value for value in values if yes_no.folded(value) not in fillers] if fillers else values
    return len(set(values)) < len(values)


def positions(columns: Iterable[Column]) -> str:
    """Write these columns as `--columns` takes them, like 2-4,7-7."""
    runs: list[list[int]] = []
    for column in columns:
        if runs and runs[-1][1] == column.place:
            runs[-1][1] += 1
        else:
            runs.append([column.place + 1] * 2)
    return ",".join(f"{first}-{last}" for first, last in runs)


@dataclass
class Table:
    grid: Grid
    options: Options
    header: Row | None
    body: Rows
    columns: list[Column]
    totals: Rows = field(default_factory=list)
    weight: Column | None = None
    voters: list[Column] = field(default_factory=list)  # together they identify a voter
    heading: str = ""  # a single cell above rows of any length
    layout: str = ""  # once it is known
    waived: int = 0  # doubts that the user's choice of columns overrides
    alternatives: list[str] = field(default_factory=list)  # further options that would settle some of those
    width: int = 0  # of the header, with its empty cells

    @property
    def line(self) -> int:
        return (self.header or self.body[0])[0]

    def doubt(self, cause: str, *remedies: str, line: int | None = None) -> Doubt:
        line = line or self.line
        return Doubt(f"{self.grid.place(line)}: " + cause, *remedies, line=line, table=self)

    @cached_property
    def sample(self) -> Rows:
        return self.body[:SAMPLE]

    @contextmanager
    def unless_chosen(self) -> Iterator[None]:
        """Let a doubt about the columns pass if the user has named them. It still makes the reading less
        likely.
        """
        try:
            yield
        except Doubt:
            if not self.chosen:
                raise
            self.waived += 1

    def cells(self, column: Column) -> list[str]:
        return by_row.cells(self.body, column.place)

    def keep(self, rows: Rows) -> None:
        """Go on with these rows, and count the columns' values anew."""
        self.body = rows
        vars(self).pop("sample", None)
        for old, new in zip(self.columns, profile(rows, self.grid.source, len(self.columns))):
            old.recount(new.values)

    def line_of(self, column: Column, value: str) -> int:
        return self.body[self.cells(column).index(value)][0]

    def refer(self, key: str, column: Column) -> str:
        """The option that names this column."""
        clash = any(other.heading == str(column.place + 1) for other in self.columns)
        return option(key, positions([column]) if clash else column.place + 1)

    def select(self, key: str, wanted: list[str]) -> list[Column]:
        """Columns by heading, by a pattern with *, or by position from 1."""
        headed = defaultdict(list)
        for column in self.columns:
            headed[column.heading].append(column)
        if len({item in headed for item in wanted if item.isdigit()}) > 1:
            raise self.doubt(
                option(key) + " mixes headings and positions; write positions as ranges, like 3-3"
            )
        found: set[Column] = set()
        for item in wanted:
            places, matched = span(item), headed.get(item)
            if not matched and places and places[0] >= 1 and places[-1] <= len(self.columns):
                matched = self.columns[places[0] - 1 : places[-1]]
            pattern = item.replace("[", "[[]").replace("?", "[?]")
            if not (matched := matched or [c for c in self.columns if fnmatchcase(c.heading, pattern)]):
                raise self.doubt(
                    option(key) + f": there is no column {quoted(item)}; name a heading, or a position from 1"
                    f" to {len(self.columns)}"
                )
            found.update(matched)
        return [column for column in self.columns if column in found]

    def one(self, key: str, item: str) -> Column:
        first, *more = self.select(key, [item])
        if more:
            raise self.doubt(option(key, item) + f" fits {len(more) + 1} columns; name a position")
        return first

    @cached_property
    def chosen(self) -> list[Column]:
        return self.select("columns", items(self.options.columns, "columns"))
