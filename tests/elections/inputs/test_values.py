"""Elections as Python values, with the real pandas, pabutools and preflibtools."""

import subprocess
import sys
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from ballot_writers import votes_of
from election_twins import EXAMPLES
from pabutools import election as pabutools
from preflibtools.instances import CategoricalInstance
from scipy.sparse import csr_array

from nashcore_cli.elections import check_committee, elect, from_ballots, from_profile, read_election
from nashcore_cli.elections.inputs.profiles import as_election
from nashcore_cli.errors import BadInput

BALLOTS = [[2, 3], [2, 3], [2, 3], [2], [0, 3]]
MARKS = np.array([[c in ballot for c in range(4)] for ballot in BALLOTS])
FRAME = pd.DataFrame(MARKS * 1, columns=list("abcd"))
PADDED = [[*ballot, None][:2] for ballot in BALLOTS]
PROJECTS = [pabutools.Project(name, 1) for name in "abc"]


@pytest.mark.parametrize(
    "value",
    [
        MARKS,
        MARKS * 1,
        MARKS * 1.0,
        np.where(MARKS, 1, np.nan),
        FRAME.values,
        csr_array(MARKS),
        pd.DataFrame(MARKS),
    ],
)
def test_an_array_has_a_column_for_each_candidate(value):
    assert as_election(value).digest == from_ballots(BALLOTS, candidates=range(4)).digest
    assert check_committee(value, [0, 1]).verdict == "blocked"


@pytest.mark.parametrize(
    "value",
    [
        FRAME,
        FRAME > 0,
        FRAME.astype("Int64").replace(0, pd.NA),
        FRAME.to_dict("records"),
        (FRAME > 0).to_dict("records"),
    ],
)
def test_a_frame_and_its_records_name_the_columns(value):
    assert as_election(value).digest == from_ballots(MARKS, candidates="abcd").digest
    assert as_election(value).approvals == (1, 0, 4, 4)


@pytest.mark.parametrize(
    "value",
    [
        PADDED,
        np.array(PADDED, object),
        np.array(PADDED, float),
        np.array(BALLOTS, object),
        pd.DataFrame(PADDED),
    ],
)
def test_padding_is_no_candidate(value):
    assert as_election(value).digest == from_ballots(BALLOTS).digest


def test_counted_ballots():
    counts = Counter({("c",): 10, ("a",): 1, ("a", "b"): 1})
    ballots = (
        pabutools.ApprovalBallot(p for p in PROJECTS if p.name in ballot) for ballot in counts.elements()
    )
    for value in (counts, pabutools.ApprovalProfile(ballots).as_multiprofile()):
        assert (as_election(value).voters, as_election(value).approvals) == (12, (2, 1, 10))


def test_only_positive_scores_approve():
    scores = [(3, 0, 0), (1, 2, -1)]
    profile = pabutools.CardinalProfile(pabutools.CardinalBallot(dict(zip(PROJECTS, row))) for row in scores)
    for value in (profile, profile.as_multiprofile()):
        assert as_election(value).approvals == (2, 1, 0)


def test_paths_and_the_instances_of_libraries_give_their_files_elections():
    town, parties = EXAMPLES / "town.pb", EXAMPLES / "parties.cat"
    parsed = pabutools.parse_pabulib(str(town))
    for value, path in ((town, town), (parsed, town), (CategoricalInstance(str(parties)), parties)):
        found, expected = as_election(value), read_election(path)
        assert (found.digest, found.names, found.k) == (expected.digest, expected.names, expected.k)
    assert from_profile(parsed[1]).digest == read_election(town).digest


def test_weights_are_matched_by_position():
    weights = pd.Series([5, 1, 9, 3]).sort_values()
    for series, expected in ((weights, (1, 3, 5, 9)), (weights[weights > 1], (3, 5, 9))):
        assert from_ballots([{c} for c in range(len(series))], weights=series).approvals == expected


def test_numpy_integers_are_integers():
    result = elect(from_ballots(BALLOTS, capacities=np.int32(1)), np.int64(2))
    assert result.committee == ("2", "3") and type(result.k) is int


def test_a_committee_by_names():
    class Profile(list):
        cand_names = ("Ann", "Bo", "Cy", "Di")

    profile = Profile(SimpleNamespace(approved=set(ballot), weight=1) for ballot in BALLOTS)
    assert check_committee(profile, ["Cy", "Di"]).committee == ("2", "3")
    profile.cand_names = ("1", "2", "3", "4")
    with pytest.raises(BadInput, match="one candidate's id and another's name"):
        check_committee(profile, ["2", "4"])


def test_a_list_of_lists_stays_a_list_of_ballots():
    assert votes_of(from_ballots([[0, 1], [1]])) == {frozenset("01"): 1, frozenset("1"): 1}
    assert from_ballots([[0, 1], [1, 0]]).ballots == ((0, 1),)


@pytest.mark.parametrize(
    "value",
    [
        *(None, 3, "town.pb", object(), np.zeros((2, 2, 2)), np.ones(3), MARKS * 5, MARKS * 2 - 1, MARKS / 2),
        *(MARKS.tolist(), np.array([[0, 1], [1, np.nan]]), FRAME.assign(weight=1), FRAME.assign(who="Ann")),
        *(FRAME.assign(age=30).to_dict("records"), FRAME.to_dict(), FRAME.iterrows(), FRAME.itertuples()),
        *({"Ann": {"a"}}, {("a",): -1}, [(("a", "b"), 3)], [[["a"]]], [{"a": 1}, ["a"]]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_is_not_understood_is_refused(value):
    for call in (lambda: elect(value, 1), lambda: from_profile(value)):
        with pytest.raises(BadInput):
            call()


@pytest.mark.parametrize("weights", [3, "12", {1, 2}, {"a": 1, "b": 2}, [1, None], np.ones((2, 1))], ids=repr)
def test_weights_that_are_not_understood_are_refused(weights):
    with pytest.raises(BadInput):
        from_ballots([{1}, {2}], weights=weights)


def test_no_library_of_the_user_is_imported():
    code = "import sys, nashcore_cli.elections as e; e.elect([{1}], 1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numpy" in loaded and not {"pandas", "pabutools", "preflibtools", "openpyxl"} & set(loaded)


@pytest.mark.parametrize(("yes", "no"), [("Ja", "Nein"), ("oui", "non"), ("✓", ""), ("TRUE", "false")])
def test_a_frame_knows_the_same_words_as_a_file(tmp_path, yes, no):
    frame = pd.DataFrame({"Fig": [yes, no, yes], "Oak": [no, yes, yes]})
    frame.to_csv(tmp_path / "a.csv", index=False)
    assert from_ballots(frame).ballots == read_election(tmp_path / "a.csv").ballots == ((0,), (0, 1), (1,))
