"""An approval election, with equal ballots merged. The exact verifier trusts this module."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import lcm
from numbers import Integral
from typing import NamedTuple

from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option
from nashcore_cli.text import shown

MAX_CANDIDATES = 10_000
MAX_SEATS = 10_000  # bounds k and each capacity
MAX_TOTAL = 10**40  # bounds the total weight, and the weights' common denominator

Ballot = tuple[int, ...]  # places in `candidates`, ascending
Seats = tuple[int, ...]  # for each candidate, how many of its copies are chosen


def quoted(value: object) -> str:
    """Spell a value for a message, in quotes, and shortened if it is long."""
    text = "a huge number" if isinstance(value, int) and abs(value) > MAX_TOTAL else shown(value)
    text = text if isinstance(value, str) else " ".join(text.split())
    return text if len(text) <= 60 else f"{text[:56]}...{text[-1]}"


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


@dataclass(frozen=True)
class Layout:
    """How a file was understood. No verdict depends on this record."""

    format: str
    name: str | None = None  # of a table's layout
    columns: tuple[tuple[str, str], ...] = ()  # each one's heading and use
    waived: int = 0  # doubts that the options override
    alternatives: tuple[str, ...] = ()  # further options that would settle some of those


class Cell(NamedTuple):
    text: str
    where: str


@dataclass(frozen=True)
class Projects:
    """The costs, the budget and the selection of a source, still as text. They are parsed only when someone
    asks for them, so a fault in them does not stop an election by seats.
    """

    source: str
    costs: tuple[Cell, ...] = ()  # for each candidate, if the source has such a column
    budget: Cell | None = None
    selected: tuple[Cell, ...] = ()  # likewise
    currency: str = ""
    scores: tuple[Cell, ...] = ()  # each candidate's score, or else her votes, if the source states them
    threshold: Cell | None = None  # the least score that the source demands of a project
    comment: str = ""


@dataclass(frozen=True)
class Budget:
    """The costs that a claim is about. Both they and the limit are multiplied by `scale`, to be whole."""

    costs: tuple[int, ...]  # of one copy of each candidate
    limit: int
    scale: int = 1
    given: bool = False  # the limit is the user's, and not the source's

    def money(self, cost: int | Fraction) -> Fraction:
        return Fraction(cost, self.scale)

    @property
    def amount(self) -> Fraction:
        return self.money(self.limit)


@dataclass(frozen=True)
class Election:
    """Candidates and approval ballots. Make one with `read_election`, `from_ballots` or `from_profile`.

    - `candidates` has the ids, which are strings. `names` and `approvals` are in the same order.
    - `voters` is the total weight of the voters, and `k` the committee size that the source implies, if any.
    - `digest` identifies the election in a saved result, and `notes` tells how the file was read.
    - `with_capacities` returns a copy in which candidates may hold several seats.
    """

    candidates: tuple[str, ...]  # ids
    names: tuple[str, ...]
    capacities: Seats
    ballots: tuple[Ballot, ...] = field(repr=False)  # distinct, sorted
    counts: tuple[int, ...] = field(repr=False)  # each ballot's weight, times `scale`
    scale: int = 1
    source: str = "the election"
    k: int | None = None  # the committee size that the source implies
    k_origin: str = "no committee size is stated"  # where `k` comes from, or why there is none
    notes: tuple[str, ...] = ()  # what a user should know about how the source was read
    reading: tuple[tuple[str, str | int | tuple[str, ...]], ...] = ()  # the options that it was read with
    layout: Layout | None = field(default=None, repr=False, compare=False)
    projects: Projects | None = field(default=None, repr=False, compare=False)
    excluded: frozenset[int] = frozenset()  # the places of those whom no rule may elect, and no group propose

    @cached_property
    def total(self) -> int:
        return sum(self.counts)

    @property
    def voters(self) -> Fraction:
        """n: the number of voters, or their total weight."""
        return Fraction(self.total, self.scale)

    @cached_property
    def places(self) -> dict[str, int]:
        return {candidate: place for place, candidate in enumerate(self.candidates)}

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the content, whatever the names, the file format and the order of voters."""
        content = [self.candidates, self.capacities, self.ballots, self.counts, self.scale]
        content += [tuple(sorted(self.excluded))] if self.excluded else []
        return hashlib.sha256(json.dumps(content, separators=(",", ":")).encode()).hexdigest()

    @cached_property
    def approvals(self) -> tuple[Fraction, ...]:
        """For each candidate, the number of its supporters."""
        sums = [0] * len(self.candidates)
        for ballot, count in zip(self.ballots, self.counts):
            for c in ballot:
                sums[c] += count
        return tuple(Fraction(total, self.scale) for total in sums)

    @cached_property
    def eligible(self) -> Seats:
        """For each candidate, the seats that it may be given: its capacity, or none if it is excluded."""
        return tuple(0 if c in self.excluded else seats for c, seats in enumerate(self.capacities))

    def excluding(self, candidates: Iterable[object]) -> "Election":
        """Return the same election in which these candidates, given by their ids, are excluded as well."""
        return replace(self, excluded=self.excluded | {self.place(c, "exclude") for c in candidates})

    def place(self, candidate: object, where: str) -> int:
        if str(candidate) not in self.places:
            raise BadInput(f"{where}: {quoted(candidate)} is not a candidate of {self.source}")
        return self.places[str(candidate)]

    def seats(self, committee: Iterable[object], where: str = "the committee") -> Seats:
        """Count each candidate's seats in a committee given by ids, which may list a candidate repeatedly."""
        seats = [0] * len(self.candidates)
        for member in committee:
            place = self.place(member, where)
            seats[place] += 1
            if seats[place] > self.capacities[place]:
                raise BadInput(
                    f"{where}: {quoted(member)} is listed more often than its capacity,"
                    f" {self.capacities[place]}"
                )
        return tuple(seats)

    def members(self, seats: Iterable[int]) -> tuple[str, ...]:
        return tuple(candidate for candidate, copies in zip(self.candidates, seats) for _ in range(copies))

    def size(self, k: int | None) -> int:
        """Return `k`, or the source's own committee size if `k` is None. Refuse a size that is impossible."""
        k = self.k if k is None else k
        if k is None:
            raise BadInput(f"{self.source}: {self.k_origin}; give one with " + option("k"))
        most = min(sum(self.capacities), MAX_SEATS)
        if not _is_whole(k) or not 1 <= k <= most:
            raise BadInput(f"{self.source}: k = {quoted(k)} is impossible: it must be from 1 to {most}")
        return int(k)

    def with_capacities(self, capacities: int | Mapping[str, int], where: str = "capacities") -> "Election":
        """Return the same election in which every candidate, or each one named, may hold this many seats."""
        copies = list(self.capacities)
        wanted = capacities if isinstance(capacities, Mapping) else dict.fromkeys(self.candidates, capacities)
        for candidate, number in wanted.items():
            if not _is_whole(number) or not 1 <= number <= MAX_SEATS:
                raise BadInput(f"{where}: the capacity {quoted(number)} is not from 1 to {MAX_SEATS}")
            copies[self.place(candidate, where)] = int(number)
        return replace(self, capacities=tuple(copies))


