"""The proof commands, run as a user runs them."""

import json
import shutil
import subprocess
import sys

import pytest
from helpers import CERTIFICATES, nashcore, nashcore_json, read_records, rewrite_shard

from nashcore_cli.check.folder import replay_folder
from nashcore_cli.commands.main import run
from nashcore_cli.search.propose import Prover
from nashcore_cli.store import STAGES
from nashcore_cli.store.expected import expected
from nashcore_cli.store.manifest import Manifest, read_manifest
from nashcore_cli.store.plan import Plan


def digests(directory, rows=7):
    return {stage: read_manifest(directory / stage / f"rows-{rows}", stage).digest() for stage in STAGES}


@pytest.mark.parametrize("rows", range(4, 8))
def test_a_finished_run_is_replayed_and_not_made_again(finished_runs, rows):
    document = nashcore_json("prove", "--rows", rows, "--dir", finished_runs, "--expect-digests")
    assert document["census"] == [line for line in expected("reference")["census"] if line["rows"] == rows]
    assert document["shards"]["computed"] == 0
    assert document["digests"] == expected("digests")[f"rows-{rows}"]


def test_stages_one_by_one_with_one_job_give_the_same_content(finished_runs, tmp_path):
    seen = []
    for command in ("enumerate", "floors", "certify"):
        line = nashcore_json(command, "--rows", 7, "--dir", tmp_path, "--jobs", 1)["census"][-1]
        seen.append([key for key, count in line.items() if count is not None][2:])
    assert seen == [["matrices", "cases"], ["feasible", "unresolved"], ["fixed", "adaptive"]]
    assert digests(tmp_path) == digests(finished_runs)
    assert nashcore("replay", tmp_path).returncode == 0


def test_replay_claims_only_what_it_checked():
    document = nashcore_json("replay", CERTIFICATES, "--rows", 7)
    assert {(line["matrices"], line["cases"]) for line in document["census"]} == {(None, None)}
    last = nashcore("replay", CERTIFICATES / "rows-6").stdout.splitlines()[-1]
    assert "all 8 certificates" in last and "Not established: the completeness of the search" in last
    assert (
        "coverage was not checked" in nashcore("replay", CERTIFICATES / "rows-6/shard-00000.parquet").stdout
    )


def test_a_run_of_some_columns_is_whole_only_on_demand(tmp_path):
    census = nashcore_json("prove", "--rows", 7, "--columns", 6, "--dir", tmp_path)["census"]
    assert [(line["columns"], line["matrices"], line["feasible"]) for line in census] == [(6, 22302, 188)]
    assert nashcore("replay", tmp_path, "--columns", 6).returncode == 0
    result = nashcore("replay", tmp_path)
    assert result.returncode == 3 and "covers only --columns 6" in result.stderr
    result = nashcore("prove", "--rows", 7, "--dir", tmp_path)
    assert result.returncode == 2 and "made with --rows 7 --columns 6" in result.stderr


@pytest.mark.parametrize(("command", "maker"), [("floors", "enumerate"), ("certify", "floors")])
def test_a_stage_names_the_command_for_its_input(command, maker, tmp_path):
    result = nashcore(command, "--rows", 5, "--dir", tmp_path)
    assert result.returncode == 3 and f"nashcore {maker} --rows 5" in result.stderr


def truncate(path):
    path.write_bytes(path.read_bytes()[:-20])


def flip(path):
    data = bytearray(path.read_bytes())
    data[100] ^= 0x10
    path.write_bytes(data)


def swap(path):
    shutil.copy(path.with_name("shard-00002.parquet"), path)


def empty_folder(path):
    shutil.rmtree(path)
    path.mkdir()


DAMAGE = [
    ("shard-00003.parquet", lambda path: path.unlink(), {3}, "missing"),
    ("shard-00003.parquet", lambda path: path.write_bytes(b""), {3}, "empty"),
    ("shard-00003.parquet", truncate, {2}, "truncated"),
    ("shard-00003.parquet", flip, {1, 2}, ""),
    (
        "shard-00003.parquet",
        swap,
        {1},
        "manifest",
    ),
    ("manifest.json", lambda path: path.unlink(), {3}, "missing"),
    ("manifest.json", lambda path: path.write_bytes(b""), {3}, "empty"),
    ("manifest.json", truncate, {2}, "damaged"),
    ("", empty_folder, {3}, "missing"),
    ("", shutil.rmtree, {3}, "no such folder"),
]


