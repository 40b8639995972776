"""`elect` and `check` on many files."""

import csv
import os
from pathlib import Path

import pytest
from click.exceptions import Exit
from test_election_commands import nashcore as nashcore

from nashcore_cli.commands import election_batch as batch
from nashcore_cli.elections import elect, read_election

HOW = {"weights": None, "projects": None}


def summary():
    return list(csv.DictReader(Path("s.csv").read_text().splitlines()))


def elect_or_die(file):
    if file.name == "fatal.pb":
        os._exit(9)
    return None, elect(read_election(file))


def test_many_files_give_a_row_each(nashcore):
    Path("=1+1.pb").write_text("nothing")
    code, _, progress = nashcore("check =1+1.pb riverton.pb --costs --selected --summary s.csv")
    bad, good = summary()
    assert code == 2 and "[2/2]" in progress and bad["file"] == "'=1+1.pb" and bad["error"].startswith("'=")
    assert (good["verdict"], good["deviation"], good["blocking_share"]) == ("blocked", "3", "30000")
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


@pytest.mark.parametrize("finished", [0, 1])
def test_an_interrupt_loses_no_row_and_no_earlier_summary(nashcore, monkeypatch, finished):
    def rows(work, files, jobs):
        yield from [(1, batch._row(work, files[1]))] * finished
        raise KeyboardInterrupt

    monkeypatch.setattr(batch, "_rows", rows)
    Path("s.csv").write_text("error\nearlier\n")
    assert nashcore("elect town.pb riverton.pb --costs --summary s.csv")[0] == 130
    assert [row["error"] for row in summary()] == (["interrupted", ""] if finished else ["earlier"])
