"""The command: its results, partial and unfinished runs, resuming, and its independence of the search."""

import ast
import copy
import json
import shutil
import subprocess
import sys

import pytest
from audit_support import audit
from helpers import ROOT, found, nashcore, nashcore_json, read_records, rewrite_shard

from nashcore_cli.audit import known, run, saved, shard
from nashcore_cli.commands.proof.audit_output import audit_document, audit_text
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict
from nashcore_cli.jobs.locks import locked
from nashcore_cli.store import STAGES
from nashcore_cli.store.expected import expected
from nashcore_cli.store.manifest import MANIFEST, Entry, Manifest, read_manifest
from nashcore_cli.store.plan import Plan

FIVE = range(4, 6)


@pytest.mark.parametrize("rows", [4, 5])
def test_small_runs_pass(run_copy, rows):
    result = audit(run_copy, rows, seed=0)
    known.check_known(result, "")
    document = audit_document(result, 0, passed=True)
    assert document["complete"] and document["seed"] is None and document["table"] is None
    assert [level["source"] for level in document["levels"]] == ["audit"] * 3 + ["run"] * (rows - 3)
    assert document["levels"][0]["labelled_sets"] == 2**rows - 1


@pytest.mark.parametrize(
    ("rows", "counts"),
    [
        (6, [279, 712, 1162, 2153, 32286, 6053, 46, 597, 46, 0]),
        (7, [61846, 208472, 3200557, 888719, 16854, 1579161, 30929, 298, 0]),
    ],
)
def test_the_papers_tables_and_lemmas(run_copy, rows, counts):
    document = nashcore_json("audit", "--rows", rows, "--dir", run_copy, "--jobs", 2)
    assert list(document["table"]["counts"].values()) == list(document["table"]["paper"].values()) == counts
    assert document["lemma"]["holds"] and document["complete"]
    assert document["digests"] == {stage: expected("digests")[f"rows-{rows}"][stage] for stage in STAGES}


def test_the_text_sets_the_table_beside_the_papers_and_ends_with_the_verdict(run_copy):
    lines = nashcore("audit", "--rows", 6, "--dir", run_copy, "--jobs", 1).stdout.splitlines()
    assert "raw minimal targets 32,286 32,286 =" in [" ".join(line.split()) for line in lines]
    assert lines[-1].startswith("Established: ") and "Not established: that the certificates" in lines[-1]


def test_known_counts_and_lemmas_are_compared(run_copy, monkeypatch):
    result = audit(run_copy, 6)
    for change, reason in (
        (lambda found: found.table.counts.update(upper_cone=598), "598 upper_cone, but the paper has 597"),
        (lambda found: found.table.exceptions.append("here"), "lem:bv-ca-six is false: here"),
        (lambda found: found.counts[6].update(feasible=1), "6 columns: 8 feasible"),
    ):
        changed = copy.deepcopy(result)
        change(changed)
        with pytest.raises(FalseClaim, match=reason):
            known.check_known(changed, "")
        assert "Established" not in audit_text(changed, passed=False)
        assert not audit_document(changed, 0, passed=False)["complete"]
    monkeypatch.setitem(expected("reference")["labelled_sets"], "rows-6", [63, 1])
    with pytest.raises(FalseClaim, match=r"2 columns: .* labelled sets, but the reference has 1"):
        known.check_known(result, "")


def test_a_sample_says_so_and_its_matrix_work_serves_the_full_audit(run_copy):
    columns = range(6, 8)
    sampled = audit_document(audit(run_copy, 7, columns, seed=5), 0, passed=True)
    six, seven = sampled["scan"]
    assert six["scanned_matrices"] == six["matrices"]
    assert 0 <= seven["scanned_matrices"] - seven["matrices"] / 100 < sampled["shards"]["planned"]
    assert not sampled["complete"] and [line["feasible"] for line in sampled["census"]] == [188, None]
    assert "1% sample" in sampled["established"] and "seed 5" in sampled["established"]
    assert "--full" in sampled["not_established"] and "beyond --columns 6-7" in sampled["not_established"]
    assert audit(run_copy, 7, columns, seed=6).reused == {"matrices": 8, "regions": 0}
    full = audit_document(audit(run_copy, 7, columns), 0, passed=True)
    assert not full["complete"] and full["shards"]["reused"] == {"matrices": 8, "regions": 0}
    assert "saved progress" in full["not_established"] and "--full" not in full["not_established"]


def test_the_sample_follows_from_the_seed_and_the_shard():
    first, again, *others = (
        shard.sample(1001, 7, index, seed).tolist() for index, seed in [(0, 0), (0, 0), (0, 1), (1, 0)]
    )
    assert first == again and first not in others and len(set(first)) == 11
    assert len(shard.sample(1001, 6, 0, 0)) == len(shard.sample(1001, 8, 0, None)) == 1001


def test_an_interrupted_audit_resumes_with_the_same_result(run_copy, monkeypatch):
    def interrupt(task):
        if task.shard == 3:
            raise KeyboardInterrupt
        return shard.audit_shard(task)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(run, "audit_shard", interrupt)
        audit(run_copy, 7, FIVE)
    resumed, fresh = audit(run_copy, 7, FIVE), audit(run_copy, 7, FIVE, resume=False)
    assert (resumed.reused, fresh.reused) == ({"matrices": 3, "regions": 3}, {"matrices": 0, "regions": 0})
    assert (resumed.levels, resumed.counts) == (fresh.levels, fresh.counts)


