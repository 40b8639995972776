"""Runs that lack something, with their manifests repaired. No known count is needed to find the fault."""

from random import Random

import brute
import numpy as np
import pytest
from audit_support import audit, shuffled
from helpers import nashcore, read_records, rewrite_shard

from nashcore_cli.audit import shard
from nashcore_cli.audit.groups import group_orders
from nashcore_cli.errors import FalseClaim

SIX = range(4, 7)


def records(run, stage, rows, index=0):
    return read_records(run / stage / f"rows-{rows}", index, stage)


def rewrite(run, stage, rows, changed, index=0, repair=True):
    rewrite_shard(run / stage / f"rows-{rows}", index, changed, stage, repair)


def change_regions(run, rows, change, index=0):
    """In the regions and the certificates alike."""
    for stage in ("regions", "certificates"):
        rewrite(run, stage, rows, change(records(run, stage, rows, index)), index)


def without_regions(run, rows, columns, index=0):
    """The shard's matrices, and the places of those with these columns and no region."""
    taken = {record[0] for record in records(run, "regions", rows, index)}
    matrices = records(run, "matrices", rows, index)
    return matrices, [
        k for k, (found,) in enumerate(matrices) if len(found) == columns and found not in taken
    ]


def refused_by_the_command(run, rows):
    result = nashcore("audit", "--rows", rows, "--dir", run, "--jobs", 1, "--quiet")
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    return result.stderr


@pytest.mark.parametrize("columns", SIX)
def test_a_removed_matrix(run_copy, columns):
    matrices, places = without_regions(run_copy, 6, columns)
    del matrices[Random(columns).choice(places)]
    rewrite(run_copy, "matrices", 6, matrices)
    with pytest.raises(FalseClaim, match=f"{columns} columns: a matrix is missing"):
        audit(run_copy, 6)


def test_a_matrix_removed_with_its_regions(run_copy):
    gone = records(run_copy, "regions", 6)[-1][0]
    rewrite(
        run_copy, "matrices", 6, [found for found in records(run_copy, "matrices", 6) if found[0] != gone]
    )
    with pytest.raises(FalseClaim, match="missing from this shard's matrices"):
        audit(run_copy, 6)
    change_regions(run_copy, 6, lambda found: [record for record in found if record[0] != gone])
    assert "6 columns: a matrix is missing" in refused_by_the_command(run_copy, 6)


@pytest.mark.parametrize(("rows", "source"), [(6, 0), (7, 5)], ids=["same shard", "another shard"])
def test_a_matrix_swapped_for_a_copy_of_another(run_copy, rows, source):
    """Both have groups of one order and the most columns, so every count and the identity stay right."""
    matrices, places = without_regions(run_copy, rows, 6)
    others, choices = without_regions(run_copy, rows, 6, source)
    order = group_orders(np.array(matrices[places[-1]]), rows)[0]
    original = next(others[k][0] for k in choices if group_orders(np.array(others[k]), rows)[0] == order)
    copy = shuffled(Random(1), original, rows)
    assert copy != original != matrices[places[-1]][0]
    matrices[places[-1]] = (copy,)
    rewrite(run_copy, "matrices", rows, matrices)
    with pytest.raises(
        FalseClaim, match=f"shard-0000{source}.parquet: the matrix .* is isomorphic to .* shard 0"
    ):
        audit(run_copy, rows, SIX)
    if rows == 6:
        assert "is isomorphic to" in refused_by_the_command(run_copy, 6)


def test_a_fingerprint_shared_by_chance_is_no_fault(run_copy, monkeypatch):
    def all_alike(matrices, rows):
        return group_orders(matrices, rows), np.zeros(len(matrices), np.uint64)

    for module in ("classes", "survey"):
        monkeypatch.setattr(f"nashcore_cli.audit.{module}.orders_and_fingerprints", all_alike)
    assert audit(run_copy, 5).levels[5].matrices == len(brute.matrices(5, 5))


