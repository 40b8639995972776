"""The extracted checker accepts the certificates, and refuses false answers by itself.

The exporter reads neither manifests nor digests, so every refusal here is the checker's.
"""

# ruff: noqa: S101

import json
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from exporter.conversation import Conversation, answer, missing_parts
from exporter.emptiness import propose_empty
from exporter.messages import Certificate, Empty
from exporter.records import Records

from nashcore_cli.errors import FalseClaim
from nashcore_cli.store.parquet import decode, encode
from nashcore_cli.store.tables import Column, Table

FORMAL = Path(__file__).resolve().parents[1]
CHECKER = FORMAL / "build" / "checker"
CERTIFICATES = FORMAL.parent / "certificates"


def run(certificates, receipts, voters=6):
    options = ["--checker", CHECKER, "--certificates", certificates, "--voters", str(voters)]
    command = [sys.executable, "-m", "exporter", *options, "check", "--receipts", receipts, "--jobs", "2"]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def verdict(receipts):
    return subprocess.run([CHECKER, "verdict", "6", receipts], capture_output=True, text=True)


def altered(folder, change, rows=6):
    """A copy of the certificates, with `change` applied to the columns of the first shard for `rows`."""
    shutil.copytree(CERTIFICATES, folder, ignore=shutil.ignore_patterns("rows-8"))
    path = folder / f"rows-{rows}" / "shard-00000.parquet"
    columns = decode(path.read_bytes(), path.name, "certificates").columns
    path.write_bytes(encode(Table("certificates", rows, change(columns))))
    return folder


def keep(columns, kept):
    return {
        name: Column(values[kept])
        if lengths is None
        else Column(values[np.repeat(kept, lengths)], lengths[kept])
        for name, (values, lengths) in columns.items()
    }


def assert_refused(result):
    assert result.returncode == 1
    assert " voters: the checker refuses the answer for columns" in result.stderr
    assert "Every part is accepted" not in result.stdout


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    """For seven voters, the parts with few questions, each with its questions and true answers."""
    receipts, records, found = tmp_path_factory.mktemp("receipts"), Records(CERTIFICATES, 7), []
    with closing(Conversation(CHECKER, 7, receipts)) as checker:
        for part in missing_parts(CHECKER, 7, receipts):
            questions = checker.ask(part)
            answers = answer(records, questions)
            checker.submit(answers)
            found.append((part, questions, answers))
    assert missing_parts(CHECKER, 7, receipts) == []
    return sorted(found, key=lambda case: len(case[1]))


def assert_lie_refused(cases, receipts, applies, lie):
    """Replace one true answer by `lie(question, answer)`, in each of five parts."""
    places = [(case, k) for case in cases for k, true in enumerate(case[2]) if applies(true)][:5]
    assert len(places) == 5
    with closing(Conversation(CHECKER, 7, receipts)) as checker:
        for (part, questions, answers), k in places:
            assert checker.ask(part) == questions
            with pytest.raises(FalseClaim, match=f"refuses the answer for {questions[k]}$"):
                checker.submit([*answers[:k], lie(questions[k], answers[k]), *answers[k + 1 :]])
    assert list(receipts.iterdir()) == []


def is_certificate(true):
    return isinstance(true, Certificate)


def other_committee(_, true):
    """Of the same size: the seats move on by one column."""
    return true._replace(roundings=[(voter, (*z[1:], z[0])) for voter, z in true.roundings])


LIES = {
    "empty by the best multiplier": lambda question, _: propose_empty(question),
    "empty by the zero multiplier": lambda *_: Empty(()),
    "empty by a sum of floors": lambda *_: Empty((1,) * 7),
    "wrong committee": other_committee,
    "committee too large": lambda _, true: true._replace(
        roundings=[(i, (1,) * 7) for i, _ in true.roundings]
    ),
    "wrong voter": lambda _, true: true._replace(roundings=[((i + 1) % 7, z) for i, z in true.roundings]),
    "no voter": lambda _, true: true._replace(roundings=[]),
}


@pytest.mark.parametrize("lie", LIES)
def test_false_answer_is_refused(cases, tmp_path, lie):
    assert_lie_refused(cases, tmp_path, is_certificate, LIES[lie])


