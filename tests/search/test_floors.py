import random
from functools import cache

import brute
import numpy as np
import pytest
from known import KNOWN_REGIONS

from nashcore_cli.check.matrix import Matrix
from nashcore_cli.check.region import check_witness
from nashcore_cli.search.augment import extend
from nashcore_cli.search.floors import find_regions, scan
from nashcore_cli.search.stages import region_at, trunk
from nashcore_cli.search.symmetry import with_complements


def listed(regions):
    return [region_at(regions, index) for index in range(len(regions.budget))]


def by_matrix(regions):
    found = {}
    for region in listed(regions):
        found.setdefault(region.supports, {})[region.kappa, region.floor] = region.unresolved
    return found


@cache
def some_matrices(rows, columns):
    choose, nodes = random.Random(rows * columns), trunk(rows, 4)
    for _ in range(4, columns):
        nodes = extend(nodes[choose.sample(range(len(nodes)), min(len(nodes), 1500))], rows)
    return with_complements(nodes, rows)


@pytest.mark.parametrize(("rows", "columns"), [(5, 4), (5, 5), (6, 4), (6, 5), (6, 6)])
def test_all_small_matrices_agree_with_brute_force(rows, columns):
    matrices = with_complements(trunk(rows, columns), rows)
    found = by_matrix(find_regions(matrices, rows))
    for supports in map(tuple, matrices.tolist()):
        assert found.get(supports, {}) == brute.regions(supports, rows), supports


@pytest.mark.parametrize(
    ("rows", "columns"), [(7, 6), (7, 7), (8, 6), (8, 7), (8, 8), (9, 6), (9, 8), (9, 9)]
)
def test_sampled_larger_matrices_agree_with_brute_force(rows, columns):
    matrices, choose = some_matrices(rows, columns), random.Random(1)
    found = by_matrix(find_regions(matrices, rows))
    count = 1 if columns == 9 else 3
    sample = choose.sample(sorted(found), count) + choose.sample([tuple(m) for m in matrices.tolist()], count)
    for supports in sample:
        assert found.get(supports, {}) == brute.regions(supports, rows), supports


@pytest.mark.parametrize(("rows", "supports"), [region[:2] for region in KNOWN_REGIONS])
def test_known_matrices_agree_with_brute_force(rows, supports):
    supports = brute.masks(supports)
    assert by_matrix(scan(np.array([supports]), rows)) == {supports: brute.regions(supports, rows)}


def test_the_symmetry_gives_what_a_scan_of_every_matrix_gives():
    matrices = some_matrices(8, 7)
    mirrored = find_regions(matrices, 8)
    assert by_matrix(mirrored) == by_matrix(scan(matrices, 8)) != {}
    for supports, budget, floor, witness, denominator, _ in listed(mirrored):
        check_witness(Matrix(supports, 8), budget, floor, witness, denominator)


def test_a_full_buffer_loses_nothing():
    matrices = some_matrices(7, 7)
    assert listed(scan(matrices, 7, capacity=1)) == listed(scan(matrices, 7)) != []
