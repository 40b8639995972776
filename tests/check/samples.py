"""Small valid records, and the means to check one alone."""

from brute import masks

from nashcore_cli.check.certificate import Record, check_record
from nashcore_cli.check.matrix import Matrix


def record(supports, budget, floor, *rest):
    return Record(masks(supports), budget, tuple(map(int, floor)), *rest)


def check(certificate, rows=None):
    check_record(Matrix(certificate.supports, rows or len(certificate.floor)), certificate)


TIGHT = record("123 145 246 356", 2, "111111", (1, 1, 1, 1), 2, "tight", (5,), (3,), (1,) * 6, (1,))
FIXED = record(
    "123 145 167 246 346 2357", 4, "2222121", (13, 9, 9, 11, 11, 7), 15, "fixed", (6,), (27,), (), ()
)
FANO = record(
    "4567 2367 1357 1247 1256 1346 2345", 2, "1111111", (2,) * 7, 7, "adaptive", (0, 1), (3, 5), (), ()
)
WITH_MULTIPLIER = record(
    "12 134 156 2357 4678 2358 23456", 3, "11212111", (1, 8, 8, 11, 6, 11, 3), 16,
    "fixed", (7,), (14,), (1, 0, 1, 0, 1, 0, 0, 2), (6,),
)  # fmt: skip
VALID = [TIGHT, FIXED, FANO, WITH_MULTIPLIER]

# Each of these breaks one condition and no other.
NO_POSITIVE_DUAL = record(
    "123 145 246 356 7 78", 3, "11111110", (1,) * 6, 2, "tight", (5,), (19,), (1, 1, 1, 1, 1, 1, 3, 0), (1,)
)
IMPLEMENTABLE = record(
    "12 13 234 45", 2, "111100", (1, 1, 1, 1), 2, "tight", (3,), (3,), (1, 0, 0, 1, 0, 0), (1,)
)
G_FAILS = record(
    "1234 1567 2356 2458 3458 2378", 3, "12212111", (6, 8, 11, 4, 4, 6), 13, "fixed", (7,), (7,), (), ()
)
P_FAILS = record(
    "12 134 135 2456 2457 2458 3678",
    4,
    "22122111",
    (15, 15, 15, 10, 10, 10, 13),
    22,
    "fixed",
    (0,),
    (58,),
    (),
    (),
)
