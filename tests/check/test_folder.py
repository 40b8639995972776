"""Replay of whole folders: repeats, copies, manifests and the census."""

import json
import random
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest
from helpers import read_records, relabel, rewrite_shard

from nashcore_cli.check.census import Ledger, Line, check_counts
from nashcore_cli.check.certificate import Record
from nashcore_cli.check.folder import replay_file, replay_folder
from nashcore_cli.check.shard import Tally, isomorphism_class
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict
from nashcore_cli.store.manifest import MANIFEST, Entry, read_manifest, shard_name

ALL = range(4, 8)


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    """So that even a shard with seven rows takes several."""
    monkeypatch.setattr("nashcore_cli.check.shard.BATCH", 5)


def isomorphic_copy(record):
    order = [*range(1, 7), 0]
    record = Record(*record)
    back = [order.index(voter) for voter in range(7)]
    return record._replace(
        supports=tuple(relabel(support, order) for support in record.supports),
        floor=tuple(record.floor[k] for k in back),
        voters=tuple(order[voter] for voter in record.voters),
        multipliers=tuple(record.multipliers[k] for k in back) if record.multipliers else (),
    )


def test_the_census_of_seven_rows(seven):
    assert replay_folder(seven, 7, ALL) == [
        Line(7, 4, None, None, 5, 0, 0, 0),
        Line(7, 5, None, None, 2, 0, 0, 0),
        Line(7, 6, None, None, 188, 4, 4, 0),
        Line(7, 7, None, None, 342, 294, 293, 1),
    ]


def test_one_file_gives_its_own_counts(seven):
    records = read_records(seven, 3)
    census = replay_file(seven / shard_name(3))
    assert [line.columns for line in census] == sorted({len(record[0]) for record in records})
    assert sum(line.feasible for line in census) == len(records)


@pytest.mark.parametrize("place", [0, -1])
def test_a_bad_record_is_found_at_either_end(seven, place):
    for index in (0, 7):
        records = read_records(seven, index)
        bad = list(records)
        bad[place] = Record(*bad[place])._replace(kind="bad")
        rewrite_shard(seven, index, bad)
        number = place % len(records) + 1
        with pytest.raises(FalseClaim, match=f"{shard_name(index)}: record {number}: the kind"):
            replay_folder(seven, 7, ALL)
        rewrite_shard(seven, index, records)


def test_demanded_columns_are_checked_and_others_are_not(seven):
    records = read_records(seven, 0)
    rewrite_shard(seven, 0, [Record(*records[0])._replace(kind="bad"), *records[1:]])
    assert [line.feasible for line in replay_folder(seven, 7, range(7, 8))] == [342]
    with pytest.raises(FalseClaim, match="record 1: "):
        replay_folder(seven, 7, range(4, 7))


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        (lambda records: records[-1], "repeats the region of record"),
        (lambda records: records[0], "matrix repeats that of record 1,"),
        (lambda records: isomorphic_copy(records[0]), "isomorphic copy"),
    ],
)
def test_padding_within_a_shard(seven, extra, message):
    records = read_records(seven, 1)
    rewrite_shard(seven, 1, [*records, extra(records)])
    with pytest.raises(FalseClaim, match=f"record {len(records) + 1}: .*{message}"):
        replay_folder(seven, 7, ALL)


@pytest.mark.parametrize("copy", [tuple, isomorphic_copy])
@pytest.mark.parametrize("place", [0, -1])
def test_padding_from_another_shard(seven, copy, place):
    records = read_records(seven, 2)
    rewrite_shard(seven, 2, [*records, copy(read_records(seven, 1)[place])])
    with pytest.raises(
        FalseClaim, match=f"shard-00002.parquet: record {len(records) + 1}: .* in shard 1 too"
    ):
        replay_folder(seven, 7, ALL)


@pytest.mark.parametrize(
    ("place", "message"), [(0, "6 columns: 187 feasible"), (-1, "7 columns: 341 feasible")]
)
def test_a_removed_record_changes_the_census(seven, place, message):
    records = read_records(seven, 0)
    del records[place]
    rewrite_shard(seven, 0, records)
    with pytest.raises(FalseClaim, match=f"{message}, but the reference has"):
        replay_folder(seven, 7, ALL)


def test_the_first_line_of_the_census_is_compared(seven):
    rewrite_shard(seven, 0, read_records(seven, 0)[1:])
    with pytest.raises(FalseClaim, match="6 columns: 187 feasible"):
        replay_folder(seven, 7, range(6, 8))


