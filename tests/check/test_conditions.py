"""For each condition, a record that it alone rejects; and one fault of every kind, with its message."""

import pytest
from brute import masks
from samples import (
    FANO,
    FIXED,
    G_FAILS,
    IMPLEMENTABLE,
    NO_POSITIVE_DUAL,
    P_FAILS,
    TIGHT,
    VALID,
    WITH_MULTIPLIER,
    check,
)

from nashcore_cli.check import certificate, margins, matrix
from nashcore_cli.errors import FalseClaim

ONLY = {
    "1 matrix": (NO_POSITIVE_DUAL, "positive dual", matrix, "price_rays", []),
    "2 floor": (IMPLEMENTABLE, "is implementable", certificate, "implementable", False),
    "3 witness": (
        TIGHT._replace(witness=(1, 1, 2, 2), witness_denominator=3), "outside the region",
        certificate, "check_witness", [],
    ),
    "3 surplus": (
        FANO._replace(witness=(3, 3, 3, 3, 4, 4, 4), witness_denominator=12), "no surplus",
        certificate, "check_unresolved", None,
    ),
    "4 voters": (FIXED._replace(kind="adaptive"), "does not go with", certificate, "check_voters", None),
    "4 committee": (TIGHT._replace(committees=(5,)), "fall short", certificate, "check_committee", ()),
    "5 tight": (TIGHT._replace(multipliers=(0,) * 6), "is tight", certificate, "check_tight", None),
    "6 G": (G_FAILS, "margin G", margins, "singleton_allowance", lambda vertex: 10**6),
    "6 P": (P_FAILS, "margin P of coalition 1", margins, "doubtful_coalitions", []),
}  # fmt: skip


@pytest.fixture(autouse=True)
def fresh_memo(monkeypatch):
    monkeypatch.setattr(certificate, "_passed", set())


@pytest.mark.parametrize("record", VALID)
def test_valid_records_pass(record):
    check(record)


@pytest.mark.parametrize("condition", ONLY)
def test_only_this_condition_rejects_the_record(condition, monkeypatch):
    record, message, module, function, harmless = ONLY[condition]
    with pytest.raises(FalseClaim, match=message):
        check(record)
    monkeypatch.setattr(module, function, lambda *_: harmless)
    check(record)


