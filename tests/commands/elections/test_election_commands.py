"""`elect`, `verify` and `check` as commands: output, exit codes, altered results, and the page."""

import json
import random
import re
from pathlib import Path

import pytest
from election_helpers import Page
from election_helpers import nashcore as nashcore
from election_twins import EXAMPLES

from nashcore_cli.commands.elections import read, reading_options
from nashcore_cli.elections.exact.saved import checksum
from nashcore_cli.elections.inputs import options

CASES = {
    "weak": "elect three.txt -k 4",
    "rounding": "elect eight.abc.yaml --method rounding",
    "fractional": "elect club.csv -k 3 --method fractional",
    "capacities": "elect parties.cat -k 20 --capacity 9 --capacity Blue=2 --categories 2",
    "droop": "check town.pb --committee 01,02,04,06 --quota droop",
}


def saved(nashcore, case):
    code, output, _ = nashcore(f"{CASES[case]} --json --out result.json")
    assert code == 0 and json.loads(output) == json.loads(Path("result.json").read_text())
    return json.loads(output)


def verify(nashcore, case, document):
    Path("result.json").write_text(json.dumps(document))
    return nashcore(f"verify {CASES[case].split()[1]} result.json")


def test_elect_shows_names_weights_and_the_margin(nashcore):
    code, output, notes = nashcore("elect town.pb")
    assert code == 0 and re.search(r"06 +4 +1 +66.66% +Hillside bus shelter", output)
    assert "Smallest margin: 30.55%" in output and "k = 4 is the budget divided by the mean cost" in notes
    assert nashcore("elect town.pb --quiet") == (0, output, "")


def test_the_public_keys(nashcore):
    document = saved(nashcore, "weak")
    assert document["k"] == len(document["committee"]) == 4 and "c1" in document["committee"]
    assert all(re.fullmatch(r"\d+/\d+", weight) for weight in document["weights"].values())
    code, output, _ = nashcore("check town.pb --committee 01,02,03,04 --json")
    assert (code, json.loads(output)["verdict"], json.loads(output)["deviation"]) == (1, "blocked", ["06"])


@pytest.mark.parametrize("case", CASES)
def test_a_saved_result_verifies(nashcore, case):
    code, output, _ = verify(nashcore, case, saved(nashcore, case))
    assert code == 0 and ("not exactly" if case == "fractional" else "Verified exactly") in output
    assert ("Capacities: 1=9, 2=2" in output) == ("--categories 2" in output) == (case == "capacities")
    assert nashcore(CASES[case])[0] == 0


@pytest.mark.parametrize(
    ("case", "change", "message"),
    [
        ("weak", {"committee": ["c2", "c3", "c4", "c5"], "weights": {}}, "reaches the quota"),
        ("weak", {"weights": {"c2": "1/1", "c3": "1/100", "c4": "1/100"}}, "reaches the quota"),
        ("weak", {"weights": {"c1": "0/1"}}, "outside"),
        ("weak", {"k": 3}, "has 4 members"),
        ("weak", {"k": 5}, "has 4 members"),
        ("weak", {"verdict": "blocked"}, "stated verdict"),
        ("droop", {"committee": ["01", "02", "03", "04"], "proof": "enumeration"}, "a group blocks"),
        ("droop", {"proof": "deviation", "deviation": ["07"]}, "does not block"),
        ("capacities", {"k": 21}, "has 20 members"),
        ("fractional", {"k": 4}, "residual"),
        ("fractional", {"reduction": []}, "residual"),
        ("fractional", {"reduction": [{"candidates": ["Chess"]}]}, "cannot afford"),
        ("fractional", {"ballots": []}, "payments"),
    ],
)
def test_the_mathematics_refuses_a_changed_result_without_any_checksum(nashcore, case, change, message):
    document = saved(nashcore, case) | change
    del document["checksum"]
    code, output, error = verify(nashcore, case, document)
    assert (code, output) == (1, "") and message in error and "result.json" in error


