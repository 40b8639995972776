"""Evidence that a region has no fixed certificate: for each rounding, a pair (α, f) at which it fails.

A fixed certificate claims G > 0, and P > 0 for saturated coalitions, at every α of the open price domain
and every f of the open region. One pair where that is false refutes it, whatever multipliers it stores.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from nashcore_cli.check import margins
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import Vector
from nashcore_cli.explain.points import open_point
from nashcore_cli.explain.question import Committee, Point, Question
from nashcore_cli.explain.simplex import fraction, over_common_denominator
from nashcore_cli.explain.working import prices_of

PULLS = (4, 32, 1 << 10, 1 << 20)  # how strongly trial prices are drawn from the centre toward a vertex


class Counterexample(NamedTuple):
    voter: int
    committee: int
    members: Vector  # the voter alone for G, or a coalition for P
    prices: Point
    point: Point
    margin: Fraction


def _allowance(question: Question, committee: Committee, members: Vector, prices: Point) -> Fraction:
    if len(members) == 1:
        return Fraction(question.budget, question.rows) * (1 - prices[members[0]])
    return Fraction(sum(prices[j] * (committee.gains[j] + 1) for j in members))


def as_counterexample(
    question: Question, committee: Committee, members: Vector, prices: Point, point: Point
) -> Counterexample | None:
    """Accept a pair only if, by the paper's definitions, it is in both open sets and has a margin ≤ 0."""
    (voter,) = committee.short
    surplus = [share - level for share, level in zip(question.times(point), question.floor)]
    margin = _allowance(question, committee, members, prices) - sum(prices[j] * surplus[j] for j in members)
    priced = min(prices) > 0 and all(load == 1 for load in question.loads(prices))
    in_cube = min(point) > 0 and max(point) < 1 and sum(point) == question.budget
    in_region = min(surplus) >= 0 and max(surplus) < 1
    saturated = len(members) == 1 or all(
        prices[j]
        > fraction(margins.threshold(question.rows, question.budget, len(members), -committee.gains[j]))
        for j in members
    )
    if priced and in_cube and in_region and voter in members and saturated and margin <= 0:
        return Counterexample(voter, committee.columns, tuple(sorted(members)), prices, point, margin)
    return None


def _trial_prices(rays: list[Vector], rows: int) -> Iterator[Point]:
    """Points of an open domain: its centre, then ever nearer to each vertex.

    A margin that is negative somewhere is negative near a vertex. If it is never negative but 0 at some
    pair, then being affine in α it is 0 at the centre too.
    """
    centre = tuple(map(sum, zip(*rays)))
    yield prices_of(centre, rows)
    for pull in PULLS if len(rays) > 1 else ():
        for vertex in (ray for ray in rays if ray[-1]):
            yield prices_of(tuple(c + pull * v for c, v in zip(centre, vertex)), rows)


def _refute_margin(
    question: Question, committee: Committee, members: Vector, rays: list[Vector]
) -> Counterexample | None:
    for prices in _trial_prices(rays, question.rows):
        weights = [price * (j in members) for j, price in enumerate(prices)]
        least = _allowance(question, committee, members, prices)
        least += sum(c * level for c, level in zip(weights, question.floor))
        (*row, limit), _ = over_common_denominator([-load for load in (*question.loads(weights), least)])
        point = open_point(question, further=[(row, limit)])  # c·Af ≥ allowance + c·h
        if point and (found := as_counterexample(question, committee, members, prices, point)):
            return found
    return None


def refute_rounding(question: Question, matrix: Matrix, committee: Committee) -> Counterexample | None:
    """A pair at which this one committee fails: by G if there is one, or else by some P."""
    if found := _refute_margin(question, committee, committee.short, matrix.rays):
        return found
    for members in margins.doubtful_coalitions(matrix.rays, committee.short[0], committee.gains, []):
        domain = margins.saturated_domain(matrix.rays, question.budget, members, committee.gains)
        if domain and (found := _refute_margin(question, committee, members, domain)):
            return found
    return None


def refute_fixed(question: Question) -> list[Counterexample] | None:
    """A counterexample for each voter of B(h) and each of her committees; None if one is not found."""
    matrix, found = Matrix(question.supports, question.rows), []
    for committee in question.roundings():
        if (counterexample := refute_rounding(question, matrix, committee)) is None:
            return None
        found.append(counterexample)
    return found
