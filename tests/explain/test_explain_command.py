import json
import subprocess
import sys

import pytest
from helpers import CERTIFICATES, read_records, rewrite_shard

from nashcore_cli.check.certificate import Record
from nashcore_cli.commands.main import run
from nashcore_cli.search.propose import Prover

FANO = ["--supports", "1346 1256 1247 1357 2345 2367 4567", "--kappa", "2", "--floor", "1111111"]


def typed(supports="123 145 246 356", kappa=2, floor="111111"):
    return ["--supports", supports, "--kappa", kappa, "--floor", floor]


@pytest.fixture
def explain(capsys):
    def call(*arguments):
        code = run(["explain", *map(str, arguments), "--json"])
        out, err = capsys.readouterr()
        assert len(err.splitlines()) == (code != 0)
        return code, json.loads(out)

    return call


@pytest.mark.parametrize(
    ("floor", "verdict"),
    [("111111", "tight"), ("111110", "implementable"), ("000000", "implementable"), ("911111", "empty")],
)
def test_each_verdict_exits_0_in_json_and_text(explain, capsys, floor, verdict):
    code, document = explain(*typed(floor=floor))
    assert (code, document["verdict"]) == (0, verdict)
    assert run(["explain", *map(str, typed(floor=floor))]) == 0
    assert capsys.readouterr().out.splitlines()[-1].startswith(f"Verdict: {verdict}.")


def test_a_region_without_certificate_exits_1(explain, monkeypatch, capsys):
    monkeypatch.setattr(Prover, "certificate", lambda self: None)
    code, document = explain(*FANO)
    assert (code, document["verdict"], document["certificate"]) == (1, "uncertified", None)
    assert run(["explain", *FANO]) == 1 and "Verdict: uncertified." in capsys.readouterr().out


def test_a_wrong_proposal_is_not_shown_as_a_certificate(explain, monkeypatch):
    def wrong(prover):
        voter, committee, _ = next(prover.roundings())
        return Record(*prover.region[:5], "fixed", (voter,), (committee,), (), ())

    monkeypatch.setattr(Prover, "certificate", wrong)
    code, document = explain(*FANO)
    assert code == 1 and "margin" in document["error"]


@pytest.mark.parametrize(
    ("arguments", "condition"),
    [
        (typed("123 12 246 356"), "antichain"),
        (typed("123 123 246 356"), "antichain"),
        (typed("12 34 13 24"), "rank"),
        (typed("12 34 135 246"), "positive dual"),
        (typed("123 145 246"), "sizes"),
        (typed(kappa=3), "sizes"),
        (typed(kappa=-1), "sizes"),
    ],
)
def test_an_inadmissible_matrix_names_the_condition(explain, arguments, condition):
    code, document = explain(*arguments)
    assert code == 2 and "verdict" not in document
    assert document["faults"][0]["condition"] == condition and condition in document["error"]


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ([], 2, "missing: --supports, --kappa, --floor"),
        (typed()[:4], 2, "missing: --floor"),
        (typed("123 145 246 357"), 2, "column 4, '357', has voter 7"),
        (typed("123 1٤5 246 356"), 2, "column 2"),
        (typed("012 145 246 356"), 2, "numbered from 1"),
        (typed("113 145 246 356"), 2, "twice"),
        (typed(""), 2, "--supports"),
        (typed(floor="11-111"), 2, "--floor"),
        (typed(floor="1" * 10), 2, "--floor"),
        ([*typed(), "--rows", 7], 2, "6 digits"),
        ([*typed(), "--record", 2], 2, "need PATH"),
        ([CERTIFICATES, "--kappa", 2], 2, "not both"),
        ([CERTIFICATES, "--rows", 6, "--record", 9], 2, "only 8 certificates"),
        ([CERTIFICATES, "--rows", 6, "--kind", "fixed"], 3, "no certificate matches"),
        ([CERTIFICATES / "absent"], 3, "absent"),
        ([CERTIFICATES / "rows-6" / "manifest.json"], 2, "manifest.json"),
    ],
)
def test_a_mistake_gets_one_line(explain, arguments, code, words):
    found, document = explain(*arguments)
    assert found == code and words in document["error"]


def test_records_are_numbered_through_the_folder_and_within_a_shard(explain):
    first, second = (read_records(CERTIFICATES / "rows-7", index) for index in (0, 1))
    _, document = explain(CERTIFICATES, "--rows", 7, "--record", len(first) + 2)
    assert document["shard"].endswith("shard-00001.parquet") and document["record"] == 2
    assert (tuple(document["floor"]), document["verdict"]) == (second[1][2], second[1][5])
    assert explain(document["shard"], "--record", 2) == (0, document)
    assert explain(CERTIFICATES / "rows-7", "--kind", "adaptive")[1]["verdict"] == "adaptive"
    assert explain(CERTIFICATES / "rows-7", "--columns", 5)[1]["columns"] == 5


def test_a_false_record_is_uncertified(explain, seven):
    records = [Record(*fields) for fields in read_records(seven, 0)]
    records[2] = records[2]._replace(committees=(1,))
    rewrite_shard(seven, 0, records)
    code, document = explain(seven, "--record", 3)
    assert (code, document["verdict"]) == (1, "uncertified")
    assert "shard-00000.parquet: record 3" in document["error"]


def test_explaining_compiles_nothing():
    code = "import sys; from nashcore_cli.commands.main import run; "
    code += f"run({['explain', *FANO]}); print(*sys.modules)"
    out = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120).stdout
    assert "Verdict: adaptive" in out and "numba" not in out.split()