def test_a_change_that_leaves_the_certificate_valid_is_refused_too(nashcore):
    document = saved(nashcore, "weak")
    document["weights"]["c1"] = "9/10"
    code, _, error = verify(nashcore, "weak", document)
    assert code == 1 and "changed after it was written" in error
    del document["checksum"]
    assert verify(nashcore, "weak", document)[0] == 0


def test_a_result_for_another_election_or_k_is_refused(nashcore):
    saved(nashcore, "weak")
    Path("more.txt").write_text(Path("three.txt").read_text() + "-\n")
    for other in ("more.txt", "town.pb"):
        code, _, error = nashcore(f"verify {other} result.json")
        assert code == 1 and "another election" in error
    assert nashcore("verify three.txt result.json -k 3")[0] == 1


def test_a_saved_blocking_group_is_recounted(nashcore):
    assert nashcore("check town.pb --committee 01,02,03,04 --out result.json")[0] == 1
    code, _, error = nashcore("verify town.pb result.json")
    assert code == 1 and "the recount confirms" in error


@pytest.mark.parametrize("case", CASES)
def test_no_mutation_of_a_result_verifies_or_crashes(nashcore, case):
    original, chance = json.dumps(saved(nashcore, case)), random.Random(case)
    junk = [
        None,
        True,
        -1,
        0,
        2,
        10**400,
        0.5,
        float("nan"),
        "",
        "1/0",
        "c1",
        "\ud800",
        [],
        [[]],
        {},
        {"1": 1},
    ]
    for attempt in range(60):
        holder = document = json.loads(original)
        while True:
            key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not (isinstance(holder[key], dict | list) and holder[key] and chance.random() < 0.8):
                break
            holder = holder[key]
        holder[key] = chance.choice(junk)
        sealed = attempt % 2 and json.dumps(document) != original
        if not sealed:
            del document["checksum"]
        code, _, error = verify(nashcore, case, document)
        assert code in ((1, 2, 3) if sealed else (0, 1, 2, 3)) and (code == 0 or error.count("\n") == 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "result.json:1: not valid JSON"),
        ("[]", "'format_version' is missing"),
        ('{"format_version": 4}', "the format version is 4"),
        ('{"k": 1, "k": 2}', "appears twice"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep nesting"),
    ],
)
def test_an_unreadable_result(nashcore, text, message):
    Path("result.json").write_text(text)
    code, _, error = nashcore("verify town.pb result.json")
    assert code == 2 and message in error


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("elect missing.pb", "missing.pb: cannot be read"),
        ("elect .", "not a regular file"),
        ("elect three.txt", "three.txt: no committee size is stated; give one with -k"),
        ("elect town.pb -k 0", "town.pb: k = 0 is impossible"),
        ("elect town.pb -k 8", "from 1 to 7"),
        ("elect town.pb --method rounding", "at most 8 voters"),
        ("elect town.pb --capacity 99999999999", "--capacity: the capacity"),
        ("elect town.pb --capacity 9=2", "--capacity: '9' is not a candidate"),
        ("elect town.pb --capacity many", "not N or ID=N"),
        ("elect town.pb --encoding rot13", "not a known text encoding"),
        ("elect town.pb --categories 2", ".cat files only"),
        ("elect town.pb --out town.pb", "would overwrite"),
        ("elect town.pb --out same --report same", "would overwrite"),
        ("elect town.pb --out nowhere/result.json", "cannot be written"),
        ("check town.pb --committee 01,9", "--committee: '9' is not a candidate of town.pb"),
        ("check town.pb --committee 01,01", "more often than its capacity"),
        ("check town.pb --committee ,", "no candidate"),
        ("check town.pb --committee 01,02 -k 1", "has 2 members, but k is 1"),
    ],
)
def test_a_mistake_gets_one_line_and_exit_2(nashcore, line, message):
    code, output, error = nashcore(line)
    assert (code, output, error.count("\n")) == (2, "", 1) and message in error
    assert Path("town.pb").read_bytes() == (EXAMPLES / "town.pb").read_bytes()


