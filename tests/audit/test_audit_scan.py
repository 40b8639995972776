"""The second floor scan against the definitions."""

from collections import Counter
from itertools import product
from random import Random

import brute
import numba
import numpy as np
import pytest
from audit_support import random_admissible
from known import KNOWN_REGIONS
from ortools.linear_solver import pywraplp

from nashcore_cli.audit import cover
from nashcore_cli.audit.boxes import split_boxes
from nashcore_cli.audit.complement import complements, unmatched
from nashcore_cli.audit.lemmas import Region
from nashcore_cli.audit.packed import BITS
from nashcore_cli.audit.records import make_records
from nashcore_cli.audit.scan import MAX_FOUND, scan
from nashcore_cli.jit import scratch

KNOWN = [(rows, brute.masks(columns)) for rows, columns, *_ in KNOWN_REGIONS]
SHAPES = [(6, 5), (7, 6), (7, 7), (8, 7), (8, 8), (9, 7), (9, 9)]


def listed(found):
    return sorted(np.column_stack(found[:4]).tolist())


def scanned(supports, rows, raw=False):
    found = scan(np.array([supports]), rows, raw)
    regions = dict(
        zip(zip(found.budget.tolist(), map(tuple, found.floor.tolist())), found.unresolved.tolist())
    )
    assert len(regions) == len(found.budget) and listed(split_boxes(np.array([supports]), rows)) == listed(
        found
    )
    return regions


def records(supports, rows):
    found = scan(np.array([supports]), rows)
    return make_records(np.array([supports])[found.matrix], found.budget, found.floor, found.unresolved)


def covered(supports, rows, budget, floor):
    solver = pywraplp.Solver.CreateSolver("GLOP")
    point = [solver.NumVar(0, 1, "") for _ in supports]
    solver.Add(sum(point) == budget)
    for load, level in zip(brute.utilities(supports, rows, point), floor):
        solver.Add(load + 0 * point[0] >= level)
    return solver.Solve() == pywraplp.Solver.OPTIMAL


def plain_counts(supports, rows):
    counts, groups = Counter(), np.array(list(product((0, 1), repeat=rows)))
    box = np.array(list(product(*(range(max(1, sum(row))) for row in brute.grid(supports, rows)))))
    for budget in range(2, len(supports) - 1):
        reached = np.array(list(brute.committee_utilities(supports, rows, budget).values()))
        beyond = set(map(tuple, box[~(reached[:, None] >= box).all(axis=2).any(axis=0)].tolist()))
        raw = [h for h in beyond if not any((*h[:i], h[i] - 1, *h[i + 1 :]) in beyond for i in range(rows))]
        tops = (reached @ groups.T).max(axis=0)
        passed = [h for h in raw if (groups @ h <= tops).all()]
        survivors = [h for h in passed if covered(supports, rows, budget, h)]
        cone = box[(box >= np.array(survivors).reshape(-1, 1, rows)).all(axis=2).any(axis=0)].tolist()
        counts.update(raw_targets=len(raw), after_subsets=len(passed), after_cover=len(survivors))
        classified = sum((groups @ h <= tops).all() and covered(supports, rows, budget, h) for h in cone)
        counts.update(upper_cone=len(cone), classified=classified)
    return counts


@pytest.mark.parametrize(("rows", "supports"), KNOWN)
def test_matrices_with_regions_have_those_of_the_plain_scan(rows, supports):
    plain = brute.regions(supports, rows)
    assert plain and scanned(supports, rows) == scanned(supports, rows, raw=True) == plain


def test_nine_by_nine_matrices_with_regions_have_those_of_the_plain_scan():
    """These have more than 64 committees, two blocks of subsets, and the largest minors."""
    random, compared = Random(9), 0
    while compared < 3:
        supports = random_admissible(random, 9, 9)
        if (found := scanned(supports, 9)) and sum(map(int.bit_count, supports)) <= 40:
            assert found == brute.regions(supports, 9)
            compared += 1


