"""The checker's routines against the definitions."""

import random
from fractions import Fraction
from itertools import combinations, product

import brute
import pytest
from helpers import CERTIFICATES, read_records
from samples import check

from nashcore_cli.check import margins, region
from nashcore_cli.check.certificate import Record
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.errors import FalseClaim


def vertices(rays, rows):
    return sorted(tuple(Fraction(entry, ray[-1]) for entry in ray[:rows]) for ray in rays if ray[-1])


def test_admissibility_and_price_vertices():
    choose, admitted = random.Random(1), 0
    for _ in range(600):
        rows = choose.randint(4, 9)
        sizes = [rows // 2, (rows + 1) // 2, choose.randint(1, rows - 1)]
        supports = tuple(
            sum(1 << voter for voter in choose.sample(range(rows), choose.choice(sizes)))
            for _ in range(choose.randint(4, rows))
        )
        if brute.admissible(supports, rows):
            assert vertices(Matrix(supports, rows).rays, rows) == sorted(brute.price_vertices(supports, rows))
            admitted += 1
        else:
            with pytest.raises(FalseClaim):
                Matrix(supports, rows)
    assert admitted > 50


def test_implementable_and_usable():
    supports = brute.masks("123 145 246 356 16")
    matrix = Matrix(supports, 6)
    for budget in (2, 3):
        reached = list(brute.committee_utilities(supports, 6, budget).values())
        for floor in product(range(budget + 1), repeat=6):
            assert region.implementable(matrix, budget, floor) == brute.implementable(reached, floor)
            assert [i for i in range(6) if region.usable(matrix, budget, floor, i)] == brute.usable(
                reached, floor
            )


@pytest.mark.parametrize("budget", range(5))
def test_the_table_of_committees(budget):
    committees = sorted(sum(1 << c for c in chosen) for chosen in combinations(range(4), budget))
    assert region.committees_reaching(4, budget) == [
        [
            sum(1 << k for k, z in enumerate(committees) if (z & pattern).bit_count() >= level)
            for level in range(budget + 1)
        ]
        for pattern in range(16)
    ]


def test_a_committee_passes_only_if_it_is_one_short_at_that_voter_and_nowhere_else():
    supports = brute.masks("123 145 246 356")
    matrix, reached = Matrix(supports, 6), brute.committee_utilities(supports, 6, 2)[0b0011]
    for floor, voter in product(product(range(3), repeat=6), range(6)):
        if [i for i in range(6) for _ in range(floor[i] - reached[i])] == [voter]:
            gains = region.check_committee(matrix, 2, floor, voter, 0b0011)
            assert gains == tuple(got - level for got, level in zip(reached, floor))
        else:
            with pytest.raises(FalseClaim, match="fall short"):
                region.check_committee(matrix, 2, floor, voter, 0b0011)


def test_only_usable_voters_need_a_surplus():
    matrix, floor = Matrix(brute.masks("123 145 246 356"), 7), (1, 1, 1, 1, 1, 1, 0)
    region.check_unresolved(matrix, 2, floor, [1, 1, 1, 1, 1, 1, 0])
    with pytest.raises(FalseClaim, match="voter 6"):
        region.check_unresolved(matrix, 2, floor, [1, 1, 1, 1, 1, 0, 1])


@pytest.mark.parametrize("rows", range(4, 10))
def test_the_threshold_is_the_infimum_over_all_committee_sizes(rows):
    for budget, size in product(range(2, rows - 1), range(2, rows + 1)):
        for deficit in range(-budget, 2):
            assert Fraction(str(margins.threshold(rows, budget, size, deficit))) == brute.threshold(
                rows, budget, size, deficit
            )


def sample_records(count, seed):
    records = [Record(*fields) for fields in read_records(CERTIFICATES / "rows-8", 2) if fields[5] != "tight"]
    choose = random.Random(seed)
    narrow = [record for record in records if len(record.supports) < 8]
    return choose.sample(records, count) + choose.sample(narrow, count)


def points_of(record, choose):
    """The witness, and points near the region's boundary in random directions from it."""
    rows, start = len(record.floor), [Fraction(w, record.witness_denominator) for w in record.witness]
    yield start
    for _ in range(6):
        direction = [choose.randint(-3, 3) for _ in start]
        direction[-1] -= sum(direction)
        pairs = [*zip(start, direction)] + [
            (u % 1, d)
            for u, d in zip(
                *(brute.utilities(record.supports, rows, vector) for vector in (start, direction))
            )
        ]
        step = min([((d > 0) - value) / d for value, d in pairs if d], default=0) * Fraction(999, 1000)
        yield [value + step * d for value, d in zip(start, direction)]


def test_the_bound_holds_for_any_multiplier():
    choose = random.Random(2)
    for record in sample_records(15, 2):
        matrix = Matrix(record.supports, 8)
        weights, scale = [choose.randint(0, 4) for _ in range(8)], choose.randint(1, 5)
        entries, denominator = tuple(choose.randint(-2, 5) for _ in range(8)), choose.randint(1, 5)
        mu = margins.multiplier(matrix, record.kappa, record.floor, entries, denominator)
        value, strict = margins.bound(weights, mu, scale)
        loads = [
            sum(Fraction(m, denominator) for i, m in enumerate(entries) if s >> i & 1)
            for s in record.supports
        ]
        excess = sum(max(0, Fraction(c, scale) - Fraction(m, denominator)) for c, m in zip(weights, entries))
        cost = sum(Fraction(m, denominator) * h for m, h in zip(entries, record.floor))
        assert Fraction(str(value)) == scale * (excess + sum(sorted(loads)[-record.kappa :]) - cost)
        assert strict == (excess > 0 or len(set(loads)) > 1)
        for point in points_of(record, choose):
            surplus = [u % 1 for u in brute.utilities(record.supports, 8, point)]
            assert sum(c * delta for c, delta in zip(weights, surplus)) <= Fraction(str(value))


def test_whatever_is_accepted_meets_the_papers_criterion_at_sampled_points():
    choose, verdicts = random.Random(3), []
    for record in sample_records(12, 3):
        corners = sorted(brute.price_vertices(record.supports, 8))
        for committee, reached in brute.committee_utilities(record.supports, 8, record.kappa).items():
            short = [i for i in range(8) for _ in range(record.floor[i] - reached[i])]
            if len(short) != 1:
                continue
            try:
                check(record._replace(kind="fixed", voters=tuple(short), committees=(committee,)))
            except FalseClaim:
                verdicts.append(False)
                continue
            verdicts.append(True)
            for point in points_of(record, choose):
                mix = [choose.choice([1, 1000]) for _ in corners]
                prices = [sum(m * v[i] for m, v in zip(mix, corners)) / sum(mix) or 1 for i in range(8)]
                assert brute.rounding_works(*record[:1], 8, *record[1:3], short[0], committee, prices, point)
    assert verdicts.count(True) > 20 < verdicts.count(False)
