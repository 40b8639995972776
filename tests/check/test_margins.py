"""The parts of conditions 5 and 6, each against its statement in docs/reference/format.md."""

import random
from fractions import Fraction
from itertools import combinations

import brute
import pytest
from flint import fmpq, fmpq_mat
from samples import FANO, FIXED, G_FAILS, P_FAILS, TIGHT, WITH_MULTIPLIER, check, record

from nashcore_cli.check import certificate, margins
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.prices import bits
from nashcore_cli.errors import FalseClaim


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        ([(4, False)], 1),
        ([(5, True)], 1),
        ([(5, False)], 0),
        ([(6, True)], -1),
        ([(6, False), (5, False), (6, False)], 0),
        ([(5, False), (4, False)], 1),
    ],
)
def test_sign_of_an_allowance_of_five(bounds, expected):
    assert margins.sign(5, iter(bounds)) == expected


@pytest.mark.parametrize(
    ("allowances", "expected"),
    [((1, 1), True), ((0, 1), True), ((1, 0), True), ((0, 0), False), ((-1, 1), False), ((1, -1), False)],
)
def test_positive_needs_no_vertex_below_zero_and_one_above(allowances, expected):
    """Voter 0 has the price 0 and all gains are 0, so both free bounds are 0, and neither is strict."""
    rays = [(0, 1, 1), (0, 1, 0), (0, 2, 1)]
    for on_ray in (-1, 1):
        table = dict(zip(rays, (allowances[0], on_ray, allowances[1])))
        assert margins.positive(rays, table.get, (0,), (0, 0), []) == expected


def test_the_bounds_at_a_vertex():
    stored = [margins.Multiplier((1, 0, 3), 2, 5, False), margins.Multiplier((9, 9, 9), 1, -1, False)]
    found = list(margins.bounds((2, 3, 4, 7), (0, 1), (-1, 2, 1), stored))
    assert found == [(8, False), (5, True), (3 + fmpq(35, 2), True), (-7, False)]
    assert list(margins.bounds((2, 3, 40, 7), (2,), (-1, 2, 1), stored))[2] == (47, True)


def test_the_allowances():
    assert margins.singleton_allowance(3, 2, (0, 2))((2, 3, 4, 7)) == fmpq(2 * (5 + 3), 3)
    assert margins.coalition_allowance((1, 2), (-1, 2, 1))((2, 3, 4, 7)) == 3 * 3 + 4 * 2


@pytest.mark.parametrize(("entries", "uneven"), [((1,) * 6, False), ((1, 0, 0, 0, 0, 0), True)])
def test_a_bound_without_excess_is_strict_only_if_the_loads_differ(entries, uneven):
    mu = margins.multiplier(Matrix(TIGHT.supports, 6), 2, TIGHT.floor, entries, 1)
    assert margins.bound([1, 0, 0, 0, 0, 0], mu, 1)[1] == uneven


@pytest.mark.parametrize("place", [0, 1, 2])
def test_any_one_stored_multiplier_may_show_tightness(place):
    entries = [0] * 18
    entries[6 * place : 6 * place + 6] = [1] * 6
    check(TIGHT._replace(multipliers=tuple(entries), multiplier_denominators=(1, 1, 1)))


@pytest.mark.parametrize("voter", range(6))
def test_tightness_is_shown_for_the_voter_named(voter):
    """μ = (1, 1, 1, 1, 1, 1)/2 bounds each δ_i by a half, and no better."""
    matrix = Matrix(TIGHT.supports, 6)
    margins.check_tight(6, voter, [margins.multiplier(matrix, 2, TIGHT.floor, (1,) * 6, 1)])
    with pytest.raises(FalseClaim):
        margins.check_tight(6, voter, [margins.multiplier(matrix, 2, TIGHT.floor, (1,) * 6, 2)])
    only_here = margins.Multiplier(bits(1 << voter, 6), 1, 0, False)
    margins.check_tight(6, voter, [only_here])


def test_the_most_multipliers_allowed():
    check(TIGHT._replace(multipliers=(1,) * 6 * 256, multiplier_denominators=(1,) * 256))


def test_the_largest_denominator_allowed():
    check(TIGHT._replace(witness=(2**30 - 1,) * 4, witness_denominator=2**31 - 2))
    with pytest.raises(FalseClaim, match="out of range"):
        check(TIGHT._replace(witness=(2**30,) * 4, witness_denominator=2**31))


def cut_vertices(supports, rows, limits):
    """The vertices of {α ≥ limits : Aᵀα = 1}, by trying every basis."""
    found, grid = set(), brute.grid(supports, rows)
    rest = [1 - sum(limits[i] * grid[i][j] for i in range(rows)) for j in range(len(supports))]
    for basis in combinations(range(rows), len(supports)):
        square = fmpq_mat([grid[voter] for voter in basis]).transpose()
        if square.det() != 0:
            extra = dict(zip(basis, square.solve(fmpq_mat([[value] for value in rest])).entries()))
            if min(extra.values()) >= 0:
                found.add(tuple(limits[i] + extra.get(i, 0) for i in range(rows)))
    return found