@pytest.mark.parametrize(("rows", "columns"), SHAPES)
def test_every_filter_leaves_what_its_definition_says(rows, columns):
    random = Random(rows + columns)
    samples = [random_admissible(random, rows, columns) for _ in range(8)]
    for supports in sorted(samples, key=lambda found: sum(map(int.bit_count, found)))[: 10 - rows]:
        plain = plain_counts(supports, rows)
        assert scan(np.array([supports]), rows, raw=True).counts == dict(plain)
        assert scan(np.array([supports]), rows).counts.items() <= plain.items()


@pytest.mark.parametrize(("rows", "columns"), [(5, 4), (8, 4), (9, 5), (9, 8), *SHAPES])
def test_splitting_boxes_finds_the_regions_of_the_papers_route(rows, columns):
    random = Random(rows * columns)
    matrices = np.array([random_admissible(random, rows, columns) for _ in range(300)])
    assert listed(split_boxes(matrices, rows)) == listed(scan(matrices, rows))


def test_verdicts_are_those_of_unbounded_integers():
    random, verdicts = Random(3), Counter()
    for _ in range(150):
        for record in records(random_admissible(random, 9, random.randint(7, 9)), 9).tolist():
            assert (Region(record, 9).all_surplus() is not None) == record[-1]
            verdicts[record[-1]] += 1
    assert verdicts[0] and verdicts[1]


def test_a_scan_goes_on_when_its_output_is_full():
    rows, supports = max(KNOWN, key=lambda known: len(scanned(known[1], known[0])))
    each = len(scanned(supports, rows))
    copies = MAX_FOUND // 2 // each + 10
    for route in (scan, split_boxes):
        assert np.bincount(route(np.array([supports] * copies), rows).matrix).tolist() == [each] * copies


@pytest.mark.parametrize("rows", [7, 8])
def test_cuts_that_are_stale_or_made_up_change_no_region(rows, monkeypatch):
    """Each matrix alone starts without cuts. In a list it meets those of others, and here random ones too."""
    random = Random(rows)
    known = [supports for height, supports in KNOWN if height == rows == len(supports)]
    matrices = np.array(
        [supports for _ in range(50) for supports in (random_admissible(random, rows, rows), *known)]
    )
    alone = [listed(split_boxes(matrix[None], rows)) for matrix in matrices]

    def planted(layout):
        space = scratch(layout)
        if layout == cover.COVER:
            weights = np.random.default_rng(rows).integers(256, size=space["duals"].shape)
            space["duals"], space["tops"][0, 1:] = weights >> np.arange(32) % 8, -1
        return space

    monkeypatch.setattr("nashcore_cli.audit.boxes.scratch", planted)
    assert any(alone)
    assert sorted(listed(split_boxes(matrices, rows))) == sorted(
        [index, *region[1:]] for index, regions in enumerate(alone) for region in regions
    )


@numba.njit
def refuted_with_costs(work, supports, rows, budget, floor, costs):
    state = work[0]
    cover.start_cover(state, supports, rows)
    for edge in range(len(supports)):
        state.tight[edge], state.table[edge, cover.COST] = edge, costs[edge]
    cover._keep_dual(state, supports, rows)
    return cover.refuted(state, rows, budget, floor)


def test_no_dual_however_wrong_rejects_a_floor_that_can_be_covered():
    random, work = np.random.default_rng(4), scratch(cover.COVER)
    supports = np.array(brute.masks("127 128 134 234 356 456 578 678"))
    ones = sum(1 << BITS * row for row in range(8))
    duals = [random.integers(-size, size, 8) for size in (3, 300, 32767) for _ in range(300)]
    assert not any(refuted_with_costs(work, supports, 8, 3, ones, costs) for costs in duals)
    assert refuted_with_costs(work, supports, 8, 2, ones, np.ones(8, int))


@pytest.mark.parametrize(("rows", "supports"), KNOWN)
def test_the_complement_has_the_images_of_the_regions(rows, supports):
    own, other = (
        records(supports, rows),
        records([support ^ (1 << rows) - 1 for support in supports[::-1]], rows),
    )
    images = complements(own, rows)[:, len(supports) :]
    assert sorted(images.tolist()) == sorted(other[:, len(supports) :].tolist())
    assert not unmatched(np.vstack([own, other]), rows)
    if rows > 6:  # the one region of the six-row matrix is its own complement
        assert unmatched(np.vstack([own, other[1:]]), rows)
