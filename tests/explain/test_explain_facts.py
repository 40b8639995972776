"""The two facts beyond the paper, with their evidence validated against the definitions in `brute`."""

import json
from collections import Counter
from fractions import Fraction
from math import floor as whole

import brute
import pytest
from helpers import CERTIFICATES, nashcore, nashcore_json, read_records, rewrite_shard

from nashcore_cli.check.certificate import Record, check_record
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.commands.main import run
from nashcore_cli.explain import facts
from nashcore_cli.explain.question import Question, mask, parse_question
from nashcore_cli.explain.refute import as_counterexample, refute_fixed, refute_rounding
from nashcore_cli.explain.verdict import explain

NINE = ("789 569 468 2349 1367 1258", 4, "111112122")


@pytest.fixture(scope="module")
def eight():
    return nashcore_json("facts", CERTIFICATES, "--rows", 8, "--no-replay", "--jobs", 1)


def test_seventeen_regions_need_an_adaptive_certificate(eight):
    assert [line["need_adaptive"] for line in eight["counts"]] == [0, 0, 1, 9, 7]
    assert [line["fixed_after_all"] for line in eight["counts"]] == [0, 0, 4, 0, 3]
    assert not eight["replayed"] and "rely on `nashcore replay`" in eight["scope"]


def test_the_free_bounds_suffice(eight):
    assert not eight["need_multipliers"] and sum(line["with_multipliers"] for line in eight["counts"]) > 0
    assert all(
        line["with_multipliers"] == line["free_fixed"] + line["free_adaptive"] for line in eight["counts"]
    )


def test_each_rounding_of_those_regions_fails_by_g_at_the_point_shown(eight):
    refuted = [case for case in eight["adaptive"] if case["counterexamples"]]
    assert len(refuted) == 17
    assert all(found["coalition"] == [found["voter"]] for c in refuted for found in c["counterexamples"])
    for case in refuted:
        supports = [mask(voter - 1 for voter in column) for column in case["supports"]]
        budget, floor, shown = case["kappa"], case["floor"], set()
        for found in case["counterexamples"]:
            prices, point = ([Fraction(entry) for entry in found[key]] for key in ("prices", "point"))
            voter, committee = found["voter"] - 1, mask(column - 1 for column in found["committee"])
            assert min(prices) > 0 and all(sum(prices[i - 1] for i in s) == 1 for s in case["supports"])
            assert 0 < min(point) <= max(point) < 1 and sum(point) == budget
            assert [whole(share) for share in brute.utilities(supports, 8, point)] == floor
            assert not brute.rounding_works(supports, 8, budget, floor, voter, committee, prices, point)
            shown.add((voter, committee))
        assert shown == {
            (voter, committee)
            for committee, reached in brute.committee_utilities(supports, 8, budget).items()
            for voter in range(8)
            if brute.implementable([reached], [h - (j == voter) for j, h in enumerate(floor)])
        }


def test_a_region_with_a_fixed_certificate_cannot_be_refuted(eight):
    for case in (case for case in eight["adaptive"] if case["fixed"]):
        supports = tuple(mask(voter - 1 for voter in column) for column in case["supports"])
        assert refute_fixed(Question(supports, case["kappa"], tuple(case["floor"]))) is None


def test_a_rounding_that_passes_g_can_fail_by_a_coalition():
    question = parse_question("12 134 135 2456 2457 2458 3678", 4, "22122111")
    committee = question.committee(mask([0, 3, 4, 6]))
    found = refute_rounding(question, Matrix(question.supports, 8), committee)
    shares = brute.utilities(question.supports, 8, found.point)
    assert [whole(share) for share in shares] == list(question.floor) and len(found.members) > 1
    margin = sum(found.prices[j] * (committee.utilities[j] + 1 - shares[j]) for j in found.members)
    assert found.margin == margin <= 0
    pair = (found.voter, found.committee, found.prices, found.point)
    assert not brute.rounding_works(question.supports, 8, 4, question.floor, *pair)


def test_a_pair_outside_the_open_sets_is_no_counterexample():
    question = parse_question("1346 1256 1247 1357 2345 2367 4567", 2, "1111111")
    found = refute_fixed(question)[0]
    committee, (voter,) = question.committee(found.committee), found.members

    def accepted(members=found.members, prices=found.prices, point=found.point):
        return as_counterexample(question, committee, members, prices, point) is not None

    assert accepted()
    assert not accepted(point=(Fraction(2, 7),) * 7)  # in the region, with G > 0
    assert not accepted(prices=tuple(2 * price for price in found.prices))
    assert not accepted(point=tuple(entry * Fraction(101, 100) for entry in found.point))
    inside = [Fraction(9, 20) if support >> voter & 1 else Fraction(1, 15) for support in question.supports]
    assert not accepted(point=tuple(inside))  # G < 0, but below the floor
    assert not accepted(members=(voter, (voter + 1) % 7))


def test_a_certificate_from_the_free_bounds_stores_nothing_and_passes():
    records = [Record(*fields) for fields in read_records(CERTIFICATES / "rows-8", 0)]
    kinds = Counter()
    for record in (record for record in records if record.multipliers and record.kind != "tight"):
        free = facts.free_certificate(record)
        assert free[:5] == record[:5] and not free.multipliers
        check_record(Matrix(free.supports, 8), free)
        kinds[free.kind] += 1
    assert set(kinds) == {"fixed", "adaptive"}
    assert facts.free_certificate(explain(parse_question(*NINE)).record) is None


def test_seven_rows_are_replayed_and_the_evidence_is_printed():
    result = nashcore("facts", CERTIFICATES, "--rows", 7, "--evidence")
    assert result.returncode == 0 and "adaptive certificate: 1 of 298" in result.stdout
    assert result.stdout.count(" at α = ") == 21 and "Every certificate was replayed" in result.stdout


def test_a_false_record_stops_the_facts(seven, in_process, capsys):
    records = [Record(*fields) for fields in read_records(seven, 0)]
    place = [record.kind for record in records].index("fixed")
    records[place] = records[place]._replace(committees=(1,))
    rewrite_shard(seven, 0, records)
    assert run(["facts", str(seven)]) == 1
    out, err = capsys.readouterr()
    assert not out and f"record {place + 1}" in err


def test_a_region_without_evidence_is_undecided(in_process, monkeypatch, capsys):
    monkeypatch.setattr(facts, "refute_fixed", lambda question: None)
    assert run(["facts", str(CERTIFICATES / "rows-7"), "--no-replay", "--json"]) == 3
    assert not any(line["need_adaptive"] for line in json.loads(capsys.readouterr().out)["counts"])


def test_a_region_that_needs_a_multiplier_makes_the_second_fact_false(seven, in_process, monkeypatch, capsys):
    records = [Record(*fields) for fields in read_records(seven, 0)]
    place = [record.kind for record in records].index("fixed")
    records[place] = records[place]._replace(multipliers=(1,) * 7, multiplier_denominators=(1,))
    rewrite_shard(seven, 0, records)
    monkeypatch.setattr(facts, "free_certificate", lambda record: None)
    assert run(["facts", str(seven)]) == 1
    assert "297 of 298" in capsys.readouterr().out


@pytest.mark.parametrize(("path", "code"), [("rows-6", 3), ("absent", 3), ("rows-6/shard-00000.parquet", 2)])
def test_nothing_to_examine_is_no_success(in_process, path, code):
    assert run(["facts", str(CERTIFICATES / path)]) == code
