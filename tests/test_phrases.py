"""An error carries its options, and each front end spells them."""

import pickle

import pytest
from election_helpers import nashcore as nashcore

from nashcore_cli.elections import elect, read_election
from nashcore_cli.elections.notes import Kind, is_kind
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import Option, for_shell, listed, option


def test_options_survive_joining_and_pickling():
    message = "give " + listed([option("weight_column", "No. of votes"), option("costs", True)], " or ")
    error = pickle.loads(pickle.dumps(BadInput(message)))
    assert str(error) == "give weight_column='No. of votes' or costs=True"
    assert error.for_shell == "give --weight-column 'No. of votes' or --costs"
    assert error.options == (Option("weight_column", "No. of votes"), Option("costs", True))
    assert for_shell("plain --text") == "plain --text"


def test_python_is_told_a_keyword_and_the_shell_a_flag(nashcore):
    with pytest.raises(BadInput, match=r"k=\.\.\.") as caught:
        elect(read_election("club.csv"))
    code, _, message = nashcore("elect club.csv --quiet")
    assert code == 2 and message == f"nashcore: {caught.value.for_shell}\n" and " -k" in message


def test_a_note_keeps_its_kind_and_facts_in_a_pickle():
    note = pickle.loads(pickle.dumps(Kind.TOTALS_ROW(line=9)))
    assert is_kind(note, Kind.TOTALS_ROW) and note.facts == {"line": 9} and "line 9" in note
    assert not is_kind(str(note)[:], Kind.TITLE)
