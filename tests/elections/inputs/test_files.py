"""The readers: clean files, files as people save them, faulty files, and fuzzing."""

import random
import re
import unicodedata
from collections import Counter
from fractions import Fraction

import pytest
from election_twins import EXAMPLES
from helpers import found

from nashcore_cli.elections import read_election
from nashcore_cli.elections.inputs.parsing import text as text_module
from nashcore_cli.elections.inputs.parsing.numbers import number
from nashcore_cli.errors import BadInput

SAMPLES = {path.name: path.read_text(encoding="utf-8") for path in found(EXAMPLES, "*")}
TOWN, PARTIES, CLUB = SAMPLES["town.pb"], SAMPLES["parties.cat"], SAMPLES["club.csv"]


@pytest.fixture
def read(tmp_path):
    def read(name, content, **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_election(tmp_path / name, **options)

    return read


def votes(election):
    return {
        " ".join(election.candidates[c] for c in ballot): Fraction(count, election.scale)
        for ballot, count in zip(election.ballots, election.counts)
    }


def content(election):
    return election.digest, election.names, election.k


def test_pabulib(read):
    town = read("a.pb", TOWN)
    assert (town.k, town.voters, town.names[2]) == (4, 12, "Library; longer hours")
    assert votes(town)["01 02 03 04"] == 3 and votes(town)["06 07"] == 2


def pabulib(projects, ballots, meta="budget;100"):
    return f"META\nkey;value\n{meta}\nPROJECTS\n{projects}\nVOTES\n{ballots}"


@pytest.mark.parametrize(
    ("costs", "k"),
    [
        ("50 50 50", 2),
        ("33.4 33,4 33.4", 2),
        ("0 0 0", 3),
        ("1 1 0", 3),
        ("900 900 9", 1),
        ("50 50 999999999", 2),
    ],
)
def test_the_default_k_of_pabulib(read, costs, k):
    projects = "project_id;cost\n" + "\n".join(f"{c};{cost}" for c, cost in enumerate(costs.split()))
    assert read("a.pb", pabulib(projects, "voter_id;vote\n1;0")).k == k


def test_an_unreadable_cost_matters_only_for_the_default_k(read):
    election = read("a.pb", pabulib("project_id;cost\na;1,000", "voter_id;vote\n1;a"))
    assert election.size(1) == 1
    with pytest.raises(BadInput, match="line 6: the cost '1,000' is ambiguous"):
        election.size(None)


def test_pabulib_points_repeats_and_empty_votes(read):
    ballots = "voter_id;points;vote\n1;3,0;a,b\n2;1,1;b,b\n3;;\n4;-1,2;a,b"
    election = read("a.pb", pabulib("project_id\na\nb", ballots, "vote_type;scoring"))
    assert votes(election) == {"": 1, "a": 1, "b": 2} and "positive points" in election.notes[0]
    assert "ordinal" in read("a.pb", TOWN.replace("approval", "ordinal")).notes[0]


def test_preflib(read):
    assert votes(read("a.cat", PARTIES)) == {"": 6000, "1": 41000, "2": 27000, "2 3": 14000, "4": 12000}
    assert votes(read("a.cat", PARTIES, categories=2))["1 3 4"] == 12000


def test_abcvoting(read):
    election = read("a.abc.yaml", "profile: [&b {1,3}, {}, *b, [0]]\nvoter_weights: [1.3, 1, 1, 1/3]")
    assert votes(election) == {"": 1, "0": Fraction(1, 3), "1 3": Fraction(23, 10)}
    assert (election.candidates, election.k) == (("0", "1", "2", "3"), None)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.csv", "a,b\n1,0\n0,1\n", {"a": 1, "b": 1}),
        ("a.csv", "a,b,c\nx,,X\n,x,\nYes,no,TRUE", {"a c": 2, "b": 1}),
        ("a.csv", "1,0,1\n0,0,0\n", {"": 1, "1 3": 1}),
        ("a.csv", "1,2,3\n1,0,1\n0,1,0\n", {"1 3": 1, "2": 1}),
        ("a.csv", ",a,b\n0,1,0\n1,1,1\n", {"a": 1, "a b": 1}),
        ("a.csv", "Nr,a,b\n1,1,0\n2,1,1\n3,0,0\n", {"": 1, "a": 1, "a b": 1}),
        ("a.csv", "a;b;Weight;Remarks\n1;0;1,5;late\n0;1;2;late\n", {"a": Fraction(3, 2), "b": 2}),
        ("a.csv", "Candidate 1,Candidate 2\n1,0\n0,1\n", {"Candidate 1": 1, "Candidate 2": 1}),
        ("a.tsv", "a\tb\n1\t1\n", {"a b": 1}),
        ("a.txt", "a b\n1 0\n1 1\n", {"a": 1, "a b": 1}),
        ("a.txt", "a b\nb  c\n-\n", {"": 1, "a b": 1, "b c": 1}),
        ("a.txt", "{1, 2}\n{}\n[2,10]\n", {"": 1, "1 2": 1, "2 10": 1}),
        ("a.txt", "0,1\n0,2\n1\n", {"0 1": 1, "0 2": 1, "1": 1}),
        ("a.txt", "x,y\nx\nz,x\n", {"x": 1, "x y": 1, "x z": 1}),
        ("a.txt", "```\na,b\nb\n```\n", {"a b": 1, "b": 1}),
        ("a.csv", '"Lee, Ann",Bo\nBo,,\n', {"Bo": 1, "Bo Lee, Ann": 1}),
        ("a.csv", 'voter,vote,count\n1,"a,b",3\n2,,1\n', {"": 1, "a b": 3}),
        ("a.csv", "Choice 1,Choice 2\na,b\nb,\n", {"a b": 1, "b": 1}),
    ],
)
def test_tables(read, name, text, expected):
    assert votes(read(name, text)) == expected


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank rows": lambda text: "\n" + text.replace("\n", "\n\n"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
}