@pytest.mark.parametrize(("name", "damage", "codes", "cause"), DAMAGE)
def test_replay_names_the_damaged_file_and_the_cause(seven, name, damage, codes, cause, capsys):
    damage(seven / name)
    assert run(["replay", str(seven), "--jobs", "1"]) in codes
    message = capsys.readouterr().err
    assert str(seven / name) in message and cause in message and message.count("\n") == 1


@pytest.mark.parametrize(
    ("given", "copy"),
    [
        ("rows-7", "rows-7/certificates/rows-7"),
        ("rows-7", "rows-7/rows-7"),
        (".", "certificates/rows-7"),
    ],
)
def test_a_good_copy_does_not_stand_in_for_the_folder_named(seven, capsys, given, copy):
    shutil.copytree(CERTIFICATES / "rows-7", seven.parent / copy)
    swap(seven / "shard-00003.parquet")
    assert run(["replay", str(seven.parent / given)]) == 2
    assert "ambiguous" in capsys.readouterr().err


def test_replay_names_what_it_checked(seven, capsys):
    assert run(["replay", str(seven.parent), "--jobs", "1"]) == 0
    assert f"Checked: {seven}\n" in capsys.readouterr().out


def test_a_manifest_that_changes_during_a_replay(seven, monkeypatch, capsys):
    def change_first(*arguments):
        rewrite_shard(seven, 0, read_records(seven, 0)[::-1])
        return replay_folder(*arguments)

    monkeypatch.setattr("nashcore_cli.run.replay.replay_folder", change_first)
    assert run(["replay", str(seven), "--jobs", "1"]) == 3
    assert "changed during the replay" in capsys.readouterr().err


def test_no_certificates_and_no_known_count_give_no_verdict(tmp_path, capsys):
    folder = tmp_path / "rows-9"
    folder.mkdir()
    (folder / "manifest.json").write_bytes(Manifest("certificates", Plan(9, range(8, 10), ()), {}).encode())
    rewrite_shard(folder, 0, [])
    assert run(["replay", str(folder), "--columns", "8-9"]) == 3
    assert "no certificate with 8 columns" in capsys.readouterr().err


def test_replay_of_an_empty_folder_or_absent_rows(seven, tmp_path):
    (tmp_path / "nothing").mkdir()
    assert run(["replay", str(tmp_path / "nothing")]) == 3
    assert run(["replay", str(seven.parent), "--rows", "8"]) == 3
    assert run(["replay", str(seven / "shard-00000.parquet"), "--rows", "8"]) == 3


@pytest.mark.parametrize(
    "line",
    [
        "prove --rows 3", "prove --rows x", "prove --columns 7-4", "prove --rows 6 --columns 7",
        "prove --jobs 0", "prove --bogus", "replay", "bogus", "enumerate --columns 2",
    ],
)  # fmt: skip
def test_a_wrong_option_gets_one_line(line, capsys):
    assert run(line.split()) == 2
    output = capsys.readouterr()
    assert output.err.count("\n") == 1 and not output.out


def test_an_error_is_json_too(capsys):
    assert run(["replay", "nowhere", "--json"]) == 3
    assert json.loads(capsys.readouterr().out)["exit_code"] == 3


def test_uncertified_regions_go_to_a_file_and_the_exit_code_is_1(in_process, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(Prover, "certificate", lambda self: None)
    assert run(["prove", "--rows", "7", "--dir", str(tmp_path)]) == 1
    failures = tmp_path / "certificates/rows-7/failures.txt"
    assert str(failures) in capsys.readouterr().err
    assert failures.read_text().splitlines()[1].endswith("| 2 | 1111111 | uncertified")
    assert run(["replay", str(tmp_path)]) == 1


def test_an_interrupt_while_the_modules_load():
    code = """
import runpy, sys
class Interrupt:
    def find_spec(name, *_):
        if name == "click":
            raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupt)
runpy.run_module("nashcore_cli", run_name="__main__")
"""
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (130, "")
