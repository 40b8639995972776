import random

import brute
import numpy as np
import pytest

from nashcore_cli.check.shard import isomorphism_class
from nashcore_cli.search import augment
from nashcore_cli.search.stages import enumerate_matrices, trunk
from nashcore_cli.search.symmetry import complements, leans, with_complements
from nashcore_cli.search.ties import settle_ties
from nashcore_cli.store.plan import Plan


@pytest.mark.parametrize(("rows", "most"), [(4, 4), (5, 5), (6, 6), (7, 3)])
def test_each_class_of_the_brute_force_comes_once(rows, most):
    for columns in range(2, most + 1):
        listed = with_complements(trunk(rows, columns), rows).tolist()
        assert sorted(brute.canonical(m, rows) for m in listed) == sorted(brute.matrices(rows, columns))


def test_shards_partition_the_matrices_whatever_the_splits():
    def listing(plan):
        return sorted(m for shard in range(plan.shards) for m in enumerate_matrices(plan, shard).records())

    columns = range(4, 8)
    assert listing(Plan(7, columns, ((3, 2), (5, 3), (6, 2)))) == listing(Plan(7, columns, ()))


def test_nauty_alone_picks_one_child_a_class():
    """With every largest column left tied, `settle_ties` is a whole canonical augmentation."""
    rows, level = 5, np.zeros((1, 0), np.uint16)
    for columns in range(1, rows + 1):
        children = [
            (*parent, new)
            for parent in level.tolist()
            for new in range(1, 1 << rows)
            if all(new.bit_count() >= old.bit_count() for old in parent)
            and brute.admissible((*parent, new), rows)
        ]
        ties = [sum(1 << j for j, s in enumerate(c) if s.bit_count() == c[-1].bit_count()) for c in children]
        level = np.array(children, np.uint16)
        level = level[settle_ties(level, np.array(ties), rows)]
        assert sorted(brute.canonical(m, rows) for m in level.tolist()) == sorted(
            brute.matrices(rows, columns)
        )


def test_nine_rows_go_down_to_nine_columns():
    choose, nodes = random.Random(9), trunk(9, 4)
    for _ in range(5):
        nodes = augment.extend(nodes[choose.sample(range(len(nodes)), 40)], 9)
    listed = [tuple(m) for m in with_complements(nodes, 9).tolist()]
    assert len({isomorphism_class(m, 9) for m in listed}) == len(listed) > 0
    assert all(len(m) == 9 and brute.admissible(m, 9) for m in listed)


def test_the_lean_changes_sign_with_the_complement():
    nodes = trunk(8, 5)
    assert (leans(complements(nodes, 8), 8) == -leans(nodes, 8)).all()
    assert set(np.sign(leans(nodes, 8)).tolist()) == {-1, 0, 1}