@pytest.mark.parametrize("how", SAVED)
def test_every_format_as_people_save_it(read, how):
    for name, text in SAMPLES.items():
        options = {"approve": "Yes"} if name == "poll.csv" else {}
        assert content(read(name, SAVED[how](text), **options)) == content(read(name, text, **options))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("town.pb", "Results of the vote\n" + TOWN),
        ("town.pb", TOWN.replace("\n", ";;\n")),
        ("town.pb", TOWN.replace(";", "\t").replace("Library\t", "Library;")),
        (
            "town.pb",
            re.sub(r"(?m);([0-9,]+)$", r';"\1"', TOWN).replace(";", ",").replace("Library,", "Library;"),
        ),
        ("town.pb", TOWN.replace("VOTES", "Votes").replace("project_id;cost", "Project ID ; COST")),
        ("parties.cat", "Results of the vote\n" + PARTIES),
        ("parties.cat", PARTIES.replace("NUMBER", "Number").replace(",", " , ")),
        ("club.csv", "Results of the vote,,,\n,,,\n" + CLUB),
        ("club.csv", "sep=;\n" + CLUB.replace(",", ";").replace(".", ",")),
        ("club.csv", CLUB.replace(",", "|").replace("voter", "Voter").replace("weight", "WEIGHT")),
    ],
)
def test_titles_separators_and_letter_case(read, name, text):
    assert content(read(name, text)) == content(read(name, SAMPLES[name]))


def test_a_code_page_is_named_by_the_user(read):
    with pytest.raises(BadInput, match=r"a.pb:14: .*encoding="):
        read("a.pb", TOWN.encode("cp1252"))
    assert content(read("a.pb", TOWN.encode("cp1252"), encoding="cp1252")) == content(read("a.pb", TOWN))


def test_the_format_is_recognised_under_another_ending(read):
    for name in ("town.pb", "parties.cat", "eight.abc.yaml"):
        assert content(read("a.txt", SAMPLES[name])) == content(read(name, SAMPLES[name]))


