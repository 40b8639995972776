"""The candidate-weighted PAV score Σ H(φ_v), with H(z) = ψ(z+1) + γ, and the discrete Nash core."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import combinations_with_replacement
from math import comb
from typing import Any

from flint import arb, ctx, fmpq

from nashcore_cli.elections.exact.claim import utilities
from nashcore_cli.elections.exact.weights import common_denominator
from nashcore_cli.elections.inputs.naming import identify
from nashcore_cli.elections.inputs.parsing.numbers import Quantity, rational
from nashcore_cli.elections.inputs.profiles import ElectionLike, as_election
from nashcore_cli.elections.model import Election, quoted
from nashcore_cli.errors import BadInput, NoVerdict

MAX_WORK = 2_000_000  # multisets of size k, times (distinct ballots + candidates + k)
BITS = 256


def _scaled_weights(election: Election, weights: Mapping[Any, Quantity] | None) -> tuple[list[int], int]:
    values = [Fraction(1)] * len(election.candidates)
    weights = weights or {}
    for candidate, weight in zip(identify(election, weights, "weights"), weights.values()):
        place = election.places[candidate]
        values[place] = rational(weight, f"the weight of {quoted(candidate)}", "weights")
        if not 0 < values[place] <= 1:
            raise BadInput(f"weights: the weight of {quoted(candidate)} is outside (0, 1]")
    scale = common_denominator(values)
    return [int(value * scale) for value in values], scale


def _levels(election: Election, weights: list[int], seats: Iterable[int]) -> Counter[int]:
    """How many voters have each φ, scaled like the weights."""
    found: Counter[int] = Counter()
    for level, count in zip(
        utilities(election, tuple(w * x for w, x in zip(weights, seats))), election.counts
    ):
        found[level] += count
    return found


@lru_cache(maxsize=1 << 16)
def _harmonic(level: int, scale: int) -> arb:
    return arb(fmpq(level + scale, scale)).digamma() + arb.const_euler() if level else arb(0)


def _score(levels: Counter[int], scale: int) -> arb:
    """An interval that holds Σ count·H(level/scale)."""
    with ctx.workprec(BITS):
        return sum((_harmonic(level, scale) * count for level, count in levels.items() if count), arb(0))


def _positive(levels: Counter[int], scale: int) -> bool:
    """Say whether Σ count·H(level/scale) is positive. If intervals cannot tell, the rule H(z+1) = H(z) +
    1/(z+1) splits off a rational part, which is compared exactly.
    """
    value = _score(levels, scale)
    if value > 0 or value < 0:
        return bool(value > 0)
    rest: Counter[int] = Counter()
    steps = Fraction(0)
    for level, count in levels.items():
        rest[level % scale] += count
        steps += sum(Fraction(count * scale, step) for step in range(level % scale + scale, level + 1, scale))
    if any(count for level, count in rest.items() if level):
        raise NoVerdict(f"two scores agree to about {BITS} bits, but are not shown to be equal")
    return steps > 0


def pav_score(
    election: ElectionLike, committee: Iterable[object], weights: Mapping[Any, Quantity] | None = None
) -> float:
    """Return the committee's score under proportional approval voting (PAV), with weighted candidates.

    A weight that is not given is 1. Without weights, this is the plain PAV score.
    """
    election = as_election(election)
    scaled, scale = _scaled_weights(election, weights)
    seats = election.seats(identify(election, committee))
    return float(_score(_levels(election, scaled, seats), scale)) / election.scale


def in_discrete_nash_core(
    election: ElectionLike,
    committee: Iterable[object],
    weights: Mapping[Any, Quantity] | None = None,
    k: int | None = None,
) -> bool:
    """Say whether a committee with these weights is in the paper's discrete Nash core.

    That means that only full winners have a weight below 1, and that no multiset of k candidates has a higher
    `pav_score`.

    Every multiset is tried, with exact ties and rigorous intervals, so the election must be small.
    """
    election = as_election(election)
    seats = election.seats(identify(election, committee))
    scaled, scale = _scaled_weights(election, weights)
    k, candidates = election.size(sum(seats) if k is None and election.k is None else k), range(len(seats))
    if comb(len(seats) + k - 1, k) * (len(election.ballots) + len(seats) + k) > MAX_WORK:
        raise BadInput(f"{election.source}: too large to try every multiset of {k} candidates")
    if sum(seats) > k or any(w < scale and x < h for w, x, h in zip(scaled, seats, election.capacities)):
        return False
    own = _levels(election, scaled, seats)
    for rival in combinations_with_replacement(candidates, k):
        difference = _levels(election, scaled, map(Counter(rival).__getitem__, candidates))
        difference.subtract(own)
        if _positive(difference, scale):
            return False
    return True
