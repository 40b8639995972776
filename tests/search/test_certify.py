import random

import brute
import numpy as np
import pytest
from helpers import CERTIFICATES, make_table, read_records, relabel
from known import KNOWN_REGIONS
from single import certify_one

from nashcore_cli.check.certificate import Record, check_record
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.search import stages
from nashcore_cli.search.easy import easy_certificates
from nashcore_cli.search.floors import Regions
from nashcore_cli.search.propose import Prover, Region, Rules


@pytest.mark.parametrize(("rows", "supports", "budget", "floor", "verdict"), KNOWN_REGIONS)
def test_known_regions_get_their_verdict_in_any_labelling(rows, supports, budget, floor, verdict):
    choose, supports, floor = random.Random(rows), brute.masks(supports), tuple(map(int, floor))
    for _ in range(4):
        record = certify_one(supports, budget, floor)
        assert record.kind == verdict
        check_record(Matrix(supports, rows), record)
        order = choose.sample(range(rows), rows)
        supports = tuple(relabel(support, order) for support in choose.sample(supports, len(supports)))
        floor = tuple(floor[order.index(voter)] for voter in range(rows))


def test_a_floor_without_a_region_has_no_certificate():
    with pytest.raises(LookupError):
        certify_one(brute.masks("123 145 246 356"), 2, (1, 1, 1, 1, 1, 0))


def stored_regions(rows, shard):
    records = map(Record._make, read_records(CERTIFICATES / f"rows-{rows}", shard))
    return [Region(*record[:5], record.kind != "tight") for record in records]


@pytest.mark.parametrize("columns", [7, 8])
def test_the_kernel_settles_what_plain_python_settles_without_a_solver(columns):
    pool = [
        region for region in stored_regions(8, 0) if len(region.supports) == columns and region.unresolved
    ]
    table = make_table("regions", 8, pool)
    found = easy_certificates(Regions(*(table.block(name, columns) for name in stages.REGION_FIELDS)))
    settled = found["committee"] != 0
    sample = [*np.flatnonzero(~settled), *random.Random(1).sample(range(len(pool)), 200)]
    assert not settled.all()
    for index in sample:
        assert settled[index] == (Prover(pool[index]).fixed(Rules(convention=True, solver=False)) is not None)


def test_the_solver_finds_tight_multipliers_too():
    tight = [region for region in stored_regions(7, 0) if not region.unresolved]
    assert {Prover(region).certificate().kind for region in tight} == {"tight"}


def test_a_region_without_certificate_is_reported_and_the_rest_are_kept(monkeypatch):
    regions = stored_regions(8, 1)
    whole, _ = stages.certify(make_table("regions", 8, regions))
    solve, calls = Prover.certificate, iter(range(10**6))
    monkeypatch.setattr(Prover, "certificate", lambda self: solve(self) if next(calls) % 2 else None)
    partial, failures = stages.certify(make_table("regions", 8, regions))
    assert failures
    assert all(line.startswith("8 | ") and line.endswith(" | uncertified") for line in failures)
    assert len(partial) + len(failures) == len(regions)
    assert set(partial.records()) < set(whole.records())