FAULTS = {
    "three columns": (TIGHT, {"supports": TIGHT.supports[:3]}, "3 columns"),
    "more columns than rows": (TIGHT, {"supports": masks("1 2 3 4 5 6 12")}, "7 columns"),
    "row out of range": (TIGHT, {"supports": masks("123 145 246 357")}, "bit outside"),
    "row out of range, square": (FANO, {"supports": (*FANO.supports[:6], 128)}, "bit outside"),
    "equal columns": (TIGHT, {"supports": masks("123 145 246 246")}, "full rank"),
    "dependent columns": (TIGHT, {"supports": masks("12 34 13 24")}, "full rank"),
    "nested columns": (TIGHT, {"supports": masks("123 145 246 24")}, "positive dual"),
    "empty column": (TIGHT, {"supports": (*TIGHT.supports[:3], 0)}, "positive dual"),
    "singular square": (FANO, {"supports": masks("12 34 13 24 5 6 7")}, "lacks full rank"),
    "square with a zero price": (FANO, {"supports": masks("1 12 3 4 5 6 7")}, "lacks a positive dual"),
    "square with a negative price": (FANO, {"supports": masks("1 2 123 4 5 6 7")}, "lacks a positive dual"),
    "budget too small": (TIGHT, {"kappa": 1}, "budget is 1"),
    "budget too large": (TIGHT, {"kappa": 3}, "budget is 3"),
    "short floor": (TIGHT, {"floor": (1,) * 5}, "outside the region"),
    "long floor": (TIGHT, {"floor": (1,) * 7}, "outside the region"),
    "empty region": (TIGHT, {"floor": (2, 1, 1, 1, 1, 1)}, "outside the region"),
    "floor below the witness": (TIGHT, {"floor": (1, 1, 1, 1, 1, 0)}, "outside the region"),
    "short witness": (TIGHT, {"witness": (1, 1, 1)}, "3 entries"),
    "long witness": (TIGHT, {"witness": (1,) * 5}, "5 entries"),
    "witness at 0": (TIGHT, {"witness": (0, 2, 2, 2), "witness_denominator": 3}, "open cube"),
    "witness at 1": (TIGHT, {"witness": (3, 1, 1, 1), "witness_denominator": 3}, "open cube"),
    "witness too large": (TIGHT, {"witness": (2, 2, 2, 2), "witness_denominator": 3}, "sum to the budget"),
    "witness too small": (TIGHT, {"witness_denominator": 3}, "sum to the budget"),
    "zero denominator": (TIGHT, {"witness_denominator": 0}, "denominator"),
    "negative denominator": (TIGHT, {"witness": (-1,) * 4, "witness_denominator": -2}, "denominator"),
    "unknown kind": (FIXED, {"kind": "easy"}, "is unknown"),
    "tight called fixed": (TIGHT, {"kind": "fixed"}, "no surplus"),
    "fixed called tight": (FIXED, {"kind": "tight"}, "is tight"),
    "fixed called adaptive": (FIXED, {"kind": "adaptive"}, "does not go with 1"),
    "adaptive called fixed": (FANO, {"kind": "fixed"}, "does not go with 2"),
    "no voters": (FIXED, {"voters": (), "committees": ()}, "0 voters"),
    "a voter twice": (FANO, {"voters": (0, 0), "committees": (3, 3)}, "twice"),
    "voter out of range": (FIXED, {"voters": (7,)}, "voter 8"),
    "another voter": (FIXED, {"voters": (0,)}, "voter 1 does not fall short"),
    "no committee": (FIXED, {"committees": ()}, "0 committees"),
    "a committee too many": (FIXED, {"committees": (27, 27)}, "2 committees"),
    "column out of range": (FIXED, {"committees": (64,)}, "bit outside"),
    "small committee": (FIXED, {"committees": (11,)}, "size 4"),
    "large committee": (FIXED, {"committees": (31,)}, "size 4"),
    "wrong last committee": (FANO, {"committees": (3, 3)}, "voter 2 does not fall short"),
    "wrong first committee": (FANO, {"committees": (5, 5)}, "voter 1 does not fall short"),
    "half an adaptive pair": (FANO, {"kind": "fixed", "voters": (0,), "committees": (3,)}, "margin G"),
    "multiplier left out": (WITH_MULTIPLIER, {"multipliers": (), "multiplier_denominators": ()}, "margin"),
    "short multiplier": (TIGHT, {"multipliers": (1,) * 5}, "multipliers are not"),
    "long multiplier": (TIGHT, {"multipliers": (1,) * 7}, "multipliers are not"),
    "multiplier alone": (FIXED, {"multipliers": (1,) * 7}, "multipliers are not"),
    "denominator alone": (FIXED, {"multiplier_denominators": (1,)}, "multipliers are not"),
    "too many multipliers": (
        TIGHT, {"multipliers": (1,) * 6 * 257, "multiplier_denominators": (1,) * 257}, "up to 256",
    ),
    "multiplier over zero": (TIGHT, {"multiplier_denominators": (0,)}, "denominator 0"),
    "multiplier over a negative": (
        TIGHT, {"multipliers": (-1,) * 6, "multiplier_denominators": (-1,)}, "denominator -1",
    ),
}  # fmt: skip


@pytest.mark.parametrize("fault", FAULTS)
def test_fault_is_named(fault):
    record, changes, message = FAULTS[fault]
    with pytest.raises(FalseClaim, match=message):
        check(record._replace(**changes), len(record.floor))