def test_empty_region_needs_its_multiplier(cases, tmp_path):
    assert_lie_refused(cases, tmp_path, lambda true: isinstance(true, Empty), lambda *_: Empty(()))


def test_too_few_answers_are_refused(cases, tmp_path):
    part, _, answers = cases[-1]
    with closing(Conversation(CHECKER, 7, tmp_path)) as checker:
        checker.ask(part)
        with pytest.raises(FalseClaim, match="refuses"):
            checker.submit(answers[:-1])


def test_search_asks_about_every_record(cases):
    """The search in Python and the search in Coq find the same number of regions."""
    manifest = json.loads((CERTIFICATES / "rows-7" / "manifest.json").read_text())
    certified = sum(is_certificate(true) for _, _, answers in cases for true in answers)
    assert certified == sum(shard["records"] for shard in manifest["shards"])


def test_parts_are_the_matrices_with_four_columns(tmp_path):
    census = json.loads((FORMAL.parent / "manifests" / "paper.json").read_text())["census"]
    (entry,) = [entry for entry in census if (entry["rows"], entry["columns"]) == (8, 4)]
    assert len(missing_parts(CHECKER, 8, tmp_path)) == entry["matrices"]


def test_certificate_without_its_multipliers_is_refused(cases, tmp_path):
    """The committees are right, so only the margins can fail. Some pass with the two free bounds."""
    with closing(Conversation(CHECKER, 7, tmp_path)) as checker, pytest.raises(FalseClaim, match="refuses"):
        for part, _, answers in cases:
            checker.ask(part)
            checker.submit([a._replace(multipliers=[]) if is_certificate(a) else a for a in answers])


def test_one_removed_certificate_is_refused(tmp_path):
    """It is one whose region is no relabelling of another, since the other's record would serve."""
    fingerprints = Records(CERTIFICATES, 7).colours.sum(axis=1).tolist()
    alone = next(number for number, value in enumerate(fingerprints) if fingerprints.count(value) == 1)

    def remove(columns):
        kept = np.arange(len(columns["kappa"].values)) != alone
        assert kept.sum() == len(kept) - 1
        return keep(columns, kept)

    assert_refused(run(altered(tmp_path / "certificates", remove, 7), tmp_path / "receipts", 7))


def test_shard_of_other_rows_is_bad_input(tmp_path):
    folder = altered(tmp_path / "certificates", lambda columns: columns)
    shutil.copy(folder / "rows-7" / "shard-00001.parquet", folder / "rows-6")
    result = run(folder, tmp_path / "receipts")
    assert result.returncode == 2 and "shard-00001.parquet: it has a record that" in result.stderr


def test_stored_wrong_committee_is_refused(tmp_path):
    def rotate(columns):
        masks, lengths = columns["committees"]
        widths = np.repeat(columns["supports"].lengths, lengths)
        rotated = masks >> 1 | (masks & 1) << (widths - 1)
        return columns | {"committees": Column(rotated.astype(masks.dtype), lengths)}

    assert_refused(run(altered(tmp_path / "certificates", rotate), tmp_path / "receipts"))


def test_missing_part_gives_no_verdict_and_is_resumed(tmp_path):
    certificates = altered(tmp_path / "certificates", lambda columns: columns)
    first = run(certificates, tmp_path / "receipts")
    assert first.returncode == 0 and "at most 6 voters has a committee in the core" in first.stdout
    (receipts,) = (tmp_path / "receipts").iterdir()
    (receipt,) = receipts.glob("*-6-17")
    receipt.unlink()
    incomplete = verdict(receipts)
    assert (incomplete.returncode, incomplete.stdout) == (
        3,
        "No verdict: part 17 for 6 voters has not been accepted.\n",
    )
    second = run(certificates, tmp_path / "receipts")
    assert second.returncode == 0 and "6 voters: 1 of 1 parts" in second.stdout


def test_make_names_the_command_that_installs_coq(tmp_path):
    make = shutil.which("make")
    result = subprocess.run([make, "-C", FORMAL], env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert result.returncode != 0 and "apt-get install coq " in result.stderr