@pytest.mark.parametrize(("stage", "reused"), [("matrices", (7, 7)), ("regions", (8, 7))])
def test_saved_progress_is_for_the_shards_that_it_covered(run_copy, stage, reused):
    audit(run_copy, 7, FIVE)
    folder = run_copy / stage / "rows-7"
    rewrite_shard(folder, 2, read_records(folder, 2, stage)[::-1], stage)
    assert tuple(audit(run_copy, 7, FIVE).reused.values()) == reused


def test_damaged_or_misplaced_progress_and_that_of_another_program_are_redone(run_copy, monkeypatch):
    before, folder = audit(run_copy, 7, FIVE), run_copy / "audit" / "rows-7"
    (folder / "classes-4-5-00000").write_bytes((folder / "classes-4-5-00000").read_bytes()[:-8])
    (folder / "matrices-4-5-00001").write_bytes(b"")
    shutil.copy(folder / "regions-4-5-00003", folder / "regions-4-5-00002")
    after = audit(run_copy, 7, FIVE)
    assert after.reused == {"matrices": 6, "regions": 7} and after.levels == before.levels
    monkeypatch.setattr(saved, "_program", lambda: "another")
    assert audit(run_copy, 7, FIVE).reused == {"matrices": 0, "regions": 0}


def test_the_folder_is_locked(run_copy):
    with locked(run_copy, 5):
        result = nashcore("audit", "--rows", 5, "--dir", run_copy)
    assert result.returncode == 3 and "another run" in result.stderr


def test_a_missing_run_names_its_command_and_is_not_created(tmp_path):
    result = nashcore("audit", "--rows", 6, "--dir", tmp_path / "none", "--json")
    assert result.returncode == json.loads(result.stdout)["exit_code"] == 3
    assert f"missing; first run: nashcore prove --rows 6 --dir {tmp_path / 'none'}" in result.stderr
    assert not (tmp_path / "none").exists()


@pytest.mark.parametrize("stage", STAGES)
def test_an_unfinished_run_names_its_command(run_copy, stage):
    folder = run_copy / stage / "rows-7"
    (folder / "shard-00000.parquet").unlink()
    with pytest.raises(NoVerdict, match="file is missing; first run: nashcore prove --rows 7"):
        audit(run_copy, 7)
    manifest = read_manifest(folder, stage)
    del manifest.entries[0]
    (folder / MANIFEST).write_bytes(manifest.encode())
    with pytest.raises(NoVerdict, match=f"{stage}/rows-7: unfinished; first run: nashcore prove --rows 7"):
        audit(run_copy, 7)


def test_folders_that_do_not_belong_together_are_refused(run_copy):
    shutil.copy(run_copy / "matrices" / "rows-5" / MANIFEST, run_copy / "matrices" / "rows-4")
    with pytest.raises(BadInput, match="its manifest is for 5 rows"):
        audit(run_copy, 4)
    (run_copy / "regions" / "rows-6" / MANIFEST).write_bytes(Manifest("regions", Plan.of(6, FIVE)).encode())
    with pytest.raises(BadInput, match="not those of the matrices"):
        audit(run_copy, 6)


def test_a_run_of_some_columns_gets_the_lower_levels_from_the_audit(run_copy, tmp_path):
    nashcore_json("prove", "--rows", 6, "--columns", 6, "--dir", tmp_path / "some", "--jobs", 1)
    with pytest.raises(NoVerdict, match="it has only --columns 6"):
        audit(tmp_path / "some", 6)
    result = audit(tmp_path / "some", 6, range(6, 7))
    assert result.levels == audit(run_copy, 6, range(6, 7)).levels and result.table is None


def test_nine_rows(tmp_path):
    nashcore_json("prove", "--rows", 9, "--columns", 4, "--dir", tmp_path, "--jobs", 1)
    result = audit(tmp_path, 9, range(4, 5))
    known.check_known(result, "")
    assert (result.counts[4]["scanned_matrices"], result.counts[4]["scanned_regions"]) == (16188, 87)


def test_nine_rows_without_their_parents_get_no_verdict(tmp_path):
    plan = Plan(9, range(8, 9), ())
    for stage in STAGES:
        (tmp_path / stage / "rows-9").mkdir(parents=True)
        (tmp_path / stage / "rows-9" / MANIFEST).write_bytes(
            Manifest(stage, plan, {0: Entry(0, "0" * 64)}).encode()
        )
    with pytest.raises(NoVerdict, match="nashcore prove --rows 9 --columns 4-8"):
        audit(tmp_path, 9, plan.columns)


def test_a_run_without_any_matrix_is_not_complete(run_copy):
    rewrite_shard(run_copy / "matrices" / "rows-4", 0, [], "matrices")
    with pytest.raises(FalseClaim, match="4 columns: a matrix is missing"):
        audit(run_copy, 4)


def test_the_audit_has_no_assert():
    package = ROOT / "nashcore_cli"
    for path in [*found(package, "audit/**/*.py"), *found(package, "commands/proof/audit*.py")]:
        assert not [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Assert)]


def test_an_audit_loads_nothing_from_the_search(run_copy):
    code = (
        "import sys, pathlib; from nashcore_cli.commands.proof import audit, audit_output;"
        "from nashcore_cli.audit.run import Plan, audit_run;"
        "pool = type('Inline', (), {'map': map})();"
        f"audit_run(pathlib.Path({str(run_copy)!r}), Plan.of(5), pool, 0); print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "nashcore_cli.audit.scan" in loaded
    assert not [name for name in loaded if name.startswith("nashcore_cli.search")]


def test_an_audit_of_some_columns_of_a_run_is_not_complete(run_copy):
    document = nashcore_json("audit", "--rows", 7, "--columns", "4-5", "--full", "--dir", run_copy)
    assert not document["complete"] and "beyond --columns 4-5" in document["not_established"]
