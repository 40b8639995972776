"""Workbooks, rankings and stakes."""

import io
import random
import zipfile
from collections import Counter
from datetime import datetime

import pytest
from ballot_writers import votes_of
from election_helpers import book, edited
from workbook_writers import WORKBOOKS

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
    with pytest.raises(BadInput, match=r"2 sheets hold something.*give sheet='Votes'$"):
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
        (lambda xml: xml.replace(b'r="C3"', b'r="XFD99999"'), "past the limit"),
        (lambda xml: b'<!DOCTYPE w [<!ENTITY a "b">]>' + xml, "no readable .xlsx"),
        (lambda xml: xml[:-200], "no readable .xlsx"),
    ],
)
def test_the_limits_of_a_workbook(read, monkeypatch, change, message):
    monkeypatch.setattr(workbook, "MAX_UNPACKED", 1 << 20)
    monkeypatch.setattr(workbook, "MAX_ROWS", 1000)
    with pytest.raises(BadInput, match=message):
        read("a.xlsx", edited(book(Votes=SHEET), change))


@pytest.mark.parametrize("name", ["a.toi", "a.blt", "a.dat", "a.xlsx", "a.abif", "a.cvotes", "a.json"])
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
                election = read(name, damaged(TEXTS[name].encode()))
        except BadInput as error:
            assert str(error).startswith("a.") and "\n" not in str(error)
            outcomes["refused"] += 1
        else:
            assert min(election.counts) > 0
            outcomes["read"] += 1
    assert min(outcomes["read"], outcomes["refused"]) > 1


ROWS = [["Name", "Fig", "Oak", "weight"], ["Ada", 1, 0, 2], ["Ben", 1, 1, 3], ["Cy", 0, 1, 5]]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_hidden_rows_and_columns_count_and_get_a_note(read, kind):
    election = read(f"a.{kind}", WORKBOOKS[kind](ROWS, hidden_rows=[2], hidden_columns=[1]))
    assert votes(election) == {"Fig": 2, "Fig Oak": 3, "Oak": 5} and election.layout.format == kind
    assert [note.facts["which"] for note in election.notes if note.kind.name == "HIDDEN"] == ["3", "B"]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_formula_that_was_never_calculated_is_refused_by_its_cell(read, kind):
    with pytest.raises(BadInput, match="the formula in D3 was never calculated") as error:
        read(f"a.{kind}", WORKBOOKS[kind]([*ROWS[:2], ["Ben", 1, 1, "=2*5"]]))
    assert not error.value.readings


def test_an_error_in_a_cell_is_no_empty_cell(read):
    with pytest.raises(BadInput, match="'#REF!' in column 'Oak'"):
        read("a.xlsx", book(Votes=[*ROWS, ["Di", 1, "#REF!", 1]]))


def test_an_escaped_carriage_return_is_a_line_break(read):
    rows = [["Name", "Votes"], ["Ada", "Fig_x000D_\nOak"], ["Ben", "Oak_x000D_\nYew"], ["Cy", "Fig"]]
    assert votes(read("a.xlsx", book(Votes=rows))) == {"Fig Oak": 1, "Oak Yew": 1, "Fig": 1}


def test_repeated_cells_of_an_ods_file_are_counted_before_they_are_loaded(read):
    source, bomb = zipfile.ZipFile(io.BytesIO(WORKBOOKS["ods"](ROWS))), io.BytesIO()
    repeated = b'<table:table-row table:number-rows-repeated="999999999" '
    with zipfile.ZipFile(bomb, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"<table:table-row ", repeated))
    with pytest.raises(BadInput, match="past the limit"):
        read("a.ods", bomb.getvalue())


ABIF = "=F:[Fig, wild]\n3: F/5 > Oak/2 = [Yew]/2, Elm/0\n1: Elm/1 # late\n2:\n"
CONDORCET = "#/Candidates: Fig; Oak; Yew\n#/Number of Seats: 2\nx || Fig > Oak = Yew * 3\nOak > Elm ^5\n"


def test_abif(read):
    assert votes(read("a.txt", ABIF)) == {"Fig, wild Oak Yew": 3, "Elm": 1, "": 2}
    assert votes(read("a.txt", ABIF, approve=">2")) == {"Fig, wild": 3, "": 3}
    with pytest.raises(BadInput, match=r"a\.abif:3: some candidates of this ballot have a score"):
        read("a.abif", ABIF.replace("Elm/1", "Elm/1 > Oak"))


def test_the_condorcet_format(read):
    election = read("a.txt", CONDORCET)
    assert (votes(election), election.k) == ({"Fig Oak Yew": 3, "Oak": 1}, 2)
    assert [note.kind.name for note in election.notes] == ["UNDECLARED", "WEIGHTS_NOT_ALLOWED", "ALL_RANKS"]
    assert votes(read("a.txt", "#/Weight Allowed: true\n" + CONDORCET, ranks=1)) == {"Fig": 3, "Oak": 5}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[["Fig"], ["Oak"', ":1: not valid JSON"),
        ('[["Fig"], {"a": 1}]', ": entry 2: the ballots are not all lists"),
        ('[{"Fig": 1, "Fig": 0}]', ": the key 'Fig' appears twice"),
        ('{"candidates": ["a", "b", "c"], "ballots": [[1], [2]]}', ": the ballots may number the candidates"),
        pytest.param("[" * 100_000 + "]" * 100_000, ": the JSON is nested too deeply", id="deep"),
    ],
)
def test_faulty_json(read, text, message):
    with pytest.raises(BadInput, match=f"a.json{message}"):
        read("a.json", text)


TEXTS = {"a.toi": TOI, "a.blt": BLT, "a.abif": ABIF, "a.cvotes": CONDORCET}
TEXTS["a.json"] = (
    '{"candidates": ["a", "b"], "votes": [{"id": 1, "vote": ["a"]}, {"id": 2, "vote": ["b", "a"]}]}'
)
