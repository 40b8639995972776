"""The exact systems, and the checks of the six- and seven-row lemmas."""

import re
from fractions import Fraction
from operator import mul
from random import Random

import brute
import numpy as np
import pytest
from known import KNOWN_REGIONS
from ortools.linear_solver import pywraplp

from nashcore_cli.audit import lemmas, tables
from nashcore_cli.audit.exact import System
from nashcore_cli.audit.lemmas import Region, check_rounding
from nashcore_cli.errors import FalseClaim, NoVerdict


def record(columns, budget, floor):
    return [*brute.masks(columns), budget, *map(int, floor), 1]


SQUARE = record("1346 1256 1247 1357 2345 2367 4567", 2, "1111111")
EIGHT = [record(*known[1:4]) for known in KNOWN_REGIONS if known[0] == 8]


def test_systems_agree_with_a_general_solver():
    random, verdicts = Random(5), set()
    for _ in range(200):
        weak, strict = ([[random.randint(-3, 3) for _ in range(4)] for _ in range(3)] for _ in range(2))
        solver = pywraplp.Solver.CreateSolver("GLOP")
        point = [solver.NumVar(1, solver.infinity(), "") for _ in range(4)]
        for forms, least in ((weak, 0), (strict, 1)):
            for form in forms:
                solver.Add(sum(map(mul, form, point)) >= least)
        system = System.positive(4).requiring(weak)
        system = system and system.requiring(strict=strict)
        assert (system is not None) == (solver.Solve() == pywraplp.Solver.OPTIMAL)
        if system:
            assert min(system.point) > 0
            assert all(sum(map(mul, form, system.point)) >= 0 for form in weak)
            assert all(sum(map(mul, form, system.point)) > 0 for form in strict)
        verdicts.add(system is None)
    assert verdicts == {True, False}


def lemma_holds(found, rows, prices, point):
    """Alternative (a) or (b) at one pair, as the paper states them."""
    supports, budget, floor = found[: -rows - 2], found[-rows - 2], found[-rows - 1 : -1]
    surplus = [share - level for share, level in zip(brute.utilities(supports, rows, point), floor)]
    assert sum(point) == budget and all(0 < f < 1 for f in point) and all(0 <= d < 1 for d in surplus)
    assert min(prices) > 0 and all(sum(p for i, p in enumerate(prices) if s >> i & 1) == 1 for s in supports)
    return any(
        surplus[i] == 0
        or (
            prices[i] * surplus[i] < Fraction(budget, rows) * (1 - prices[i])
            and all(prices[i] * surplus[i] < prices[j] * (1 - surplus[j]) for j in range(rows) if j != i)
        )
        for i in brute.usable(brute.committee_utilities(supports, rows, budget).values(), floor)
    )


@pytest.mark.parametrize(
    "found",
    [
        record("45678 3678 1278 1256 2348 1356 2378 1347", 2, "11110111"),
        record("45678 2378 1368 2358 1357 1246 346", 2, "11101111"),  # its prices are a segment
    ],
)
def test_at_eight_rows_the_rounding_lemma_has_genuine_counterexamples(found):
    with pytest.raises(FalseClaim) as fault:
        check_rounding(found, 8)
    numbers = re.search("prices (.*) and the point (.*)", str(fault.value)).groups()
    assert not lemma_holds(found, 8, *([Fraction(x) for x in text.split()] for text in numbers))


def test_one_region_needs_the_index_to_depend_on_the_point():
    check_rounding(SQUARE, 7)
    region = Region(SQUARE, 7)
    (prices,) = region.price_vertices()
    for voter in region.usable:
        assert any(region.all_surplus().requiring([form]) for form in region.failures(voter, prices))


def test_price_vertices_and_usable_voters_are_the_plain_ones():
    for found in EIGHT:
        region, supports = Region(found, 8), found[:-10]
        reached = brute.committee_utilities(supports, 8, found[-10]).values()
        assert set(region.price_vertices()) == brute.price_vertices(supports, 8)
        assert region.usable == brute.usable(reached, found[-9:-1])


@pytest.mark.parametrize(
    ("gap", "verdict"),
    [
        ((0, 0), None),
        ((1, 1), None),
        ((0.3, 0.32), FalseClaim),
        ((0.5, 0.5), FalseClaim),
        (("1/3", "1/3"), NoVerdict),
    ],
)
def test_a_gap_inside_the_price_segment_is_not_passed(gap, verdict):
    """Two voters who both fail exactly for the prices in `gap`. The ends of the segment are not prices."""
    low, high = map(Fraction, gap)

    class Gapped:
        usable = (0, 1)

        def failures(self, voter, prices):
            return [[(high - prices[0] if voter else prices[0] - low).numerator]]

    arguments = Gapped(), System.positive(1), [(Fraction(0),), (Fraction(1),)], lemmas.MAX_HALVINGS, "it"
    if verdict is None:
        assert lemmas._check_prices(*arguments) is None
    else:
        with pytest.raises(verdict):
            lemmas._check_prices(*arguments)


def test_the_six_row_check_fails_on_a_seven_row_region(monkeypatch):
    monkeypatch.setattr(tables, "antichains", lambda rows: {7: np.array([SQUARE[:7]])})
    table = tables.tight_table(7)
    assert table.counts["counterexamples"] == len(table.exceptions) > 0


def test_antichains_are_the_full_rank_ones_of_each_class():
    plain = {()}
    for columns, found in tables.antichains(5).items():
        assert sorted(brute.canonical(s, 5) if columns else () for s in found.tolist()) == sorted(plain)
        plain = {
            brute.canonical((*parent, new), 5)
            for parent in plain
            for new in range(1, 32)
            if all(new & old not in (new, old) for old in parent)
            and np.linalg.matrix_rank(brute.grid((*parent, new), 5)) > columns
        }
