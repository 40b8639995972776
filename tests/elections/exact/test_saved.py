"""Saved results of each kind, through `exact/saved.py` alone."""

from fractions import Fraction as F

import pytest

from nashcore_cli.elections import from_ballots
from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.saved import check_proof, checksum, entry, fraction, read_claim
from nashcore_cli.elections.exact.weights import common_denominator
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict

ELECTION = from_ballots([{"a"}, {"b"}], candidates="abc")
HEAD = {
    "format_version": 1,
    "method": "weak",
    "election": {"digest": ELECTION.digest},
    "quota": "hare",
    "k": 2,
}
BALLOTS = [{"approves": [c], "pays": {}, "price": "1"} for c in "ab"]
PAID = [ballot | {"pays": {ballot["approves"][0]: "1/2"}} for ballot in BALLOTS]


def check(committee="ab", **more):
    document = HEAD | {"committee": list(committee), "weights": {}, "ballots": BALLOTS} | more
    return check_proof(read_claim(ELECTION, document), document)


@pytest.mark.parametrize("proof", ["weights", "payments", "prices", "enumeration"])
def test_each_proof_holds_for_a_core_committee_only(proof):
    assert len(check(proof=proof, ballots=PAID)) == 3 * (proof in ("weights", "payments"))
    with pytest.raises(FalseClaim):
        check("ac", proof=proof)


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"election": {"digest": ""}}, FalseClaim, "another election"),
        ({"k": 3}, FalseClaim, "has 2 members"),
        ({"k": 3, "method": "check"}, NoVerdict, "no certificate"),
        ({"format_version": 4}, BadInput, "version is 4"),
        ({"k": 4}, BadInput, "impossible"),
        ({"proof": "prices", "ballots": BALLOTS[::-1]}, FalseClaim, "distinct ballots"),
        ({"proof": "deviation", "deviation": ["a"]}, FalseClaim, "does not block"),
        ({"proof": "deviation", "deviation": ["b"], "committee": "ac"}, FalseClaim, "recount confirms"),
        ({"proof": "oath"}, BadInput, "unknown"),
    ],
)
def test_a_faulty_result(change, error, message):
    with pytest.raises(error, match=message):
        check(**change)


def test_faulty_values():
    for call, *arguments in (
        *((entry, holder, "k", int) for holder in ([], {"k": True}, {"k": "1"})),
        *((fraction, text, "k") for text in (1, "1/0")),
        (common_denominator, [F(1, 10**200 + 1)]),
    ):
        with pytest.raises(BadInput):
            call(*arguments)
    assert common_denominator([F(1, 10**200)]) == 10**200
    assert checksum(HEAD) == checksum(HEAD | {"error": 1}) != checksum(HEAD | {"k": 3})
    assert checksum({"a": 1}) != checksum({"a": 2})
    assert not Claim(ELECTION, 2, (0, 0, 0)).blockers((2, 2, 0)) + Claim(ELECTION, 3, (1, 1, 0)).blockers(
        (2, 0, 0)
    )
