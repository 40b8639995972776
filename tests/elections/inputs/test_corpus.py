"""Small files as tools and people write them. `corpus/expected.json` has each one's right reading.

The files and their labels were written by language models, from known ballots. A file must be `read` as it
is, or be refused with the right reading `offered`, or at least be `refused`. None may be misread.
"""

import json
from pathlib import Path

import pytest

from nashcore_cli.elections import read_election
from nashcore_cli.errors import BadInput

CORPUS = Path(__file__).parent / "corpus"
EXPECTED = json.loads((CORPUS / "expected.json").read_text(encoding="utf-8"))


def is_right(election, expected):
    """Tools add to a name, as in `Question [Fig]`, so the expected one need only occur in it."""
    found = [
        (f"{c} {name}", float(n))
        for c, name, n in zip(election.candidates, election.names, election.approvals)
    ]
    wanted = expected["approvals"]
    counts = sorted(n for _, n in found if n) == sorted(filter(None, wanted.values())) and len(found) <= len(
        wanted
    )
    named = all(
        any(key in name and n == count for name, n in found) for key, count in wanted.items() if count
    )
    return election.voters == expected["voters"] and counts and (named or not expected["by_name"])


def test_every_file_has_a_label():
    assert {path.name for path in CORPUS.iterdir()} == {"expected.json", *EXPECTED} and len(EXPECTED) > 200


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_meets_its_demand(name):
    expected, path = EXPECTED[name], CORPUS / name
    try:
        election = read_election(path, **expected.get("options", {}))
    except BadInput as error:
        offered = [read_election(path, **reading.keywords) for reading in error.readings]
        assert expected["must"] != "read" and len(offered) <= 5 and name in str(error)
        assert expected["must"] == "refused" or any(is_right(election, expected) for election in offered)
    else:
        assert is_right(election, expected) and expected["approvals"]
