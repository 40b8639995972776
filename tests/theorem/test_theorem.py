"""`theorem` holds on whole, valid certificates in any labelling, and on nothing less."""

import json
import random
import shutil
import subprocess
import time
from collections import Counter

import brute
import pytest
from helpers import (
    CERTIFICATES,
    COMMAND,
    make_table,
    nashcore,
    nashcore_json,
    read_records,
    relabel,
    rewrite_shard,
)

from nashcore_cli.check.certificate import Record
from nashcore_cli.check.shard import check_shard
from nashcore_cli.commands.main import run
from nashcore_cli.errors import FalseClaim
from nashcore_cli.search import stages
from nashcore_cli.store.manifest import read_manifest

ANSWER = ("holds", "established", "census", "regions", "digests")


@pytest.fixture(scope="module")
def reference(finished_runs, tmp_path_factory):
    """A folder in which the theorem was established for seven voters, and the answer."""
    directory = tmp_path_factory.mktemp("theorem")
    return directory, nashcore_json("theorem", "--voters", 7, "--dir", directory)


@pytest.fixture
def given(tmp_path):
    return shutil.copytree(CERTIFICATES, tmp_path / "given", ignore=shutil.ignore_patterns("rows-8"))


@pytest.fixture
def theorem(tmp_path, capsys, in_process, finished_runs, monkeypatch):
    """Runs it in this process. No known count may be what finds a fault."""
    monkeypatch.setattr("nashcore_cli.check.census.expected_counts", lambda *_: None)

    def theorem(*arguments, voters=7):
        code = run(
            [
                "theorem",
                *map(str, arguments),
                "--voters",
                str(voters),
                "--dir",
                str(tmp_path / "run"),
                "--json",
            ]
        )
        document = json.loads(capsys.readouterr().out)
        assert document["holds"] == (code == 0) == bool(document["established"])
        return code, document.get("error", "")

    return theorem


def shards(folder):
    return {
        index: list(map(Record._make, read_records(folder, index)))
        for index in read_manifest(folder, "certificates").entries
    }


def permuted(record, order):
    """Row k becomes row order[k]."""

    def moved(vector):
        return tuple(vector[order.index(place)] for place in range(len(order)))

    vectors = (record.multipliers[k : k + len(order)] for k in range(0, len(record.multipliers), len(order)))
    return record._replace(
        supports=tuple(relabel(support, order) for support in record.supports),
        floor=moved(record.floor),
        voters=tuple(order[voter] for voter in record.voters),
        multipliers=sum(map(moved, vectors), ()),
    )


def test_the_counts_are_those_of_the_definitions(reference):
    plain = Counter(
        (columns, budget)
        for columns in range(4, 7)
        for supports in {record.supports for record in shards(CERTIFICATES / "rows-6")[0]}
        if len(supports) == columns
        for budget, _ in brute.regions(supports, 6)
    )
    found = {
        (line["columns"], line["budget"]): line["regions"]
        for line in reference[1]["regions"]
        if line["rows"] == 6
    }
    assert found == plain and reference[1]["holds"] and len(reference[1]["assumed"]) == 2


def test_permuted_rows_are_accepted(theorem, given):
    for rows in (6, 7):
        for index, records in shards(given / f"rows-{rows}").items():
            orders = {r.supports: random.Random(str(r.supports)).sample(range(rows), rows) for r in records}
            changed = [permuted(record, orders[record.supports]) for record in records]
            assert changed != records
            rewrite_shard(given / f"rows-{rows}", index, changed)
    assert theorem(given) == (0, "")


