"""Tables: each layout is recognised, and a table that fits two is refused with options that settle it."""

import random
import re
import shlex
from collections import Counter

import pytest
from ballot_noise import NOISES
from ballot_writers import LAYOUTS, votes_of, write
from election_twins import EXAMPLES

from nashcore_cli.elections import read_election
from nashcore_cli.errors import BadInput

VOTES = "Fig Yew, Fig Yew, Oak, Fig Oak, Yew"
MARKS = "Ada,1,0,1\nBen,1,0,1\nCy,0,1,0\nDi,1,1,0\nEd,0,0,1\n"
CELLS = ["Fig;Yew", "Fig;Yew", "Oak", "Fig;Oak", "Yew"]
PAIRS = "Ada,Fig\nAda,Yew\nBen,Fig\nBen,Yew\nCy,Oak\nDi,Fig\nEd,Yew\nDi,Oak\n"


def votes(text=VOTES, weights=(1,) * 9):
    found = Counter()
    for ballot, weight in zip(text.split(", "), weights):
        found[frozenset(name.replace("_", " ") for name in ballot.split()) - {"-"}] += weight
    return found


def marked(yes, no, header="Who,Fig,Oak,Yew", after=("",) * 5):
    rows = [re.sub("[01]", lambda m: yes if m[0] == "1" else no, row) for row in MARKS.split()]
    return "\n".join([header, *map(str.__add__, rows, after)]) + "\n"


def timed(header, cells=CELLS):
    return header + "\n" + "".join(f"4.5.2026 9:0{v}:00,{cell}\n" for v, cell in enumerate(cells))


@pytest.fixture
def read(tmp_path):
    def read(text, name="a.csv", **options):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_election(tmp_path / name, **options)

    return read


READ = {
    **{f"marks {yes} {no}": marked(yes, no) for yes, no in ["YN", "JN", "✓✗", ("Tak", "Nie"), ("ok", "")]},
    "titles and totals": "Hedge poll\nhttps://example.org/7\n\n" + marked("x", "") + "Jumla,3,2,3\n",
    "totals and shares": marked("1", "0") + "Sum,3,2,3\n%,60%,40%,60%\n",
    "totals first": "Who,Fig,Oak,Yew\nTotal,3,2,3\n" + MARKS,
    "remarks": marked("1", "0", "Who,Fig,Oak,Yew,Maoni", ["", ",late", "", ',"a\n# b"', ""]),
    "sums of rows": marked("1", "0", "Who,Fig,Oak,Yew,Jumla", [",2", ",2", ",1", ",2", ",1"]),
    "an empty column": "id,Sehemu,Fig,Oak,Yew\n" + re.sub(r"(?m)^(\w+)", r"\1,", MARKS),
    "a question in each heading": marked("Yes", "No", "Who,Hedge [Fig],Hedge [Oak],Hedge [Yew]"),
    "echoes": "Fig,Oak,Yew\nFig,,Yew\nFig,,Yew\n,Oak,\nFig,Oak,\n,,Yew\n",
    "two rows of headings": "id,Which?,,\n,Fig,Oak,Yew\n7,Fig,,Yew\n8,Fig,,Yew\n"
    "9,,Oak,\n10,Fig,Oak,\n11,,,Yew\n",
    "one cell": timed("Muda,Kura"),
    "one cell with commas": timed("Muda,Kura", [f'"{cell.replace(";", ", ")}"' for cell in CELLS]),
    "one cell with JSON": timed("Muda,Kura", [f'"{cell.split(";")}"' for cell in CELLS]),
    "one column": "".join(f'"{cell}"\n' for cell in ["Plants for the hedge", *CELLS]),
    "one column, no header": "".join(f'"{cell}"\n' for cell in CELLS),
    "numbered choices": timed("Muda,Chaguo 1,Chaguo 2", [cell.replace(";", ",") for cell in CELLS]),
    "pairs": "Wähler,Kandidat\n" + PAIRS,
    "pairs with marks": "voter,option,vote\n" + PAIRS.replace("\n", ",yes\n") + "Ed,Oak,no\n",
    "voters before a colon": "".join(f"v{v}: {cell.replace(';', ', ')}\n" for v, cell in enumerate(CELLS)),
    "counts before a colon": "2: Fig, Yew\n1: Oak\n1: Fig, Oak\n1: Yew\n",
    "lists": "\n".join(CELLS),
    "bullets": "".join(f"- {cell}\n" for cell in CELLS),
    "numbered lines": "".join(f"{v}. {cell}\n" for v, cell in enumerate(CELLS, 1)),
    "printed arrays": timed("Muda,Kura", [str(cell.split(";")).replace(",", "") for cell in CELLS]),
}


