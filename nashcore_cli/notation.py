"""Regions in the paper's notation, where voters and columns are numbered from 1."""

from collections.abc import Sequence


def digits(mask: int) -> str:
    """The members of a mask: 0b1101 is "134"."""
    return "".join(str(k + 1) for k in range(mask.bit_length()) if mask >> k & 1)


def region_line(supports: Sequence[int], budget: int, floor: Sequence[int], verdict: str) -> str:
    """rows | columns | κ | floor | verdict"""
    fields = [len(floor), " ".join(map(digits, supports)), budget, "".join(map(str, floor)), verdict]
    return " | ".join(map(str, fields))