BOMB = "compute:\n- &a0 [1, 1]\n" + "".join(f"- &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.pb", TOWN.replace("9;06", "9;6"), ":27: a vote for the unknown project '6'"),
        ("a.pb", TOWN.replace("12;05,06\n", ""), ":5: num_votes is 12, but the file has 11"),
        ("a.pb", TOWN.replace("num_projects;7", "num_projects;8"), ":4: num_projects"),
        ("a.pb", TOWN.replace("07;15000", "06;15000"), ":16: the candidate '06' is listed twice"),
        ("a.pb", TOWN.replace("9;06", "9;06;07"), ":27: the row has 3 cells"),
        ("a.pb", TOWN.replace('hours"', "hours"), ":12: a quoted cell"),
        ("a.pb", TOWN.partition("VOTES")[0], ":16: the file ends without a section VOTES"),
        ("a.pb", TOWN + TOWN, ":31: the sections must be"),
        ("a.pb", pabulib("project_id;votes\na;2", "voter_id;vote\n1;a"), ":6: the project has 2 votes here"),
        ("a.cat", PARTIES.replace("41000: 1,", "41000: 5,"), ":14: a vote for the unknown alternative '5'"),
        ("a.cat", PARTIES.replace("41000: 1,", "41000: 2,"), ":14: an alternative is listed twice"),
        (
            "a.cat",
            PARTIES.replace("41000", "41001"),
            ":4: the header states 100000, but the rows give 100001",
        ),
        ("a.cat", PARTIES.replace("41000", "9" * 5000), ":14: the count is"),
        ("a.cat", PARTIES.replace("{1,2,4}", "{1,2,4"), ":18: expected a category"),
        ("a.cat", PARTIES.replace("TYPE: cat", "TYPE: soc"), ":2: the data type"),
        ("a.cat", "# NUMBER ALTERNATIVES: 99999999999\n1: 1", ":1: there are more candidates than the limit"),
        ("a.yaml", "profile: [[0], [2]]\nnum_cand: 2", ":1: ballot 2 names the unknown candidate 2"),
        ("a.yaml", "profile: [[0]]\nnum_cand: 99999999999", ":2: there are more candidates than the limit"),
        ("a.yaml", "profile: [[0]]\nvoter_weight: [2]", ":2: the key 'voter_weight' is not one of"),
        ("a.yaml", "profile: [[0]]\nprofile: [[1]]", ":2: the key 'profile' appears twice"),
        ("a.yaml", "profile: [[0]]\nvoter_weights: [1, 2]", ":2: 2 weights for 1 ballots"),
        ("a.yaml", "profile: [[0]]\nvoter_weights: [1e999999]", ":2: a weight is"),
        ("a.yaml", "profile: [[0]]\nvoter_weights: [0]", ": there are no voters"),
        ("a.yaml", "profile: [[true]]", ":1: a candidate is 'true'"),
        ("a.yaml", "profile: &a [*a]", ":1: the alias 'a' is not defined"),
        ("a.yaml", "profile: [[0]]\n---\nprofile: [[1]]", ":3: expected one YAML mapping"),
        pytest.param("a.yaml", BOMB, ":20: past the limit", id="alias bomb"),
        pytest.param("a.yaml", "profile: " + "[" * 30 + "]" * 30, ":1: past the limit", id="deep nesting"),
        pytest.param("a.yaml", "profile: " + "[" * 100_000, ":1: ", id="endless nesting"),
        ("a.csv", "a,b,c\n1,0,1\n0,2,0\n", ":3: '2' in column 'b' is not 0 or 1"),
        ("a.csv", "a,b,c\n5,3,4\n2,5,3\n", ":2: '5' in column 'a' is not 0 or 1"),
        ("a.csv", "a,b,c\n1,0,1\n0,1\n", ":3: the row has 2 cells"),
        ("a.csv", "a,a\n1,1\n", ":1: the candidate 'a' is listed twice"),
        ("a.csv", CLUB.partition("\n")[0], ": there are no voters"),
        ("a.csv", CLUB.replace("seniors", "juniors"), ":3: the voter 'juniors' is already on line 2"),
        ("a.csv", CLUB + "Total,1,1,1,1,1,30", ":7: this looks like a row of totals"),
        ("a.csv", "1,2\n1,0\n0,1\n", ":1: this may be a 0/1 table or a list"),
        ("a.csv", "Results of the vote\na,b\nb\n", ":1: 'Results of the vote' may be a title"),
        ("a.csv", "Ann,Bo\nann.\n", ":2: 'ann.' and 'Ann' differ only in"),
        ("a.csv", "a,b\na,c\na;b\n", ":3: both ',' and ';'"),
        ("a.csv", "PK\x03\x04", ": this is a workbook"),
        ("a.csv", " \n", ": the file is empty"),
        ("a.pdf", "a,b", ": not a known format"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_fault_is_named_with_its_place(read, name, text, message):
    with pytest.raises(BadInput) as error:
        read(name, text)
    assert name + message in str(error.value) and len(error.value.cause.partition(name)[2]) < 200


def test_the_size_limit(read, monkeypatch):
    monkeypatch.setattr(text_module, "MAX_BYTES", 100)
    with pytest.raises(BadInput, match="larger than the limit"):
        read("a.pb", TOWN)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.234", "1234/1000"),
        ("0,125", "1/8"),
        ("1 234,5", "1234.5"),
        ("1,234.5", "1234.5"),
        ("1.234.567", "1234567"),
    ],
)
def test_numbers(text, value):
    assert number(text, "", "") == Fraction(value)


@pytest.mark.parametrize("name", SAMPLES)
def test_fuzzing_gives_an_election_or_one_line(read, name):
    chance, outcomes = random.Random(name), Counter()
    pieces = [
        *(bytes([b]) for b in b'\n\n,;:"{}[]#&*!-01 \t\0\xff'),
        b"9" * 50,
        b"1/0",
        b"\xc2\xb2",
        b"VOTES\n",
    ]
    for _ in range(500):
        data = bytearray(SAMPLES[name].encode())
        for _ in range(chance.randint(1, 3)):
            start, other = chance.randint(0, len(data)), chance.randint(0, len(data))
            insertion = chance.choice([b"", chance.choice(pieces), data[other : other + 20]])
            data[start : start + chance.choice([0, 1, 1, 5, 60, 999])] = insertion
        try:
            election = read(name, bytes(data))
        except BadInput as error:
            assert name in str(error) and "\n" not in str(error)
            outcomes["refused"] += 1
        else:
            assert min(election.counts) > 0 and list(election.ballots) == sorted(set(election.ballots))
            assert all(0 <= c < len(election.candidates) for ballot in election.ballots for c in ballot)
            outcomes["read"] += 1
    assert min(outcomes["read"], outcomes["refused"]) > 5