@pytest.mark.parametrize("key", Line._fields[2:])
def test_every_count_is_compared_where_one_is_known(key):
    with pytest.raises(FalseClaim, match=f"1 {key}, but the paper has"):
        check_counts(Line(8, 8)._replace(**{key: 1}), "here")
    check_counts(Line(9, 9)._replace(**{key: 1}), "here")


@pytest.mark.parametrize("shared", [b"a", b"b", b"c"])
def test_the_ledger_remembers_every_class(shared):
    ledger = Ledger()
    ledger.add(4, Tally(Counter(), {b"a": 1, b"b": 2, b"c": 3}), "first")
    for classes in ({shared: 7, b"d": 8}, {b"e": 6, shared: 7}):
        with pytest.raises(FalseClaim, match=r"second: record 7: .* in shard 4 too"):
            ledger.add(5, Tally(Counter(), classes), "second")


def test_a_changed_shard_differs_from_its_manifest(seven):
    records = read_records(seven, 4)
    rewrite_shard(seven, 4, records[::-1], repair=False)
    with pytest.raises(FalseClaim, match=r"shard-00004.parquet: altered"):
        replay_folder(seven, 7, ALL)
    rewrite_shard(seven, 4, records[1:], repair=False)
    with pytest.raises(FalseClaim, match=r"shard-00004.parquet: it has \d+ records"):
        replay_folder(seven, 7, ALL)


def test_a_shard_that_the_manifest_lacks(seven):
    manifest = read_manifest(seven, "certificates")
    del manifest.entries[5]
    (seven / MANIFEST).write_bytes(manifest.encode())
    with pytest.raises(NoVerdict, match="lacks 1 shards, from shard-00005"):
        replay_folder(seven, 7, ALL)


@pytest.mark.parametrize("name", ["a.parquet", "z.parquet"])
def test_a_file_beyond_the_manifest(seven, name, monkeypatch):
    listing = Path.glob
    monkeypatch.setattr(Path, "glob", lambda *arguments: sorted(listing(*arguments)))
    (seven / name).write_bytes((seven / shard_name(0)).read_bytes())
    with pytest.raises(FalseClaim, match=f"{name}: the manifest does not list"):
        replay_folder(seven, 7, ALL)


@pytest.mark.parametrize("rows", [6, 8])
def test_a_folder_for_other_rows(seven, rows):
    with pytest.raises(FalseClaim, match=f"for 7 rows, not {rows}"):
        replay_folder(seven, rows, range(4, 7))


@pytest.mark.parametrize("columns", [range(4, 9), range(8, 9), range(0)])
def test_columns_that_the_folder_lacks(seven, columns):
    with pytest.raises(NoVerdict, match="covers only --columns 4-7"):
        replay_folder(seven, 7, columns)


def test_a_listed_failure_is_a_false_claim(seven):
    manifest = read_manifest(seven, "certificates")
    entry = manifest.entries[0]
    manifest.entries[0] = Entry(
        entry.records, entry.sha256, ("7 | 123 145 246 356 | 2 | 1111110 | uncertified",)
    )
    (seven / MANIFEST).write_bytes(manifest.encode())
    with pytest.raises(FalseClaim, match="1 regions have no certificate"):
        replay_folder(seven, 7, ALL)
    assert len(replay_folder(seven, 7, range(5, 8))) == 3


@pytest.mark.parametrize("results", [lambda found: found[1:], lambda found: found[:-1]])
def test_workers_must_return_every_shard(seven, results):
    with pytest.raises(NoVerdict, match="each shard once"):
        replay_folder(seven, 7, ALL, lambda function, tasks: results(list(map(function, tasks))))


def test_an_unknown_version(seven):
    document = json.loads((seven / MANIFEST).read_text())
    (seven / MANIFEST).write_text(json.dumps({**document, "format_version": 2}))
    with pytest.raises(BadInput, match="format version is 2"):
        replay_folder(seven, 7, ALL)


def test_a_file_without_records_gives_no_verdict(seven):
    rewrite_shard(seven, 0, [])
    with pytest.raises(NoVerdict, match="holds no certificate"):
        replay_file(seven / shard_name(0))


def test_threads_do_not_mix_up_their_matrices():
    choose = random.Random(0)
    matrices = [tuple(choose.sample(range(1, 255), 8)) for _ in range(4000)]
    classify, interval = partial(isomorphism_class, rows=8), sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as threads:
            found = list(threads.map(lambda _: list(map(classify, matrices)), range(4)))
    finally:
        sys.setswitchinterval(interval)
    assert found == [list(map(classify, matrices))] * 4