class Tally:
    """Collects candidates and ballots, and enforces the size limits."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.places: dict[str, int] = {}
        self.names: list[str] = []
        self.weights: dict[Ballot, int | Fraction] = {}
        self.notes: list[str] = []
        self.scale = 1

    def add_candidate(self, candidate: str, name: str, where: str) -> None:
        if not candidate:
            raise BadInput(f"{where}: a candidate has no id")
        if candidate in self.places:
            raise BadInput(f"{where}: the candidate {quoted(candidate)} is listed twice")
        if len(self.places) >= MAX_CANDIDATES:
            raise BadInput(f"{where}: there are more candidates than the limit of {MAX_CANDIDATES:,}")
        self.places[candidate] = len(self.places)
        self.names.append(name or candidate)

    def add_ballot(self, places: Iterable[int], weight: int | Fraction = 1) -> None:
        if weight.denominator != 1:
            self.scale = lcm(self.scale, weight.denominator)
            if self.scale > MAX_TOTAL:
                raise BadInput(f"{self.source}: the weights' common denominator exceeds the limit of 10^40")
        if weight:
            ballot = tuple(sorted(set(places)))
            self.weights[ballot] = self.weights.get(ballot, 0) + weight

    def election(self, k: int | None = None, k_origin: str = Election.k_origin) -> Election:
        if not self.places or not self.weights:
            raise BadInput(f"{self.source}: there are no {'voters' if self.places else 'candidates'}")
        ballots = tuple(sorted(self.weights))
        scale = lcm(*{weight.denominator for weight in self.weights.values()})
        counts = tuple([int(weight * scale) for weight in map(self.weights.__getitem__, ballots)])
        if sum(counts) > MAX_TOTAL:
            raise BadInput(f"{self.source}: the total weight, in its common unit, exceeds the limit of 10^40")
        candidates = tuple(self.places), tuple(self.names), (1,) * len(self.places)
        return Election(*candidates, ballots, counts, scale, self.source, k, k_origin, tuple(self.notes))