@pytest.mark.parametrize("case", READ)
def test_a_layout_is_recognised(read, case):
    assert votes_of(read(READ[case])) == votes()


STAKES, WEIGHTED = [",40", ",7", ",7", ",120", ",3"], votes(weights=[40, 7, 7, 120, 3])
ASKED = {
    "scores": (marked("4", "0"), "--approve '>0'", votes()),
    "agree and disagree": (marked("1", "-1"), "--approve '>0'", votes()),
    "unknown marks": (marked("bai", "ez"), "--approve bai", votes()),
    "a cross beside a tick": (marked("✓", "x"), "--approve '✓'", votes()),
    "maybe": (marked("yes", "no").replace("Ed,no", "Ed,maybe"), "--approve yes", votes()),
    "candidates in rows": (
        "Project,Ada,Ben,Cy,Di,Ed\nFig,1,1,0,1,0\nOak,0,0,1,1,0\nYew,1,1,0,0,1\n",
        "--layout transposed",
        votes(),
    ),
    "two races": (
        marked("1", "0", "Who,Hedge [Fig],Hedge [Oak],Hedge [Yew],Gate [Red],Gate [Tan]", [",1,0"] * 5),
        "--columns 2-4",
        votes(),
    ),
    "two questions": (
        timed("Muda,Hedge?,Gate?", map(str.__add__, CELLS, [",Red", ",Tan"] * 3)),
        "--columns 2-2",
        votes(),
    ),
    "races in rows": (
        "race,voter,candidate\n" + re.sub(r"(?m)^\b", "hedge,", PAIRS) + "gate,Ada,Red\ngate,Cy,Tan\n",
        "--where race=hedge",
        votes(),
    ),
    "consent": (
        marked("Yes", "No", "Who,Fig,Oak,Yew,I accept the terms", [",Yes"] * 5),
        "--columns 2-4",
        votes(),
    ),
    "weights by another name": (
        marked("x", "", "Who,Fig,Oak,Yew,Uzito", STAKES),
        "--weight-column 5",
        WEIGHTED,
    ),
    "counts before lists": (
        "40,Fig,Yew\n7,Fig,Yew\n7,Oak\n120,Fig,Oak\n3,Yew\n",
        "--weight-column 1",
        WEIGHTED,
    ),
    "voters before lists": (
        "".join(
            f"{name},{cell.replace(';', ',')}\n"
            for name, cell in zip(["Ada", "Ben", "Cy", "Di", "Ed"], CELLS)
        ),
        "--voter-column 1",
        votes(),
    ),
    "pairs under unknown words": ("Hautesle,candidate\n" + PAIRS, "--voter-column 1", votes()),
    "a voter twice": (marked("1", "0").replace("Ben", "Ada"), "--voter-column none", votes()),
    "wrong totals": (marked("1", "0") + "Total,3,2,4\n", "--skip 7", votes()),
    "a footer": (marked("x", "") + "\nExported by the club\n", "--skip 8", votes()),
    "an unknown header": ("Kura\n" + "\n".join(CELLS), "--header 1", votes()),
    "a lone first ballot": ("Elm\n" + "\n".join(CELLS), "--header 0", votes(VOTES + ", Elm")),
    "an empty row": ("Fig,Oak\nx,\n,\nx,x\n", "--blank-rows count", votes("Fig, -, Fig Oak")),
    "a placeholder": (timed("Muda,Kura", [*CELLS, "None"]), "--blank None", votes(VOTES + ", -")),
    "another separator": (
        timed("Muda,Kura", [c.replace(";", " / ") for c in CELLS]),
        "--list-separator /",
        votes(),
    ),
    "a comma in a name": (
        timed("Muda,Kura", [f'"{c.replace(";", ", ").replace("Fig", "Fig, wild")}"' for c in CELLS]),
        """--candidates '"Fig, wild"'""",
        votes(VOTES.replace("Fig", "Fig,_wild")),
    ),
    "a filler among choices": (
        timed("Muda,Choice 1,Choice 2,Choice 3", [",".join([*c.split(";"), "NA", "NA"][:3]) for c in CELLS]),
        "--blank NA",
        votes(),
    ),
    "a word between names": (
        timed("Muda,Kura", [c.replace(";", " and ") for c in CELLS]),
        "--list-separator ' and '",
        votes(),
    ),
    "a column of ones": (marked("1", "0", "Who,Fig,Oak,Yew,BatchId", [",1"] * 5), "--columns 2-4", votes()),
    "a row of winners": (marked("x", "") + "Winner,x,,x\n", "--skip 7", votes()),
    "a total below lists": ("\n".join([*CELLS, "Total: 5"]), "--skip 6", votes()),
    "a column with a mark of its own": (
        "Who,Fig,Oak,Yew\nAda,x,,bai\nBen,x,,bai\nCy,,x,\n",
        "--columns 2-3",
        votes("Fig, Fig, Oak"),
    ),
    "names with spaces": ("Red Oak\nYew\nRed Oak\n", "--separator ,", votes("Red_Oak, Yew, Red_Oak")),
    "a voter twice, in another case": (
        marked("1", "0").replace("Ben", "ADA"),
        "--voter-column none",
        votes(),
    ),
    "a footer under the names": (
        "No.,"
        + re.sub("\n(?=.)", lambda m: f"\n{m.start()},", marked("x", ""))
        + "\n,Counted by the club in March\n",
        "--skip 8",
        votes(),
    ),
    "voters named with #": (marked("1", "0").replace("Di", "#4"), "--comment none", votes()),
}


