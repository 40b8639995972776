"""A large table that Arrow cuts is read exactly as the plain code reads it."""

import random

import pytest
from ballot_noise import NOISES
from ballot_writers import LAYOUTS, write

from nashcore_cli.elections import read_election
from nashcore_cli.elections.inputs import files
from nashcore_cli.elections.inputs.options import Options
from nashcore_cli.elections.inputs.tables import bulk, grid, rows
from nashcore_cli.errors import BadInput


def in_bulk(patch):
    """Make every table count as large."""
    patch.setattr(grid, "LARGE", 0)
    patch.setattr("nashcore_cli.elections.inputs.tables.layouts.names.MANY", 0)
    patch.setattr(bulk, "EDGE", 3)
    patch.setattr(bulk, "SAMPLE", 2)


def described(found):
    return [(*row, found.width(row)) for row in found.rows], found.empty, found.gaps, found.comments


def test_cutting_and_counting_agree_with_the_plain_versions(monkeypatch):
    chance, coded = random.Random(0), 0
    cells = ["", "", "a", " a ", "é", "1", '"b,c"', '"d\ne"', '""', '"f""g"', '" a"']
    faults = ['5"', ' "h,i"', '"j"k', "\n", "l,m", "\n# n"]
    for _ in range(400):
        width = chance.randint(1, 4)
        table = [chance.choices(cells + faults * (chance.random() < 0.03), k=width) for _ in range(14)]
        text = "title\n" + "".join(",".join(row) + "\n" for row in table) + "end\n"
        with monkeypatch.context() as patch:
            try:
                plain = grid.from_text(text, "a.csv", Options(separator=","))
            except BadInput:
                in_bulk(patch)
                with pytest.raises(BadInput):
                    grid.from_text(text, "a.csv", Options(separator=","))
                continue
            in_bulk(patch)
            fast = grid.from_text(text, "a.csv", Options(separator=","))
            coded += isinstance(fast.rows, bulk.Coded)
            assert described(fast) == described(plain), text
            tests = [(place, {"a", "1"}) for place in range(width)]
            assert rows.counts(fast.rows) == rows.counts(plain.rows)
            assert rows.widest(fast.rows) == rows.widest(plain.rows)
            assert rows.distinct(fast.rows, [0]) == rows.distinct(plain.rows, [0])
            assert sorted(rows.marked(fast.rows, tests, 0)) == sorted(rows.marked(plain.rows, tests, 0))
    assert coded > 100


def test_keys_of_many_columns_do_not_overflow(monkeypatch):
    text = "".join(",".join("01"[c == r % 70] for c in range(130)) + "\n" for r in range(140))
    in_bulk(monkeypatch)
    table = grid.from_text(text, "a.csv", Options()).rows
    found = rows.marked(table, [(c, {"1"}) for c in range(130)], None)
    assert isinstance(table, bulk.Coded) and sorted(found) == [((c,), "", 2) for c in range(70)]


@pytest.mark.parametrize("layout", LAYOUTS[:6], ids=lambda layout: layout.__name__)
def test_elections_and_refusals_agree(layout, tmp_path, monkeypatch):
    def outcome():
        try:
            election = read_election(path)
        except BadInput as error:
            return str(error)
        return election.digest, election.names, election.notes

    for seed in range(30):
        chance = random.Random(seed)
        path, _ = write(layout, chance, tmp_path, [noise for noise in NOISES if chance.random() < 0.2])
        plain = outcome()
        with monkeypatch.context() as patch:
            in_bulk(patch)
            assert outcome() == plain, seed


def test_the_readings_of_a_large_file_are_picked_on_a_part_and_hold_for_the_whole(tmp_path, monkeypatch):
    lines = [f"v{v},{v % 6},{v % 2 * 3},0" for v in range(30_000)]
    lines[17_000] = "v9,5,0,0"
    (path := tmp_path / "a.csv").write_text("\n".join(["voter,Fig,Oak,Yew", *lines]))
    whole, read = [], files._File.read
    monkeypatch.setattr(
        files._File, "read", lambda *given, **more: whole.append(not more) or read(*given, **more)
    )
    with pytest.raises(BadInput, match="17002: the voter 'v9' is already on line 11") as error:
        read_election(path)
    first = error.value.readings[0]
    assert (first.keywords, first.voters) == ({"approve": ">0", "repeats": "last"}, 29_999)
    assert not all(whole) and sum(whole) < 20
