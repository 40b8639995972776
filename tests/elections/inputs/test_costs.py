"""Reading costs, budgets and selections, from Pabulib files and from tables of projects."""

import json
from fractions import Fraction as F
from pathlib import Path

import pytest
from election_helpers import book
from election_helpers import nashcore as nashcore

from nashcore_cli.elections import read_election, selected
from nashcore_cli.elections.inputs.costs import as_budget
from nashcore_cli.elections.inputs.parsing.money import written
from nashcore_cli.elections.results.remarks import selection_notes
from nashcore_cli.errors import BadInput


@pytest.fixture
def table(tmp_path):
    def table(text):
        (tmp_path / "v.pb").write_text(pabulib("a;1;A;1\nb;1;B;0", "budget;7\ncurrency;EUR"))
        (tmp_path / "p.csv").write_text(text.replace(" | ", "\n"), encoding="utf-8")
        election = read_election(tmp_path / "v.pb", projects=str(tmp_path / "p.csv"))
        found = as_budget(election)
        return found.costs, found.limit

    return table


@pytest.fixture
def pb(tmp_path):
    def pb(*arguments, **more):
        (tmp_path / "a.pb").write_text(pabulib(*arguments, **more))
        return read_election(tmp_path / "a.pb")

    return pb


def pabulib(projects, meta="budget;100", header="selected", votes="vote\n1;a\n2;b"):
    start = f"META\nkey;value\n{meta}\nPROJECTS\nproject_id;cost;name;{header}"
    return f"{start}\n{projects}\nVOTES\nvoter_id;{votes}\n"


def test_a_workbook_of_costs_reads_like_its_text(nashcore):
    rows = [["Project", "Cost (€)"], ["Chess", 300.5], ["Choir", 450], ["Climbing", 1200], ["Crêpes", 0]]
    rows += [["Cycling", 0.1], ["Budget", 1500]]
    Path("p.csv").write_text("".join(f"{name},{cost}\n" for name, cost in rows), encoding="utf-8")
    Path("p.xlsx").write_bytes(book(Costs=rows))
    a, b = (json.loads(nashcore(f"elect club.csv --json --projects p.{kind}")[1]) for kind in ("csv", "xlsx"))
    assert a["costs"] == b["costs"] and a["committee"] == b["committee"]
    assert (b["costs"]["Chess"], b["costs"]["Cycling"], b["budget"]) == ("601/2", "1/10", "1500")
    Path("p.xlsx").write_bytes(book(Costs=[*rows, ["Darts", 1.125]]))
    assert json.loads(nashcore("elect club.csv --json --projects p.xlsx")[1])["costs"]["Darts"] == "9/8"
    Path("p.xlsx").write_bytes(book(Costs=rows, Draft=rows))
    code, _, error = nashcore("elect club.csv --projects p.xlsx")
    assert code == 2 and "keep only that of the projects" in error


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,-1\nb,1", "p.csv:2: the cost of 'a' is '-1'"),
        ("a,1\nb,", "p.csv:3: the cost of 'b' is missing"),
        ("a,1", "'b' has no row"),
        ("a,1\nb,1\nb,2", "p.csv:4: 'b' is listed twice"),
        ("a,40.000\nb,1", "ambiguous"),
        ("a,$1\nb,€1", "currency"),
        ("a,1\nb,1\nTotal,3", "not the sum"),
        ("a,1\nb,1", "no budget is stated"),
    ],
)
def test_a_faulty_table_of_projects(nashcore, rows, message):
    Path("v.csv").write_text("a,b\n1,0\n0,1\n")
    Path("p.csv").write_text(f"project,cost\n{rows}\n", encoding="utf-8")
    code, _, error = nashcore("elect v.csv --projects p.csv")
    assert (code, error.count("\n")) == (2, 1) and message in error


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,cost,note | a,300, | b,1,200,", ":3: '1,200' may be one amount"),
        ("id,cost,note | a,300 | b,€1,200", ":3: '€1,200' may be one amount"),
        ("id,cost,note | a,300 | b,12,50", ":3: '12,50' may be one amount"),
        ("id,cost,note | a,60,000 | b,1,200", ":2: '60,000' may be one amount"),
        ("id,cost,selected | a,3,1 | b,4,0 | Budget,1,500", ":4: '1,500' may be one amount"),
        ("Budget,1,500 | id,cost | a,3 | b,4", ":1: the budget is followed by '500'"),
        ("id,cost | a,300/450 | b,4", ":2: '300/450' is not one amount"),
        *(
            (f"id,cost | a,3 | b,4 | {x},7", ":4: .* seems no project")
            for x in ("Subtotal", "Remaining funds")
        ),
        ("id,cost ($) | a,3 | b,4 | Budget,€15", ":4: the currency is '€' here"),
        ("id,cost | a,$3 | b,$4", ":2: the currency is '.' here, but 'EUR' at .*v.pb:3"),
        ('id,cost | a,"40,000" | b,4', "write 40000 or 40$"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(table, text, message):
    with pytest.raises(BadInput, match=message):
        table(text)


@pytest.mark.parametrize(
    ("text", "budget"),
    [
        *(
            (f"id,cost | a,300 | b,4 | {label},10", 10)
            for label in ("Total budget", "Budget (EUR)", "BUDGET:")
        ),
        *((f"{line} | id,cost | a,300 | b,4", 10) for line in ("Budget: 10", "Budget 2026,10,EUR")),
        ("Participatory budget 2026 | id,cost | a,300 | b,4 | Total cost,304", 7),
        ("id,cost,votes | a,300,120 | b,4,80 | Total,304,200 | Budget,10", 10),
        ("id,cost (EUR) | a,€300 | b,4 euros", 7),
    ],
)
def test_the_budget_and_the_total_under_other_labels(table, text, budget):
    assert table(text) == ((300, 4), budget)


def test_a_name_in_a_pabulib_file_may_go_on_after_its_quotes(pb):
    election = pb('a;5;"Night; late" bus;1.0\nb;6;B;0', 'budget;100\ndescription;"Our town" votes')
    assert election.names == ("Night; late bus", "B") and selected(election) == ("a",)
    with pytest.raises(BadInput, match=":6: a quoted cell"):
        pb('a;5;"Night bus;1\nb;6;"B" road;0')
    with pytest.raises(BadInput, match=":10: a quoted cell"):
        pb("a;5;A;1\nab;6;B;0", votes='vote\n1;"a"b')


def test_oddities_of_a_pabulib_file_are_told(pb):
    assert "60.000 on line 6 is not read as 60000" in pb("a;60.000;A;1\nb;6;B;0").notes[0]
    assert "`weight` of VOTES is ignored" in pb("a;5;A;1\nb;6;B;0", votes="vote;weight\n1;a;9").notes[0]
    assert "none of 0, 1, 2 and 3 for c" in selection_notes(pb("a;5;A;1\nb;6;B;0\nc;7;1"))[0]
    assert not selection_notes(pb("a;5;A;1\nb;6;B;"))
    with pytest.raises(BadInput, match=":7: selected is '0 and 1'"):
        selected(pb("a;5;A;1;1\nb;6;B;0;1", header="selected;selected"))


def test_read_shows_the_costs_of_a_pabulib_file(nashcore):
    output = nashcore("read riverton.pb")[1]
    assert "Budget: 100000" in output and "60000" in output


def test_an_amount_is_shown_exactly_if_a_few_decimals_do():
    amounts = F("100.004"), F("1234.5"), F(200, 3), F(1000)
    assert list(map(written, amounts)) == ["100.0040", "1,234.50", "66.66", "1,000"]
