"""Budgets as cities state them, `verify --strict`, and files that a failed run leaves alone."""

import html
import json
import re
from pathlib import Path

import pytest
from election_helpers import Page
from election_helpers import nashcore as nashcore

from nashcore_cli.elections.exact.saved import checksum


def write(projects, votes, *meta, header="project_id;cost;selected"):
    rows = [vote if ";" in vote else f"v{number};{vote}" for number, vote in enumerate(votes.split())]
    lines = ["META", "key;value", "budget;60", *meta, "PROJECTS", header, *projects.split()]
    Path("a.pb").write_text("\n".join([*lines, "VOTES", "voter_id;vote", *rows]) + "\n")


@pytest.fixture
def run(nashcore):
    def run(line):
        code, output, said = nashcore(f"{line} --json")
        return code, json.loads(output), said

    return run


def test_plain_counting_wins_if_it_is_in_the_core_and_preferred(run):
    write("pool;60;1 sign;2;0", "pool pool pool pool pool,sign")
    _, result, said = run("elect a.pb --costs --out r.json")
    assert result["committee"] == ["pool"] and "by 4 to 0" in said
    assert run("verify a.pb r.json --strict --costs")[0] == 0


def test_an_unspent_budget_is_explained(run):
    write("pool;60;1 sign;2;0", "pool pool pool pool sign")
    said = run("elect a.pb --costs")[2]
    assert "58 of the budget stays unspent" in said and "would spend 60, but some group" in said


@pytest.mark.parametrize("rule", ["--threshold file", "--threshold 2", "--exclude sign"])
def test_a_threshold_or_an_exclusion(run, nashcore, rule):
    write("pool;55;1 sign;10;0", "pool pool pool pool sign", "min_project_score_threshold;4")
    code, output, said = nashcore("check a.pb --costs --selected")
    assert (
        code == 1
        and "This rests on sign, below the file's threshold of 4" in output
        and "not applied" in said
    )
    code, result, _ = run(f"check a.pb --costs --selected {rule} --out r.json")
    assert (code, result["format_version"], result["election"]["excluded"]) == (0, 3, ["sign"])
    assert f"with what the result itself chose: {rule}, --costs." in nashcore("verify a.pb r.json")[1]
    assert [run(f"verify a.pb r.json --strict --costs {more}")[0] for more in ("", rule)] == [1, 0]
    assert run(f"elect a.pb --costs {rule}")[1]["committee"] == ["pool"]


def test_a_threshold_applies_to_a_stated_score(run):
    write(
        "pool;55;3 sign;10;9",
        "pool pool sign",
        "min_project_score_threshold;9",
        header="project_id;cost;score",
    )
    assert run("read a.pb --threshold file")[1]["excluded"] == ["pool"]


def test_a_group_that_needs_no_project_under_the_threshold_is_preferred(run):
    write("pool;55;1 sign;1;0 tree;20;0", "pool pool sign tree tree", "min_project_score_threshold;2")
    _, result, said = run("check a.pb --costs --selected")
    assert result["deviation"] == ["tree"] and "rests on" not in said


@pytest.mark.parametrize(
    "edit",
    [
        lambda result: result.update(utility="the cost of approved projects"),
        lambda result: result["election"].update(reading={}, excluded=[]),
        lambda result: result["election"]["reading"].update(threshold="1"),
        lambda result: result["election"].update(excluded=["pool"]),
    ],
)
def test_verify_refuses_an_edited_question(run, edit):
    write("hall;30;0 sign;5;1 pool;55;1 rare;1;0", "hall,sign hall,sign hall,sign pool pool rare")
    code, result, _ = run("check a.pb --costs --selected --threshold 2")
    edit(result)
    Path("r.json").write_text(json.dumps(result | {"checksum": checksum(result)}))
    assert (code, run("verify a.pb r.json")[0]) == (0, 1)


def test_utility_by_cost_is_for_audits(run):
    write("hall;30;0 sign;5;1 pool;55;1", "hall,sign hall,sign pool pool")
    assert run("check a.pb --costs --selected")[0] == 0
    code, result, _ = run("check a.pb --selected --utility cost")
    assert (code, result["deviation"], result["format_version"]) == (1, ["hall"], 3)
    assert run("check a.pb --committee hall,sign --utility cost --out r.json")[0] == 0
    assert [run(f"verify a.pb r.json --strict {more}")[0] for more in ("--costs", "--utility cost")] == [1, 0]
    code, _, said = run("elect a.pb --utility cost")
    assert code == 2 and "can be empty" in said


