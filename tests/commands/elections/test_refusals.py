"""Refusals with their readings, options that are repeated, and results whose reading has changed."""

import json
import shlex
from pathlib import Path

import pytest
from election_helpers import nashcore as nashcore

STYLES = "style,round,voter,Fig,Oak\nN,1,a,1,0\nE,1,b,1,1\nS,1,c,0,1\nN,2,d,0,1\n"
SCORES = "voter,Fig,Oak\nAda,5,0\nBen,2,3\nCy,0,1\n"
LOG = "time,voter,Fig,Oak\n2026-04-02 9:01,Ada,0,1\n2026-04-01 9:07,Ada,1,0\n2026-04-01 9:09,Ben,1,1\n"


def approvals(printed):
    return [candidate["approvals"] for candidate in json.loads(printed)["candidates"]]


def test_each_offered_reading_runs_and_gives_what_it_says(nashcore):
    Path("a.csv").write_text(SCORES)
    code, printed, said = nashcore("read a.csv --json")
    readings = json.loads(printed)["readings"]
    assert code == 2 and 1 < len(readings) <= 5
    assert "  --approve '>0'\n      3 voters, 2 candidates: Fig 2, Oak 2\n" in said
    for reading in readings:
        code, printed, _ = nashcore("read a.csv --json", *reading["options"])
        assert code == 0 and shlex.join(reading["options"]) in said
        assert all(json.loads(printed)[key] == reading[key] for key in ("voters", "candidates"))


def test_a_refusal_without_a_reading_advises_nothing(nashcore):
    Path("a.csv").write_text("voter,Fig,Oak\nAda,1,0\nBen,Jr,0,1\n")
    code, printed, said = nashcore("read a.csv --json --columns 2-3")
    assert (code, json.loads(printed)["readings"]) == (2, []) and "--" not in said and "4 cells" in said


def test_values_of_one_column_are_alternatives_and_columns_must_all_match(nashcore):
    Path("a.csv").write_text(STYLES)
    where = "a.csv --columns 4-5 --where style=N --where style=E"
    assert approvals(nashcore(f"read {where} --json")[1]) == ["2", "2"]
    assert approvals(nashcore(f"read {where} --where round=1 --json")[1]) == ["2", "1"]
    assert nashcore(f"elect {where} -k 1 --out r.json")[0] == nashcore("verify a.csv r.json")[0] == 0


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("read club.csv --header 1 --header 2", 2),
        ("read club.csv --header 1 --header=1 --format table --format TABLE", 0),
        ("elect club.csv -k 2 -k3", 2),
        ("elect club.csv -k 2 --capacity 2 --capacity 1", 0),
        ("prove --rows 4 --rows 5", 2),
    ],
)
def test_an_option_given_twice_must_have_one_value(nashcore, line, code):
    found, _, said = nashcore(line)
    assert found == code and ("is given twice" in said) == bool(code)


def test_the_last_vote_is_the_latest(nashcore):
    Path("a.csv").write_text(LOG)
    assert json.loads(nashcore("read a.csv --json")[1])["readings"][0]["options"] == ["--repeats", "last"]
    assert approvals(nashcore("read a.csv --json --repeats last")[1]) == ["1", "2"]
    assert approvals(nashcore("read a.csv --json --repeats first")[1]) == ["2", "1"]


@pytest.mark.parametrize(
    ("text", "then", "how"),
    [
        (LOG, "--voter-column none", "the file is now refused: a.csv:3: the voter 'Ada'"),
        (
            "Fig > Oak * 3\nOak * 2\n",
            "--format lists",
            "has 2 voters and 2 candidates, and the file now gives 5",
        ),
    ],
)
def test_verify_says_how_the_reading_changed(nashcore, text, then, how):
    from nashcore_cli.elections.exact.saved import checksum

    Path("a.csv").write_text(text)
    result = json.loads(nashcore(f"elect a.csv -k 1 --json {then}")[1])
    result["election"]["reading"] = {}  # as a release that took this reading by default saved it
    Path("r.json").write_text(json.dumps(result | {"checksum": checksum(result)}))
    code, _, said = nashcore("verify a.csv r.json")
    assert code == 1 and "the reading changed" in said and how in said and said.endswith(f"give {then}\n")
    assert nashcore(f"verify a.csv r.json {then}")[0] == 0
