"""Costs, the tree search and the Droop quota: against brute force, and as commands."""

import json
import random
import re
from collections import Counter
from pathlib import Path

import pytest
from election_helpers import Page
from election_helpers import nashcore as nashcore
from election_twins import blocks_with_costs, costed_claim, in_core, random_seats, small_election

from nashcore_cli.elections import check_committee, elect, from_ballots, to_document, verify
from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.search.blocking import solver_deviation
from nashcore_cli.elections.search.branching import grow_tree
from nashcore_cli.elections.search.sparse import Approvals, Deadline


def money(claim):
    return {"costs": dict(zip(claim.election.candidates, claim.costs)), "budget": claim.limit}


def test_an_elected_outcome_is_in_the_core_and_spends_what_it_can():
    for seed in range(400):
        given = costed_claim(seed)
        result = elect(given.election, **money(given))
        claim, left = result.claim, result.budget - result.spent
        assert left >= 0 and not blocks_with_costs(claim), seed
        assert all(claim.is_full(c) or cost > left for c, cost in enumerate(given.costs))
        assert verify(given.election, to_document(result), **money(given)).exact


def test_each_search_with_costs_agrees_with_brute_force():
    seen = Counter()
    for seed in range(400):
        claim = costed_claim(seed)
        election, blocked = claim.election, blocks_with_costs(claim)
        result = check_committee(election, election.members(claim.seats), **money(claim))
        assert result.exact and result.verdict == ("blocked" if blocked else "core"), seed
        assert blocked or verify(election, to_document(result), **money(claim)).exact
        assert (grow_tree(claim, Approvals.of(election), Deadline(60))[0] is not None) == blocked, seed
        assert (solver_deviation(claim, Deadline(60)) is not None) == blocked, seed
        seen.update([result.proof, *["tie"] * (blocked and result.blocking_share == result.deviation_cost)])
    assert seen.keys() == {"weights", "tree", "deviation", "tie"}


def test_equal_costs_and_the_tree_give_the_verdicts_for_k_seats():
    for seed in range(300):
        election, k = small_election(seed)
        seats, costs = random_seats(election, k, seed), dict.fromkeys(election.candidates, "2.5")
        result = check_committee(election, election.members(seats), costs=costs, budget=2.5 * k)
        assert (result.verdict == "core") == in_core(election, k, seats)
        for droop in (False, True):
            found = grow_tree(Claim(election, k, seats, droop), Approvals.of(election), Deadline(60))[0]
            assert (found is None) == in_core(election, k, seats, droop)


def test_elect_under_the_droop_quota():
    for seed in range(150):
        election, k = small_election(seed)
        result = elect(election, k, quota="droop")
        assert len(result.committee) == k and in_core(election, k, result.claim.seats, droop=True)
        assert verify(election, to_document(result)).claim.droop


def test_only_the_time_limit_gives_no_verdict(nashcore):
    code, output, error = nashcore("elect town.pb --quota droop --time-limit 0 --out r.json")
    assert (code, output) == (3, "") and "time ran out" in error and not Path("r.json").exists()


@pytest.mark.parametrize(
    "how", [{"k": 1}, {"k": 1, "quota": "droop"}, {"costs": dict.fromkeys("abc", 2), "budget": 3}]
)
def test_a_decisive_tie_is_noted(how):
    assert "for a, and against b, c" in elect([{"a"}, {"b"}, {"c"}], **how).notes[0]
    assert "the order" not in "".join(elect([{"a"}, {"a"}, {"b"}, {"c"}], **how).notes)


def test_no_other_order_changes_a_committee_that_has_no_note():
    noted = 0
    for seed in range(90):
        chance = random.Random(seed)
        ballots = [{c for c in "abcd" if chance.random() < 0.5} for _ in range(4)]
        costs = {"costs": {c: chance.randint(1, 3) for c in "abcd"}, "budget": chance.randint(3, 6)}
        how = [{"k": 2}, {"k": 2, "quota": "droop"}, costs][seed % 3]
        result = elect(from_ballots(ballots, candidates="abcd"), **how)
        if any("the order" in note for note in result.notes):
            noted += 1
            continue
        for order in ("dcba", "bdca", "cadb"):
            assert set(elect(from_ballots(ballots, candidates=order), **how).committee) == {*result.committee}
    assert 10 < noted < 80
    ballots, costs = [{"a"}, {"a", "b", "c"}, {"a", "b"}, {"c"}], {"a": 3, "b": 2, "c": 3}
    assert "for b, and against c" in elect(ballots, costs=costs, budget=6).notes[0]


