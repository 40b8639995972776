"""Admissibility, groups, classes and double counting, each against a plain twin."""

from itertools import combinations, permutations
from math import factorial
from random import Random

import brute
import numpy as np
import pynauty
import pytest
from audit_support import Inline, random_admissible, shuffled
from helpers import relabel

from nashcore_cli.audit import repeats
from nashcore_cli.audit.classes import canonical_forms, fingerprints
from nashcore_cli.audit.groups import group_orders
from nashcore_cli.audit.identity import check_identity
from nashcore_cli.audit.parents import own_levels
from nashcore_cli.audit.prices import examine
from nashcore_cli.audit.survey import survey
from nashcore_cli.errors import FalseClaim
from nashcore_cli.jobs.progress import SILENT


@pytest.mark.parametrize("rows", range(4, 10))
def test_admissibility_is_that_of_the_price_vertices(rows):
    random, verdicts = Random(rows), set()
    for _ in range(150):
        sizes = [random.choice([rows // 2, rows // 2 + 1]) for _ in range(random.randint(1, rows))]
        supports = [sum(1 << row for row in random.sample(range(rows), size)) for size in sizes]
        verdict = brute.admissible(supports, rows)
        assert examine(np.array([supports]), rows, False)[0].tolist() == [verdict], supports
        verdicts.add(verdict)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    "supports",
    [(0, 1, 2, 4), (1, 1, 2, 4), (1, 3, 4, 8), brute.masks("12 34 13 24"), brute.masks("12 13 14 234 5 25")],
    ids=["empty column", "equal columns", "nested", "dependent", "more columns than rows"],
)
def test_degenerate_matrices_are_not_admissible(supports):
    assert not examine(np.array([supports]), 5, False)[0][0]


@pytest.mark.parametrize(("rows", "columns"), [(5, 2), (6, 4), (7, 5), (7, 6), (8, 7), (9, 6), (9, 8)])
def test_a_new_column_is_valid_when_the_longer_matrix_is_admissible(rows, columns):
    random = Random(rows * columns)
    for _ in range(3):
        supports = random_admissible(random, rows, columns)
        plain = [brute.admissible((*supports, new), rows) for new in range(1 << rows)]
        assert examine(np.array([supports]), rows, True)[1][0].tolist() == plain


@pytest.mark.parametrize(("rows", "columns"), [(5, 4), (6, 4), (7, 6), (8, 7), (9, 8)])
def test_equations_that_are_kept_from_the_last_matrix_change_no_verdict(rows, columns):
    """Each matrix differs from the one before it in one column, so good and bad ones begin alike."""
    random, matrices = Random(rows), []
    for _ in range(20):
        matrices.append(list(random_admissible(random, rows, columns)))
        for _ in range(10):
            matrices.append(matrices[-random.randint(1, min(3, len(matrices)))].copy())
            matrices[-1][random.randrange(columns)] = random.choice(
                [random.randrange(1 << rows), *matrices[-1]]
            )
    admissible, extensions = examine(np.array(matrices), rows, True)
    assert admissible.tolist() == [brute.admissible(supports, rows) for supports in matrices]
    for supports, valid in zip(np.array(matrices)[admissible], extensions[admissible]):
        longer = np.array([[new, *supports] for new in range(1 << rows)])
        assert examine(longer, rows, False)[0].tolist() == valid.tolist()


@pytest.mark.parametrize("columns", range(1, 6))
def test_group_orders_count_the_relabellings_that_keep_the_columns(columns):
    matrices = sorted(brute.matrices(5, columns))
    plain = [
        sum({relabel(s, order) for s in supports} == set(supports) for order in permutations(range(5)))
        for supports in matrices
    ]
    assert group_orders(np.array(matrices), 5).tolist() == plain


@pytest.mark.parametrize("rows", [8, 9])
def test_group_orders_are_those_of_nauty(rows):
    random = Random(rows)
    pairs = [a | b for a, b in combinations([1 << row for row in range(rows)], 2)]
    samples = [random.sample(pairs, random.randint(1, rows)) for _ in range(300)]
    for supports in [*samples, [1 << row for row in range(rows)]]:
        edges = {rows + j: [i for i in range(rows) if s >> i & 1] for j, s in enumerate(supports)}
        graph = pynauty.Graph(rows + len(supports), False, edges, [set(range(rows))])
        _, mantissa, exponent, _, _ = pynauty.autgrp(graph)
        assert group_orders(np.array([supports]), rows)[0] == round(mantissa * 10**exponent)


def test_forms_and_fingerprints_are_equal_exactly_for_isomorphic_matrices():
    random, classes = Random(1), sorted(brute.matrices(5, 5))  # square, so transposes are among them
    matrices = np.array([shuffled(random, supports, 5) for supports in classes for _ in range(4)])
    forms, old_rows = canonical_forms(matrices, 5)
    for labels in (fingerprints(matrices, 5).tolist(), list(map(tuple, forms.tolist()))):
        assert len(set(labels)) == len(classes)
        assert labels == [label for label in labels[::4] for _ in range(4)]
    for supports, form, old in zip(matrices.tolist(), forms.tolist(), old_rows.tolist()):
        assert sorted(relabel(support, old) for support in form) == sorted(supports)


def test_labelled_counts_are_the_numbers_of_admissible_sets():
    levels = own_levels(4, 4, Inline(), SILENT)
    for columns in range(1, 5):
        plain = sum(brute.admissible(supports, 4) for supports in combinations(range(16), columns))
        assert (levels[columns].labelled, levels[columns].matrices) == (
            plain,
            len(brute.matrices(4, columns)),
        )


@pytest.mark.parametrize("columns", range(1, 6))
def test_the_identity_fails_without_any_one_matrix_and_with_any_one_twice(columns):
    levels, matrices = own_levels(5, 5, Inline(), SILENT), np.array(sorted(brute.matrices(5, columns)))
    check_identity(levels | {columns: survey(matrices, 5, True, "")}, "")
    for k in range(len(matrices)):
        for changed, fault in (
            (np.delete(matrices, k, 0), "missing"),
            (np.vstack([matrices, matrices[k]]), "many"),
        ):
            with pytest.raises(FalseClaim, match=f"{columns} columns: .*{fault}"):
                check_identity(levels | {columns: survey(changed, 5, True, "")}, "")
    assert levels[0].labelled * factorial(5) == group_orders(np.zeros((1, 0), int), 5)[0]


@pytest.mark.parametrize("in_memory", [7, 1000])
def test_shared_fingerprints_are_found_in_any_number_of_passes(monkeypatch, in_memory):
    monkeypatch.setattr(repeats, "IN_MEMORY", in_memory)
    random = Random(2)
    values = [0, (1 << 64) - 1, 1 << 63, *(random.getrandbits(64) for _ in range(80))]
    lists = [values[:40], values[40:] + values[:5], [], values[50:51] * 2]
    shards = [np.array(sorted(found), np.uint64) for found in lists]
    shared = repeats.shared_fingerprints(shards.__getitem__, range(4), sum(map(len, lists)))
    assert list(shared) == sorted([*values[:5], values[50]])