@pytest.mark.parametrize("case", ASKED)
def test_a_refusal_offers_the_right_reading(read, case):
    text, remedy, expected = ASKED[case]
    name = "a.txt" if "spaces" in case else "a.csv"
    with pytest.raises(BadInput, match=rf"{name}:\d+: ") as error:
        read(text, name)
    assert expected in [votes_of(read(text, name, **reading.keywords)) for reading in error.value.readings]
    option, value = shlex.split(remedy)
    options = {option[2:].replace("-", "_"): int(value) if option == "--header" else value}
    assert votes_of(read(text, name, **options)) == expected


@pytest.mark.parametrize("again", ["ada  lee", "ADA@X.ORG"])
def test_a_voter_is_known_again_however_her_name_is_typed(read, again):
    people = ["Ada Lee", "Ben Fox", "Cy Orr"] if " " in again else ["ada@x.org", "ben@x.org", "cy@x.org"]
    rows = zip(range(4), [*people, again], ["1,0", "0,1", "1,1", "0,1"])
    text = "No.,Member,Fig,Oak\n" + "".join(f"{number + 1},{who},{marks}\n" for number, who, marks in rows)
    with pytest.raises(BadInput, match=r":5: the voter .* is already on line 2"):
        read(text)
    election = read(text, repeats="last")
    assert votes_of(election) == votes("Oak, Fig Oak, Oak") and election.notes[-1].endswith("left out: 2")


def test_codes_that_differ_in_case_are_two_voters_and_a_repeated_number_gets_a_note(read):
    assert read("Voter ID,Fig,Oak\naB,1,0\nAb,0,1\ncD,1,1\n").voters == 3
    assert read("voter,Fig,Oak\na,1,0\nA,0,1\nB,1,1\nC,1,1\n").voters == 4
    rows = "".join(f"{min(v, 11)},{name} Lee,{v % 2},1\n" for v, name in enumerate("ABCDEFGHIJKL", 1))
    assert "'11' is in the column 'No.' more than once" in read("No.,Member,Fig,Oak\n" + rows).notes[0]


@pytest.mark.parametrize(("no", "first"), [("", "x,✓"), ("x", "✓")])
def test_a_cross_beside_a_tick_is_likelier_a_yes_if_many_cells_are_empty(read, no, first):
    text = marked("✓", no).replace("Ada,✓", "Ada,x")
    with pytest.raises(BadInput, match="a cross beside another mark may mean no") as error:
        read(text)
    offered = [reading.keywords["approve"] for reading in error.value.readings]
    assert offered[0] == first and {"x,✓", "✓"} <= set(offered)


def test_a_withdrawal_in_a_heading_gets_a_note_and_a_near_miss_gets_the_name(read):
    text = marked("1", "0", "Who,Fig,Oak,Yew tree (withdrew)")
    assert "tells of a withdrawal" in read(text).notes[-1]
    assert not any("withdrawal" in note for note in read(text, exclude="Yew tree (withdrew)").notes)
    with pytest.raises(BadInput, match=r"but 'Yew tree \(withdrew\)' is"):
        read(text, exclude="Yew tree")


@pytest.mark.parametrize("columns", ["Fig,Oak,Yew", "2-4", "2,3,4", ["Fig", 3, "Y*"]])
def test_columns_by_heading_position_and_pattern(read, columns):
    assert votes_of(read(marked("1", "0", "Who,Fig,Oak,Yew,Elm", [",1"] * 5), columns=columns)) == votes()