def test_what_pabulib_means(run, nashcore):
    write("pool;55;1 sign;10;3", "pool pool pool x;sign x;sign", "comment;#1: Paid <b>late</b>; twice.")
    code, output, said = nashcore("check a.pb --costs --selected --report a.html")
    assert code == 0 and "55 of 60. A further 10 came from other money" in output
    assert "other money" in said and "voter x" in said and "over the budget" not in said
    assert "#1: Paid <b>late</b>; twice." in nashcore("read a.pb")[1]
    assert "#1: Paid <b>late</b>" in Page(Path("a.html").read_text(encoding="utf-8")).text
    write("pool;60;0 sign;60;1", "pool,sign pool,sign", "vote_type;ordinal")
    assert [run(f"check a.pb --costs --selected {ranks}")[0] for ranks in ("", "--ranks 1")] == [0, 1]
    write("pool;55;0 sign;10;0", "pool sign")
    assert run("check a.pb --costs --selected")[1]["deviation"] == ["sign"]
    assert run("check a.pb --costs --committee=")[1]["deviation"] == ["sign"]
    write("pool;55;0", "pool", "default_score;1")
    assert "a.pb:4: default_score is 1" in run("read a.pb")[1]["error"]


@pytest.mark.parametrize(
    ("made", "asked"),
    [
        ("-k 2 --skip 2", "-k 2"),
        ("-k 2", "-k 3"),
        ("-k 2 --capacity 2", "-k 2"),
        ("-k 2 --quota droop", "-k 2"),
        ("-k 2 --exclude Chess", "-k 2"),
        ("--projects cheap.csv", "--projects dear.csv"),
        ("--projects cheap.csv", "-k 2"),
        ("--projects cheap.csv --budget 3", "--projects cheap.csv"),
        ("-k 2", "--projects cheap.csv"),
    ],
)
def test_strict_takes_nothing_from_the_result(run, made, asked):
    for name, cost in (("cheap", 1), ("dear", 2)):
        rows = "".join(f"{c},{cost}\n" for c in ("Chess", "Choir", "Climbing", "Crêpes", "Cycling"))
        Path(f"{name}.csv").write_text(f"project,cost\n{rows}Budget,2\n", encoding="utf-8")
    assert run(f"elect club.csv {made} --out r.json")[0] == 0
    assert run("verify club.csv r.json")[1]["from_result"]
    assert [run(f"verify club.csv r.json --strict {options}")[0] for options in (made, asked)] == [0, 1]


@pytest.mark.parametrize(
    ("line", "code", "kept", "aside"),
    [
        ("check a.pb --selected --utility cost --time-limit 0 --out", 3, "r.json", "r.partial.json"),
        ("check a.pb --selected --utility cost --time-limit 0 --report", 3, "r.html", "r.partial.html"),
        ("elect a.pb missing.pb --costs --jobs 1 --summary", 2, "r.csv", "r.partial.csv"),
        ("elect a.pb --costs --time-limit 0 --out", 3, "r.json", None),
    ],
)
def test_a_run_without_a_verdict_leaves_an_earlier_file(nashcore, line, code, kept, aside):
    write("pool;55;1 sign;10;0", "pool pool pool,sign")
    Path(kept).write_text("{earlier")
    found, _, said = nashcore(f"{line} {kept}")
    assert found == code and Path(kept).read_text() == "{earlier"
    assert (aside in said and Path(aside).exists()) if aside else "nothing is written to r.json" in said


def test_a_target_that_cannot_be_written_is_refused_before_the_search(nashcore, monkeypatch):
    monkeypatch.setattr("nashcore_cli.commands.elections.shared.load", None)
    Path("kept.json").write_text("{}")
    Path("kept.json").chmod(0o444)
    for target in ("kept.json", "x" * 300, "no/r.json"):
        assert "cannot be written" in nashcore(f"elect town.pb --out {target}")[2]


def test_the_page_answers_an_officials_questions_in_order(nashcore):
    nashcore("check riverton.pb --costs --selected --report a.html")
    page = Page(Path("a.html").read_text(encoding="utf-8"))
    parts = ["Yes. A group", "How badly?", "40%", "40,000 EUR", "35,000 EUR", "3of them got nothing"]
    parts += ["need not be the largest", "Which projects?", "instead?", "Voters who gain", "How the members"]
    places = [page.text.index(part) for part in parts]
    assert places == sorted(places) and "core" not in page.text[: places[-1]].replace("nashcore", "")
    assert ("details", {}) in page.tags and sum(tag == "svg" for tag, _ in page.tags) == 3


@pytest.mark.parametrize(
    "question",
    ["poll.csv --approve Yes --exclude Pear -k 3 --quota droop", "parties.cat -k 9 --capacity 9", "town.pb"],
)
def test_the_command_on_the_page_verifies_the_result(nashcore, question):
    assert nashcore(f"elect {question} --out result.json --report page.html")[0] == 0
    (command,) = re.findall("<code>nashcore (.*?)</code>", Path("page.html").read_text(encoding="utf-8"))
    assert "--strict" in command and nashcore(html.unescape(command))[0] == 0


def test_strict_names_the_options_that_differ(nashcore):
    nashcore("elect poll.csv --approve Yes --exclude Pear -k 3 --out result.json")
    code, _, error = nashcore("verify poll.csv result.json --approve Yes -k 3 --strict")
    assert code == 1 and "other values for --exclude, or without" in error
