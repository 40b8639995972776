"""`elect` and `check` on many files, and the files that they write."""

import csv
import json
import os
from pathlib import Path

import pytest
from click.exceptions import Exit
from election_helpers import nashcore as nashcore

from nashcore_cli.commands.elections import batch
from nashcore_cli.elections import elect, read_election
from nashcore_cli.errors import NoVerdict

HOW = {"weights": None, "projects": None}


def summary(name="s.csv"):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


def elect_or_die(file):
    if file.name == "fatal.pb":
        os._exit(9)
    return None, elect(read_election(file))


def test_many_files_give_a_row_each(nashcore):
    Path("=1+1.pb").write_text("nothing")
    code, _, progress = nashcore("check =1+1.pb riverton.pb --costs --selected --summary s.csv")
    bad, good = summary()
    assert code == 2 and "[2/2]" in progress and bad["file"] == "'=1+1.pb" and bad["error"].startswith("'=")
    assert (good["verdict"], good["deviation"], good["blocking_share"]) == ("blocked", "3,4", "40000")
    assert nashcore("elect town.pb riverton.pb --costs --jobs 1")[0] == 0


def test_a_worker_that_dies_costs_only_its_own_file(nashcore, capsys):
    files = [Path("fatal.pb"), Path("town.pb")]
    with pytest.raises(Exit, match="3"):
        batch.run(elect_or_die, files, Path("s.csv"), HOW, 1, False, False)
    assert [(row["exit_code"], row["error"]) for row in summary()] == [
        ("3", "a worker died with status 9"),
        ("0", ""),
    ]
    assert "fatal.pb: a worker died" in capsys.readouterr().err


def test_an_interrupt_loses_no_row_and_no_earlier_summary(nashcore, monkeypatch):
    def rows(work, files, jobs):
        yield 1, batch._row(work, files[1])
        raise KeyboardInterrupt

    monkeypatch.setattr(batch, "_rows", rows)
    Path("s.csv").write_text("earlier")
    code, _, error = nashcore("elect town.pb riverton.pb --costs --summary s.csv")
    assert code == 130 and "s.partial.csv" in error and Path("s.csv").read_text() == "earlier"
    assert [row["error"] for row in summary("s.partial.csv")] == ["interrupted", ""]


def test_the_rows_in_json_have_the_types_of_a_single_result(nashcore):
    Path("loop.pb").symlink_to("loop.pb")
    single = json.loads(nashcore("check riverton.pb --costs --selected --json")[1])
    output = nashcore("check riverton.pb loop.pb --costs --selected --json --summary s.csv")[1]
    good, bad = json.loads(output)["files"]
    keys = "verdict", "committee", "deviation", "exact", "budget", "k", "exit_code"
    assert [good[key] for key in keys] == [single[key] for key in keys]
    assert good.keys() == bad.keys() and bad["exit_code"] == 2


@pytest.mark.parametrize(
    "line",
    [
        "elect --costs --summary riverton.pb town.pb",
        "check --selected --report town.pb riverton.pb",
        "elect --out town.pb riverton.pb",
        "elect -k 1 --summary club.csv a.csv b.csv",
        "elect town.pb riverton.pb --summary dangling",
        "elect town.pb --out loop",
        "elect town.pb riverton.pb --summary club.csv --budget plenty",
        "elect town.pb riverton.pb --summary club.csv --costs -k 2",
    ],
)
def test_a_slip_is_refused_before_the_work_and_no_file_changes(nashcore, line):
    Path("dangling").symlink_to("nowhere/s.csv")
    Path("loop").symlink_to("loop")
    before = {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}
    code, output, error = nashcore(line)
    assert (code, output, error.count("\n")) == (2, "", 1)
    assert before == {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def test_an_earlier_summary_is_replaced_whatever_its_name(nashcore):
    name = "s" * 250 + ".csv"
    for k in (1, 2):
        assert nashcore(f"elect club.csv club.csv -k {k} --jobs 1 --summary {name}")[0] == 0
        assert [row["k"] for row in summary(name)] == [str(k)] * 2


@pytest.mark.parametrize("line", ["elect --out r", "check --selected --report r", "elect --summary r"])
def test_a_result_that_cannot_be_saved_is_still_printed(nashcore, monkeypatch, line):
    def fail(path, data):
        raise NoVerdict(f"{path}: cannot be written: No space left on device")

    monkeypatch.setattr("nashcore_cli.store.files.write_file", fail)
    code, output, error = nashcore(f"{line} riverton.pb --costs")
    assert code == 3 and "number of approved projects" in output and "No space left" in error