@pytest.mark.parametrize(("approve", "count"), [("5", 1), ("4,5", 2), ("3-5", 3), (">=2", 4), ("<2", 2)])
def test_the_values_that_approve(read, approve, count):
    election = read("a,b\n" + "".join(f"{score},3\n" for score in (3, 0, 5, 1, 4, 2) * 2), approve=approve)
    assert election.approvals[0] == 2 * count


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": "Elm"}, "there is no column 'Elm'"),
        ({"columns": "2-9"}, "there is no column '2-9'"),
        ({"approve": "Oui"}, "no cell fits approve='Oui'"),
        ({"weight_column": "Who"}, "the weight is 'Ada'"),
        ({"header": 99}, "no row starts here"),
        ({"skip": "last"}, "not a list of lines"),
        ({"where": "Who"}, "COLUMN=VALUE"),
        ({"layout": "rows"}, "is not one of"),
        ({"sheet": "1"}, "workbooks only"),
        ({"colums": "2"}, "not a reading option"),
    ],
)
def test_an_option_that_does_not_fit(read, options, message):
    with pytest.raises(BadInput, match=message):
        read(marked("1", "0"), **options)


def test_a_header_above_echoes_is_no_ballot_because_of_one_odd_cell(read):
    with pytest.raises(BadInput, match="may be a header"):
        read("Fig,Oak,Yew\nFig,,Yew\n,Oak,Yew\nFig,,Elm\n")


def test_lists_can_be_forced(read):
    assert {"Y", "N", "Ada"} < set(read(marked("Y", "N"), format="lists").candidates)
    assert votes_of(read(marked("Y", "N"), format="matrix")) == votes()


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("voter,b,a,weight\np,1,0,2\nq,1,1,1.5\n", "matrix"),
        ("b,c,a\nx,,\nx,,x\n", "matrix"),
        ("Hedge [b],Hedge [a]\n1,0\n1,1\n", "matrix"),
        ("1 0 1\n0 1 1\n", "matrix"),
        ("c10,c2\nc2\n-\n", "lists"),
        ('voter,approvals\n1,"Yew, Fig"\n2,Oak\n', "lists"),
    ],
)
def test_a_table_that_is_right_when_taken_literally_keeps_its_digest(read, text, format):
    assert read(text).digest == read(text, format=format).digest


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
def test_a_written_election_is_read_rightly_or_is_on_offer(layout, tmp_path):
    outcomes = Counter()
    for seed in range(100):
        chance = random.Random(f"{layout.__name__}{seed}")
        noises = [noise for noise in NOISES if seed % 2 and chance.random() < 0.4]
        path, written = write(layout, chance, tmp_path, noises)
        try:
            election = read_election(path)
        except BadInput as error:
            offered = [votes_of(read_election(path, **reading.keywords)) for reading in error.readings]
            outcomes["offered" if written.votes in offered else "missed"] += 1
        else:
            assert votes_of(election) == written.votes, seed
            outcomes["read"] += 1
        if not written.noise:
            assert votes_of(read_election(path, **written.options)) == written.votes, seed
    assert outcomes["missed"] <= 2  # a few have three voters under headings in an unknown language
    assert outcomes["read"] > 30 or layout.__name__ in ("scores", "transposed", "labelled")


def test_fuzzing_gives_an_election_or_one_line(read):
    chance, outcomes = random.Random(0), Counter()
    texts = [*READ.values(), *(text for text, _, _ in ASKED.values())]
    pieces = [*'\n\n,,;;:"{}[]#*-01x \t²٣', "9" * 50, "Total", "1/0", ""]
    options = [{"layout": name} for name in ("marks", "transposed", "cell", "choices", "pairs")]
    options += [{"header": 0}, {"header": 2}, {"columns": "2"}, {"approve": "1"}, {"voter_column": 1}]
    options += [{"weight_column": 2}, {"list_separator": " "}, {"blank": "x"}, {"skip": "2-3"}]
    for _ in range(700):
        text = chance.choice(texts)
        for _ in range(chance.randint(0, 3)):
            start, other = chance.randint(0, len(text)), chance.randint(0, len(text))
            insertion = chance.choice([chance.choice(pieces), text[other : other + 20]])
            text = text[:start] + insertion + text[start + chance.choice([0, 1, 1, 5, 60, 999]) :]
        given = {k: v for option in chance.sample(options, chance.randint(0, 2)) for k, v in option.items()}
        try:
            election = read(text, **given)
        except BadInput as error:
            assert "a.csv" in str(error), (text, given)
            outcomes["refused"] += 1
        else:
            assert min(election.counts) > 0 and all(election.candidates)
            outcomes["read"] += 1
    assert min(outcomes.values()) > 70


def test_the_tables_in_the_manual_hold_one_election(read):
    manual = (EXAMPLES.parent / "docs" / "how-to" / "tables.md").read_text(encoding="utf-8")
    tables = re.findall(r"(?ms)(?:`--(\w+) '?([\w*]+)'?` for this:\n\n)?^```csv\n(.*?)^```", manual)
    found = [votes_of(read(text, **({option: value} if option else {}))) for option, value, text in tables]
    assert found == [votes("Fig Yew, Fig Oak")] * 8