def test_another_split_into_fixed_and_adaptive_is_accepted(given, tmp_path):

    def adaptive(record):
        for voter in set(range(7)) - set(record.voters):
            for committee in range(1 << len(record.supports)):
                other = record._replace(
                    kind="adaptive",
                    voters=(*record.voters, voter),
                    committees=(*record.committees, committee),
                )
                try:
                    check_shard([other], 7, (), "")
                except FalseClaim:
                    continue
                return other

    records = shards(given / "rows-7")[0]
    place, other = next((k, o) for k, r in enumerate(records) if r.kind == "fixed" and (o := adaptive(r)))
    rewrite_shard(given / "rows-7", 0, [*records[:place], other, *records[place + 1 :]])
    assert nashcore("replay", given).returncode == 1
    result = nashcore("theorem", given, "--voters", 7, "--dir", tmp_path / "run")
    assert result.returncode == 0 and "= reference, but for the split" in result.stdout


@pytest.mark.parametrize("rows", range(4, 8))
def test_a_missing_row_count(theorem, given, rows):
    shutil.rmtree(given / f"rows-{rows}")
    code, error = theorem(given)
    assert code == 3 and f"rows-{rows} is missing" in error


def test_a_shard_a_part_and_receipts_show_nothing(theorem, given, tmp_path):
    assert theorem(given / "rows-4/shard-00000.parquet", voters=4)[0] == 3
    assert run(["prove", "--rows", "4", "--discard", "--dir", str(tmp_path / "receipts"), "--quiet"]) == 0
    for options in (["--columns", "4-6"], ["--shard", "1/2"]):
        nashcore_json("prove", "--rows", 7, *options, "--dir", tmp_path / options[0])
        shutil.rmtree(given / "rows-7")
        shutil.copytree(tmp_path / options[0] / "certificates/rows-7", given / "rows-7")
        assert nashcore("theorem", given, "--voters", 7, "--dir", tmp_path / "run").returncode == 3
    assert (
        nashcore("theorem", tmp_path / "receipts", "--voters", 4, "--dir", tmp_path / "run").returncode == 3
    )


@pytest.mark.parametrize(("rows", "index"), [(6, 0), (7, 5)])
def test_a_removed_record(theorem, given, rows, index):
    rewrite_shard(given / f"rows-{rows}", index, shards(given / f"rows-{rows}")[index][:-1])
    code, error = theorem(given)
    assert code == 1 and "a region has no certificate" in error


@pytest.mark.parametrize("sources", [[0], range(1, 8)], ids=["same shard", "another shard"])
def test_a_record_replaced_by_a_relabelled_copy_of_another(theorem, given, sources):
    found = shards(given / "rows-7")
    *kept, last = found[0]
    like = (
        r for k in sources for r in found[k] if (len(r.supports), r.kappa) == (len(last.supports), last.kappa)
    )
    rewrite_shard(
        given / "rows-7", 0, [*kept, permuted(next(r for r in like if r != last), [3, 0, 6, 1, 5, 2, 4])]
    )
    code, error = theorem(given)
    assert code == 1 and "copy" in error


def test_one_bad_certificate(theorem, given):
    *kept, last = shards(given / "rows-7")[7]
    rewrite_shard(
        given / "rows-7", 7, [*kept, last._replace(voters=((last.voters[0] + 1) % 7, *last.voters[1:]))]
    )
    code, error = theorem(given)
    assert code == 1 and "shard-00007.parquet: record" in error


def without(table, place):
    kept = [record for number, record in enumerate(table.records()) if number != place % len(table)]
    return make_table(table.stage, table.rows, kept)


@pytest.mark.parametrize("place", [0, 400, -1], ids=["light", "wider", "heavy"])
@pytest.mark.parametrize("certificates", [False, True])
def test_a_search_that_skips_a_matrix(theorem, given, monkeypatch, place, certificates):
    honest = stages.enumerate_matrices
    monkeypatch.setattr(
        stages,
        "enumerate_matrices",
        lambda plan, shard: without(honest(plan, shard), place) if plan.rows == 6 else honest(plan, shard),
    )
    code, error = theorem(*[given] * certificates, voters=6)
    assert code == 1 and "matrices/rows-6" in error