def test_check_takes_names_and_shows_the_blocking_group(nashcore):
    code, output, _ = nashcore("check town.pb --committee", '01, Cycle lane,"Library; longer hours",04')
    assert code == 1 and "would choose: 06 (Hillside bus shelter)" in output and "a group of 4" in output


def test_check_exits_3_when_time_runs_out(nashcore):
    Path("wide.yaml").write_text(f"profile: [{list(range(20, 60))}, {list(range(20))}]")
    code, output, _ = nashcore(
        "check wide.yaml --time-limit 0 --json --committee", ",".join(map(str, range(19, 49)))
    )
    assert (code, json.loads(output)["verdict"]) == (3, "unknown")


@pytest.mark.parametrize("method", ["weak", "fractional", "rounding"])
def test_names_stay_text_on_the_page_and_in_the_terminal(nashcore, method):
    names = ["<script>alert(1)</script>", "<img src=x>", "a&amp\x1b[2J"]
    Path("<b>.csv").write_text(",".join(names) + "\n1,1,0\n1,0,1\n")
    code, output, _ = nashcore(f"elect <b>.csv -k 2 --method {method} --report page.html")
    page = Page(Path("page.html").read_text(encoding="utf-8"))
    assert code == 0 and names[0] in output and "\x1b" not in output
    assert all(name in page.text for name in names)
    assert not {"script", "img", "b", "link"} & {tag for tag, _ in page.tags}
    assert not {"src", "href"} & {key for _, attributes in page.tags for key in attributes}
    assert "url(" not in page.text and sum(tag == "rect" for tag, _ in page.tags) == 3


def test_the_bars_are_drawn_to_scale(nashcore):
    nashcore("elect town.pb --report page.html")
    tags = Page(Path("page.html").read_text(encoding="utf-8")).tags
    (quota,) = {float(attributes["x1"][:-1]) for tag, attributes in tags if tag == "line"}
    bars = [float(attributes["width"][:-1]) / quota for tag, attributes in tags if tag == "rect"]
    assert len(bars) == 7 and bars[3] == pytest.approx(2 / 3, abs=1e-3)  # four voters at 1/2 each; quota 3


def test_exact_refuses_a_solvers_word(nashcore, monkeypatch):
    monkeypatch.setattr("nashcore_cli.elections.properties.core.find_weights", lambda *_: None)
    monkeypatch.setattr("nashcore_cli.elections.search.payment_lp.find_payments", lambda *_: None)
    monkeypatch.setattr("nashcore_cli.elections.properties.core.TREE_SHARE", 0)
    Path("wide.yaml").write_text(f"profile: {[[c] for c in range(40)]}")
    line = "check wide.yaml --json --committee " + ",".join(map(str, range(20)))
    code, output, _ = nashcore(line)
    assert (code, json.loads(output)["proof"]) == (0, "solver")
    code, output, error = nashcore(line, "--exact")
    assert (code, json.loads(output)["verdict"]) == (3, "unknown") and "CP-SAT's word" in error


@pytest.mark.parametrize("case", CASES)
def test_exact_refuses_a_numerical_result_only(nashcore, case):
    saved(nashcore, case)
    code = nashcore(f"verify {CASES[case].split()[1]} result.json --exact")[0]
    assert code == (3 if case == "fractional" else 0)


@pytest.mark.parametrize("claim", [{"verdict": "core"}, {"proof": "weights"}, {"exact": True}])
def test_a_fractional_result_may_claim_no_more_than_it_is(nashcore, claim):
    document = saved(nashcore, "fractional") | claim
    del document["checksum"]
    code, _, error = verify(nashcore, "fractional", document)
    assert code == 1 and "cannot claim" in error


@pytest.mark.parametrize("method", ["weak", "fractional"])
def test_the_verdict_line_names_another_k(nashcore, method):
    other = "This is for k = 2, but the file implies k = 4."
    assert other in nashcore(f"elect town.pb -k 2 --method {method} --out result.json --quiet")[1]
    assert other in nashcore("verify town.pb result.json --quiet")[1].splitlines()[-1]
    assert other in nashcore("check town.pb -k 2 --committee 01,02 --quiet")[1].split("In the core")[1]
    assert "implies" not in nashcore("elect town.pb --quiet")[1]