SHAPES = [
    ("124 2345 1357 1358 23678 45678", 8),
    ("235 3456 2467 2468 3478 5678", 8),
    ("123 145 167 246 346 2357", 7),
    ("123 145 246 356", 6),
]


@pytest.mark.parametrize(("supports", "rows"), SHAPES)
def test_saturated_domains(supports, rows):
    supports, choose, seen = brute.masks(supports), random.Random(1), set()
    rays, grid = Matrix(supports, rows).rays, brute.grid(supports, rows)
    for _ in range(120):
        members = tuple(choose.sample(range(rows), choose.randint(2, 5)))
        gains = tuple(choose.choice([-1, -1, 0]) for _ in range(rows))
        limits = [margins.threshold(rows, 2, len(members), -gains[j]) * (j in members) for j in range(rows)]
        corners = cut_vertices(supports, rows, limits)
        is_open = corners and all(
            any(v[j] > limits[j] for v in corners) or not any(grid[j]) for j in range(rows)
        )
        domain = margins.saturated_domain(rays, 2, members, gains)
        assert {tuple(fmpq(a, ray[-1]) for a in ray[:rows]) for ray in domain if ray[-1]} == (
            corners if is_open else set()
        )
        seen.add(bool(is_open))
    assert seen == {False, True}


@pytest.mark.parametrize(("supports", "rows"), SHAPES[:3])
def test_every_coalition_that_the_free_bounds_leave_open_is_doubtful(supports, rows):
    rays, choose, total = Matrix(brute.masks(supports), rows).rays, random.Random(2), 0
    for voter in [*range(rows)] * 3:
        gains = tuple(-1 if j == voter else choose.choice([0, 0, 0, 1]) for j in range(rows))
        doubtful = [frozenset(members) for members in margins.doubtful_coalitions(rays, voter, gains, [])]
        left_open = {
            frozenset(members)
            for size in range(2, rows + 1)
            for members in combinations(range(rows), size)
            if voter in members
            and not margins.positive(rays, margins.coalition_allowance(members, gains), members, gains, [])
        }
        assert set(doubtful) == left_open and len(doubtful) == len(left_open)
        total += len(doubtful)
    assert total


def test_each_committee_of_an_adaptive_record_must_pass():
    good = record(
        "12 134 135 2456 2457 2458 3678", 4, "22122111", *P_FAILS[3:5], "fixed", (7,), (27,), (), ()
    )
    check(good)
    for order in (1, -1):
        with pytest.raises(FalseClaim, match="margin P of coalition 1"):
            check(good._replace(kind="adaptive", voters=(7, 0)[::order], committees=(27, 58)[::order]))


def test_the_failing_coalition_is_named():
    with pytest.raises(FalseClaim, match=r"coalition 1[2-8]+ is"):
        check(P_FAILS)


def test_a_stored_multiplier_is_not_remembered_for_other_records():
    check(WITH_MULTIPLIER)
    with pytest.raises(FalseClaim):
        check(WITH_MULTIPLIER._replace(multipliers=(), multiplier_denominators=()))


class TestMemo:
    @pytest.fixture
    def calls(self, monkeypatch):
        calls = []
        monkeypatch.setattr(certificate, "_passed", set())
        monkeypatch.setattr(certificate, "check_margins", lambda *arguments: calls.append(arguments))
        return calls

    def test_only_a_renaming_of_voters_is_skipped(self, calls):
        cases = [
            ([(1, 2, 3, 9), (3, 2, 1, 8)], 2, 0, (-1, 0, 1)),
            ([(1, 2, 3, 7), (3, 2, 1, 8)], 2, 0, (-1, 0, 1)),
            ([(1, 2, 3, 9), (3, 2, 1, 7)], 2, 0, (-1, 0, 1)),
            ([(1, 2, 3, 9), (3, 1, 2, 8)], 2, 0, (-1, 0, 1)),
            ([(1, 2, 3, 9), (3, 2, 1, 8)], 3, 0, (-1, 0, 1)),
            ([(1, 2, 3, 9), (3, 2, 1, 8)], 2, 0, (-1, 1, 0)),
            ([(3, 2, 1, 9), (1, 2, 3, 8)], 2, 2, (1, 0, -1)),  # the first, renamed
        ]
        for case in cases:
            certificate.check_margins_once(*case)
        assert len(calls) == len(cases) - 1

    def test_it_serves_fixed_records_and_stays_small(self, calls, monkeypatch):
        monkeypatch.setattr(certificate, "MEMO_SIZE", 2)
        for one in (FIXED, G_FAILS, FIXED, P_FAILS):
            check(one)
        assert (len(calls), len(certificate._passed)) == (3, 1)

    def test_a_failure_is_not_remembered(self):
        for _ in range(2):
            with pytest.raises(FalseClaim):
                check(G_FAILS)


@pytest.mark.parametrize("voter", range(7))
def test_a_witness_without_surplus_at_any_usable_voter(voter):
    witness = tuple(4 - (support >> voter & 1) for support in FANO.supports)
    assert brute.utilities(FANO.supports, 7, [Fraction(w, 12) for w in witness])[voter] == 1
    with pytest.raises(FalseClaim, match=f"no surplus at voter {voter + 1}"):
        check(FANO._replace(witness=witness, witness_denominator=12))