def test_a_search_that_lists_a_matrix_twice_in_place_of_another(theorem, given, monkeypatch):
    honest = stages.enumerate_matrices

    def doubled(plan, shard):
        records = list(honest(plan, shard).records())
        return make_table("matrices", plan.rows, [(records[0][0][::-1],), *records[:1], *records[2:]])

    monkeypatch.setattr(stages, "enumerate_matrices", doubled)
    code, error = theorem(given, voters=4)
    assert code == 1 and "is isomorphic to" in error


def test_a_search_that_skips_a_region(theorem, monkeypatch):
    honest = stages.scan_floors
    monkeypatch.setattr(stages, "scan_floors", lambda m: without(honest(m), 2) if m.rows == 6 else honest(m))
    code, error = theorem(voters=6)
    assert code == 1 and "a region has no certificate" in error


def test_killed_at_any_point_it_resumes_to_the_same_answer(reference, tmp_path):
    command = [*COMMAND, "theorem", "--voters", "7", "--jobs", "2", "--dir", str(tmp_path)]
    codes = []
    for pattern in (
        "*.lock",
        "regions/rows-5/*",
        "theorem/rows-6/*",
        "certificates/rows-7/*3.parquet",
        "theorem/rows-7/m*",
    ):
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not list(tmp_path.glob(pattern)):
                time.sleep(0.005)
            process.kill()
        codes.append(process.returncode)
    resumed = nashcore_json("theorem", "--voters", 7, "--dir", tmp_path)
    assert codes.count(-9) >= 4 and all(resumed[key] == reference[1][key] for key in ANSWER)
    assert "saved progress is genuine" in resumed["assumed"][-1] and resumed["reused"]["rows-6"] == 1
    fresh = nashcore_json("theorem", "--voters", 7, "--dir", tmp_path, "--fresh")
    assert all(fresh[key] == reference[1][key] for key in (*ANSWER, "assumed", "reused"))


def test_saved_progress_never_stands_in_for_the_certificates(reference, given, tmp_path):
    directory = shutil.copytree(reference[0], tmp_path / "run")
    rewrite_shard(directory / "certificates/rows-6", 0, shards(given / "rows-6")[0][1:])
    result = nashcore("theorem", "--voters", 7, "--dir", directory)
    assert result.returncode == 1 and "NOT established" in result.stdout and "holds" not in result.stdout


@pytest.mark.parametrize(
    ("stage", "change"),
    [
        ("matrices", lambda record: ((60000, *record[0][1:]),)),
        ("regions", lambda record: (record[0], 200, *record[2:])),
        ("regions", lambda record: (*record[:2], record[2][1:], *record[3:])),
    ],
)
def test_stored_values_out_of_range_never_reach_a_kernel(theorem, reference, tmp_path, stage, change):
    directory = shutil.copytree(reference[0], tmp_path / "run")
    first, *rest = read_records(directory / stage / "rows-6", 0, stage)
    rewrite_shard(directory / stage / "rows-6", 0, [change(first), *rest], stage)
    shutil.rmtree(directory / "certificates/rows-6")
    assert theorem(voters=6) == (0, "")


def test_a_run_that_breaks_off_leaves_no_older_page(tmp_path):
    (page := tmp_path / "page.html").write_text("It holds")
    assert run(["theorem", "x" * 5000, "--report", str(page), "--dir", str(tmp_path)]) == 3
    assert "It holds" not in page.read_text(encoding="utf-8")


def test_the_page_says_what_the_terminal_says(theorem, given, tmp_path):
    folder, page = given.rename(tmp_path / "<b>"), tmp_path / "page.html"
    assert theorem(folder, "--report", page, voters=6)[0] == 0
    text = page.read_text(encoding="utf-8")
    assert "at most 6 voters has a committee" in text and "hand proofs" in text and "<b>" not in text
    assert theorem(folder, "--report", page, voters=8)[0] == 3
    assert "Not established" in page.read_text(encoding="utf-8")
