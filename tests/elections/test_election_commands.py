"""`elect`, `verify` and `check` as commands: output, exit codes, altered results, and the page."""

import gc
import json
import random
import re
import shutil
from html.parser import HTMLParser
from pathlib import Path

import pytest
from election_twins import EXAMPLES

from nashcore_cli.commands.main import run

CASES = {
    "weak": "elect three.txt -k 4",
    "rounding": "elect eight.abc.yaml --method rounding",
    "fractional": "elect club.csv -k 3 --method fractional",
    "capacities": "elect parties.cat -k 20 --capacity 9 --capacity Blue=2 --categories 2",
    "droop": "check town.pb --committee 01,02,04,06 --quota droop",
}


@pytest.fixture
def nashcore(tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def nashcore(line, *more):
        return run([*line.split(), *more]), *capsys.readouterr()

    yield nashcore
    gc.unfreeze()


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
        ('{"format_version": 2}', "the format version is 2"),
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


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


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