def test_read_shows_what_was_understood(nashcore):
    Path("a.csv").write_text("Name,Fig,Oak,weight,Comments\nAda,Y,N,2,hi\nBen,Y,Y,1.5,\nCy,N,N,1,\n")
    code, output, _ = nashcore("read a.csv")
    assert code == 0 and "Layout: marks" in output and "Columns, ignored: Comments" in output
    assert "Voters: 4.5, of whom 1 approve nobody" in output and re.search(r"Fig +3.5\nOak +1.5", output)
    document = json.loads(nashcore("read a.csv --json")[1])
    assert [column["use"] for column in document["columns"]] == [
        "voter",
        "votes",
        "votes",
        "weight",
        "ignored",
    ]
    assert document["voters"] == "9/2" and document["candidates"][1]["approvals"] == "3/2"


def test_a_result_records_its_reading_options(nashcore):
    Path("a.csv").write_text("Fig,Oak,Elm,Uzito\n5,1,4,30\n2,4,4,7\n")
    assert (
        nashcore("elect a.csv -k 1 --columns Fig,Oak --approve 4-5 --weight-column Uzito --out r.json")[0]
        == 0
    )
    code, output, _ = nashcore("verify a.csv r.json")
    assert code == 0 and "--columns Fig,Oak --weight-column Uzito --approve 4-5" in output


def test_stakes_are_found_again_from_another_folder(nashcore):
    Path("in").mkdir()
    Path("in/a.cat").write_text("# NUMBER ALTERNATIVES: 2\n2: 1\n1: 2\n")
    Path("in/a.dat").write_text("1: 1, 1\n2: 9\n")
    assert "would overwrite" in nashcore("elect in/a.cat -k 1 --weights in/a.dat --out in/a.dat")[2]
    assert nashcore("elect in/a.cat -k 1 --weights in/a.dat --out r.json")[0] == 0
    Path("in").rename("moved")
    assert "Committee: 2" in nashcore("verify moved/a.cat r.json")[1]


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("Member,Fig,Oak\nAda,Y,N\nBen,Y,Y\n", "lists"),
        ("40,Fig,Oak\n7,Fig\n7,Oak\n", "lists"),
        ("id,precinct,Fig,Oak\n1,,1,0\n2,,1,1\n", "matrix"),
    ],
)
def test_a_result_from_a_misread_file_fails_and_says_how_it_was_read(nashcore, text, format):
    Path("a.csv").write_text(text)
    document = json.loads(nashcore(f"elect a.csv -k 1 --format {format} --json")[1])
    document["election"]["reading"] = {}
    Path("r.json").write_text(json.dumps(document | {"checksum": checksum(document)}))
    code, _, error = nashcore("verify a.csv r.json")
    assert code == 1 and f"give --format {format}" in error
    assert nashcore(f"verify a.csv r.json --format {format}")[0] == 0


def test_names_print_as_typed_and_controls_do_not(nashcore):
    names = ["کتاب\u200cخانه", "👩\u200d🌾", "山田\u3000花子"]
    Path("a.csv").write_text(",".join([*names, "a\u202eb\x9b"]) + "\n1,1,1,1\n", encoding="utf-8")
    for line in ("read a.csv", "elect a.csv -k 4"):
        output = nashcore(line)[1]
        assert all(name in output for name in names) and "a\\u202eb\\x9b" in output
    assert names[0] + "x" in nashcore("check a.csv --committee", names[0] + "x")[2]


def test_the_command_offers_every_reading_option():
    offered = {parameter.name for parameter in read.command.params} - {"file", "quiet", "as_json"}
    assert offered == options.Options.__annotations__.keys()
    assert (set(reading_options.FORMATS), reading_options.LAYOUTS) == (set(options.FORMATS), options.LAYOUTS)
