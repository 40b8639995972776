"""The compiled hashes against plain integers: a compiler may do anything with a signed overflow."""

import random

import numba

from nashcore_cli.jit import scratch
from nashcore_cli.search import MAX_ROWS
from nashcore_cli.search.colours import COLOURING, colour_by_size, refine


def signed(value):
    return (value + 2**63) % 2**64 - 2**63


def scrambled(value):
    return (value ^ (value >> 31) ^ 0x2545F4914F6CDD1D) * 0x5851F42D4C957F2D % 2**64


def mixed(total):
    value = signed(scrambled(signed(total)))
    return value ^ (value >> 29)


@numba.njit
def one_round(matrices):
    colour_by_size(matrices[0])
    refine(matrices[0])


def test_one_round_of_refinement():
    choose, matrix = random.Random(0), scratch(COLOURING)
    for _ in range(200):
        supports = choose.sample(range(1, 1 << MAX_ROWS), MAX_ROWS)
        matrix["supports"], matrix["columns"] = supports, len(supports)
        one_round(matrix)
        first = [(value := scrambled(support.bit_count())) ^ (value >> 29) for support in supports]
        rows = [mixed(sum(c for c, s in zip(first, supports) if s >> v & 1)) for v in range(MAX_ROWS)]
        second = [c + sum(r for v, r in enumerate(rows) if s >> v & 1) for c, s in zip(first, supports)]
        assert matrix["colours"][0].tolist() == list(map(mixed, second))
