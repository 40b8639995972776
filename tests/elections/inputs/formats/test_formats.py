"""Workbooks, rankings and stakes."""

import random
from collections import Counter
from datetime import datetime

import pytest
from ballot_writers import votes_of
from election_helpers import book, edited

from nashcore_cli.elections import read_election
from nashcore_cli.elections.inputs.tables.workbooks import sheets as workbook
from nashcore_cli.errors import BadInput

TOI = "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 3\n# NUMBER UNIQUE ORDERS: 2\n3: {1,3},2\n1: 2,3\n"
CAT = "# RELATED FILES: a.dat\n# NUMBER ALTERNATIVES: 3\n2: {1, 3}\n1: 2\n"
DAT = "# DATA TYPE: dat\n{3,1}: 10, 2.5\n2: 1000000000000000000000\n"
BLT = '4 2 # a note\n-4\n(a) 3 1=3 4 2 0\n1.5 4 2 - 0\n1 0\n0\n"Fig" "Oak"\n"Yew ""old"""\n"Elm"\n"Hedge"\n'
SHEET = [["When", "Fig", "Oak"], [datetime(2026, 4, 1, 9), True, False], [datetime(2026, 4, 2), 1.0, "yes"]]


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(name, content, **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_election(name, **options)

    return read


def votes(election):
    return {" ".join(sorted(ballot)): count for ballot, count in votes_of(election).items()}


@pytest.mark.parametrize("ending", ["soc", "soi", "toc", "toi"])
def test_preflib_rankings(read, ending):
    text = TOI.replace("toi", ending)
    election = read(f"a.{ending}", text)
    assert votes(election) == {"1 3": 3, "2": 1} and "--ranks" in election.notes[0]
    assert votes(read("a.txt", text, ranks=2)) == {"1 2 3": 3, "2 3": 1}


def test_stakes(read, tmp_path):
    (tmp_path / "a.dat").write_text(DAT)
    assert votes(read("a.cat", CAT, weights="a.dat")) == {"1 3": 12.5, "2": 10**21}
    assert "a.dat" in read("a.cat", CAT).notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DAT.replace(", 2.5", ""), "a.dat:2: 1 weights, but a.cat has 2"),
        (DAT + "3: 1\n", "a.dat:4: 1 weights, but a.cat has 0"),
        (DAT.replace("2: ", "3: "), "a.cat:4: this ballot has no weights"),
        (DAT.replace("10,", "-10,"), "a.dat:2: a weight is '-10'"),
    ],
)
def test_stakes_must_match_the_ballots(read, tmp_path, text, message):
    (tmp_path / "a.dat").write_text(text)
    with pytest.raises(BadInput, match=message):
        read("a.cat", CAT, weights="a.dat")


@pytest.mark.parametrize("name", ["a.blt", "a.txt"])
def test_blt(read, name):
    election = read(name, BLT.replace(" # a note", "" if name == "a.txt" else " # a note"))
    assert votes(election) == {'Fig Oak Yew "old"': 3, "Oak": 1.5, "": 1} and election.k == 2
    assert "withdrawn" in election.notes[0] and "rankings" in election.notes[1]
    assert votes(read("a.blt", BLT, ranks=1)) == {'Fig Yew "old"': 3, "Oak": 1.5, "": 1}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BLT.replace("4 2 - 0", "5 0"), ":4: a vote for the unknown candidate 5"),
        (BLT.replace("4 2 - 0", "4 2"), ":4: a ballot is a weight"),
        (BLT.partition("\n0\n")[0], ":5: the file ends without"),
        (BLT.partition('"Elm"')[0], ":8: there are 3 names for 4"),
        (BLT.replace("\n1 0\n", "\n0\n1 2 0\n"), ":6: a ballot stands after"),
        ("99999999 1\n0\n", ":1: there are more candidates than the limit"),
    ],
)
def test_a_faulty_blt_file(read, text, message):
    with pytest.raises(BadInput, match=message):
        read("a.blt", text)


def test_a_sample_of_a_pabulib_file(read):
    text = "META\nkey;value\nnum_votes;90\nPROJECTS\nproject_id;votes\na;70\nVOTES\nvoter_id;vote\n1;a\n"
    with pytest.raises(BadInput, match="ignore_totals=True"):
        read("a.pb", text)
    assert votes(read("a.pb", text, ignore_totals=True)) == {"a": 1}


def test_a_workbook_and_its_sheets(read):
    assert votes(read("a.xlsx", book(Votes=SHEET))) == {"Fig": 1, "Fig Oak": 1}
    two = book(Notes=[["hello"]], Votes=SHEET)
    with pytest.raises(BadInput, match="sheet='Notes', or sheet='Votes'"):
        read("a.xlsx", two)
    assert read("a.xlsx", two, sheet="Votes").voters == read("a.xlsx", two, sheet=3).voters == 2


def test_a_formula_counts_by_its_stored_value_and_is_refused_without_one(read):
    data = book(Votes=[["Fig", "Oak"], [1, 0], [0, "=1-A3"]])
    with pytest.raises(BadInput, match=r"a\.xlsx:3: the formula in B3"):
        read("a.xlsx", data)
    stored = edited(data, lambda xml: xml.replace(b"<v />", b"<v>1</v>").replace(b"<v></v>", b"<v>1</v>"))
    assert votes(read("a.xlsx", stored)) == {"Fig": 1, "Oak": 1}


def test_wrong_dimensions_hide_no_row(read):
    assert read("a.xlsx", edited(book(Votes=SHEET), lambda xml: xml.replace(b"A1:C3", b"A1:C2"))).voters == 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * (2 << 20), "unpacks to more than the limit"),
        (lambda xml: xml.replace(b'<row r="3"', b'<row r="999999999"'), "past the limit"),
        (lambda xml: b'<!DOCTYPE w [<!ENTITY a "b">]>' + xml, "no readable .xlsx"),
        (lambda xml: xml[:-200], "no readable .xlsx"),
    ],
)
def test_the_limits_of_a_workbook(read, monkeypatch, change, message):
    monkeypatch.setattr(workbook, "MAX_UNPACKED", 1 << 20)
    monkeypatch.setattr(workbook, "MAX_ROWS", 1000)
    with pytest.raises(BadInput, match=message):
        read("a.xlsx", edited(book(Votes=SHEET), change))


@pytest.mark.parametrize("name", ["a.toi", "a.blt", "a.dat", "a.xlsx"])
def test_fuzzing_gives_an_election_or_one_line(read, tmp_path, name):
    chance, outcomes, sheet = random.Random(name), Counter(), book(Votes=SHEET)

    def damaged(data):
        start = chance.randint(0, len(data))
        piece = chance.choice([b"", b"9" * 50, *(bytes([b]) for b in b'\n,:"{}#=-01 \0\xff')])
        return data[:start] + piece + data[start + chance.choice([0, 1, 1, 5, 60]) :]

    for attempt in range(100 if name == "a.xlsx" else 500):
        try:
            if name == "a.dat":
                (tmp_path / name).write_bytes(damaged(DAT.encode()))
                election = read("a.cat", CAT, weights=name)
            elif name == "a.xlsx":
                election = read(name, damaged(sheet) if attempt % 2 else edited(sheet, damaged))
            else:
                election = read(name, damaged((TOI if name == "a.toi" else BLT).encode()))
        except BadInput as error:
            assert str(error).startswith("a.") and "\n" not in str(error)
            outcomes["refused"] += 1
        else:
            assert min(election.counts) > 0
            outcomes["read"] += 1
    assert min(outcomes["read"], outcomes["refused"]) > 1