@pytest.mark.parametrize(
    ("supports", "reason"),
    [
        (brute.masks("12 34 13 24"), "the matrix 12 34 13 24 is not a full-rank"),
        (brute.masks("12 23 34 135"), None),
        ((0, 1, 2, 4), "the matrix ∅ 1 2 3 is not"),
        ((1, 2, 4, 32), "record 1: a column has a voter beyond 5"),
        ((1, 2, 4, 65535), "record 1: a column has a voter beyond 5"),
    ],
)
def test_a_matrix_that_should_not_be_there(run_copy, supports, reason):
    rewrite(run_copy, "matrices", 5, [(supports,), *records(run_copy, "matrices", 5)])
    with pytest.raises(FalseClaim, match=reason or "is isomorphic to"):
        audit(run_copy, 5)


def test_each_removed_region(run_copy):
    whole = {stage: records(run_copy, stage, 6) for stage in ("regions", "certificates")}
    for k in range(len(whole["regions"])):
        for stage, found in whole.items():
            rewrite(run_copy, stage, 6, found[:k] + found[k + 1 :])
        with pytest.raises(FalseClaim, match=r"it lacks the region .*, which the second scan has"):
            audit(run_copy, 6)
    assert "regions/rows-6/shard-00000.parquet: it lacks the region 6 | " in refused_by_the_command(
        run_copy, 6
    )


def test_a_region_removed_outside_the_sample_breaks_the_symmetry(run_copy):
    matrices = [found for (found,) in records(run_copy, "matrices", 7) if len(found) == 7]
    sampled = {matrices[k] for k in shard.sample(len(matrices), 7, 0, 0)}
    regions = records(run_copy, "regions", 7)
    gone = next(found[:3] for found in regions if len(found[0]) == 7 and found[0] not in sampled)
    change_regions(run_copy, 7, lambda found: [record for record in found if record[:3] != gone])
    with pytest.raises(FalseClaim, match="not closed under complements"):
        audit(run_copy, 7, range(7, 8), seed=0)


def test_regions_removed_with_their_complements_are_found_by_the_scan(run_copy):
    change_regions(run_copy, 7, lambda found: [record for record in found if len(record[0]) < 7])
    with pytest.raises(FalseClaim, match="which the second scan has"):
        audit(run_copy, 7, range(7, 8))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda first: first, "more often than the second scan"),
        (lambda first: (*first[:2], (0,) * 6, *first[3:]), "000000 . tight more often than the second scan"),
        (lambda first: (first[0], 255, *first[2:]), "255 .* more often than the second scan"),
        (lambda first: (*first[:2], (1,) * 5, *first[3:]), "record 1: the floor does not have 6 entries"),
    ],
)
def test_an_added_region(run_copy, change, reason):
    change_regions(run_copy, 6, lambda found: [change(found[0]), *found])
    with pytest.raises(FalseClaim, match=reason):
        audit(run_copy, 6)


def test_an_unresolved_region_that_is_listed_as_tight(run_copy):
    regions = records(run_copy, "regions", 7)
    rewrite(run_copy, "regions", 7, [(*record[:-1], False) for record in regions])
    with pytest.raises(FalseClaim, match="unresolved, which the second scan has"):
        audit(run_copy, 7)


@pytest.mark.parametrize(
    "change",
    [
        lambda found: found[1:],
        lambda found: [found[0], *found],
        lambda found: [found[1], *found[1:]],
        lambda found: [(*found[0][:5], "fixed", *found[0][6:]), *found[1:]],
    ],
    ids=["removed", "repeated", "swapped", "of another kind"],
)
def test_certificates_that_are_not_those_of_the_regions(run_copy, change):
    audit(run_copy, 6, range(4, 7), seed=None)  # saved progress must not hide it
    rewrite(run_copy, "certificates", 6, change(records(run_copy, "certificates", 6)))
    with pytest.raises(FalseClaim, match=r"certificates/rows-6/shard-00000.parquet: .* the shard of regions"):
        audit(run_copy, 6)


@pytest.mark.parametrize("stage", ["matrices", "regions", "certificates"])
def test_a_shard_that_its_manifest_does_not_describe(run_copy, stage):
    audit(run_copy, 6, range(6, 7))
    rewrite(run_copy, stage, 6, records(run_copy, stage, 6)[::-1], repair=False)
    with pytest.raises(FalseClaim, match=f"{stage}/rows-6/shard-00000.parquet: altered"):
        audit(run_copy, 6, range(6, 7))