def test_a_group_that_needs_no_free_project_is_preferred():
    ballots, costs = [{"gone"}, {"a"}, {"b"}, {"b"}], {"gone": 0, "a": 2, "b": 2}
    assert check_committee(ballots, ["a"], costs=costs, budget=4).deviation == ("b",)
    result = check_committee(ballots, ["a", "b"], costs=costs, budget=4)
    assert "gone" in result.deviation and "rests on gone, at no cost" in result.notes[0]


def test_a_funded_project_without_votes_is_noted():
    election = from_ballots([{"a"}], candidates="ab")
    assert elect(election, costs={"a": 10, "b": 90}, budget=100).notes[0].endswith("nobody approves: b")


def test_a_result_with_costs_is_held_to_its_files(nashcore):
    costs = "project,cost\nChess,300\nChoir,450\nClimbing,1200\nCrêpes,150\nCycling,600\nBudget,1500\n"
    Path("club-costs.csv").write_text(costs, encoding="utf-8")
    assert "Budget: 1500" in nashcore("read club.csv --projects club-costs.csv")[1]
    for file, table, options in (
        ("riverton.pb", "riverton.pb", "--costs"),
        ("club.csv", "club-costs.csv", "--projects club-costs.csv"),
    ):
        code, output, _ = nashcore(f"elect {file} {options} --out r.json")
        assert code == 0 and "number of approved projects" in output
        assert "number of approved projects" in nashcore(f"verify {file} r.json")[1]
        text = Path(table).read_text(encoding="utf-8")
        for old in ("100000", "60000") if file == table else ("1500", "1200"):
            Path(table).write_text(text.replace(old, old + "1"), encoding="utf-8")
            assert nashcore(f"verify {file} r.json")[0] == 1


def test_a_budget_that_pays_for_no_project(nashcore):
    code, output, _ = nashcore("elect riverton.pb --budget 100 --out r.json --report r.html")
    assert code == 0 and "The outcome costs 0 EUR of 100 EUR" in output
    assert nashcore("verify riverton.pb r.json --exact")[0] == 0
    assert "nashcore computed this outcome" in Path("r.html").read_text(encoding="utf-8")


def test_every_output_of_check_says_if_it_ignores_the_costs(nashcore):
    assert "ignores the projects' costs" in nashcore("check riverton.pb --selected --report a.html")[1]
    page = Page(Path("a.html").read_text(encoding="utf-8")).text
    assert "ignores the projects' costs" in page and "fills only 2 of the k = 3 seats" in page
    nashcore("check riverton.pb --selected --summary s.csv")
    assert "costs are otherwise ignored" in Path("s.csv").read_text()
    assert "ignores" not in nashcore("check riverton.pb --selected --costs")[1]


def test_notes_on_the_budget(nashcore):
    _, output, notes = nashcore("elect town.pb --json")
    assert json.loads(output)["format_version"] == 1 and "over the budget of 120,000" in notes
    code, output, notes = nashcore("check riverton.pb --selected --budget 40000,50")
    assert code == 0 and "judged all the same" in notes and "but the file states 100,000 EUR" in output


def test_the_page_of_an_audit_names_the_group_and_keeps_text_as_text(nashcore):
    Path("a.pb").write_text(
        Path("riverton.pb").read_text().replace("North", "<img src=x>").replace("EUR", "<i>")
    )
    assert nashcore("check a.pb --costs --selected --report a.html")[0] == 1
    page = Page(Path("a.html").read_text(encoding="utf-8"))
    assert all(
        part in page.text for part in ("4 of the 10 voters", "40,000 <i>", "<img src=x> bank playground")
    )
    assert not {"img", "i"} & {tag for tag, _ in page.tags}


def test_the_page_of_an_audit_lists_the_ballots_of_the_group(nashcore):
    nashcore("check riverton.pb --costs --selected --report a.html")
    lists = re.findall("<ul>(.*?)</ul>", Path("a.html").read_text(encoding="utf-8"))
    assert [re.findall("<li><bdi>(.*?)</bdi></li>", ballot) for ballot in lists] == [
        ["North bank playground", "North bank footpath"],
        ["Centre cycle racks", "North bank playground", "North bank footpath"],
        ["North bank playground", "Evening bus"],
    ]
