"""Colour refinement of a small matrix, and the relabelled form that it leads to.

Colours are 64-bit hashes that depend on no labelling; their arithmetic is unsigned, since numba
lets only that wrap around. A collision only leaves a tie standing, so it costs time and never a matrix.
The order of the colours picks each class's representative, so the digests depend on every bit of the hashes.
"""

import numpy as np

from nashcore_cli.jit import Array, Scratch, inner
from nashcore_cli.search import MAX_ROWS
from nashcore_cli.search.lanes import popcount

COLOURING = np.dtype(
    [
        ("supports", np.int64, MAX_ROWS),
        ("colours", np.int64, MAX_ROWS),
        ("row_colours", np.int64, MAX_ROWS),
        ("rows", np.int64),
        ("columns", np.int64),
    ]
)


@inner
def plus(first: int, second: int) -> int:
    return int(np.int64(np.uint64(first) + np.uint64(second)))


@inner
def scramble(value: int) -> np.uint64:
    return np.uint64(value ^ (value >> 31) ^ 0x2545F4914F6CDD1D) * np.uint64(0x5851F42D4C957F2D)


@inner
def mix(value: int) -> int:
    signed = int(np.int64(scramble(value)))
    return signed ^ (signed >> 29)


@inner
def colour_by_size(matrix: Scratch) -> None:
    for column in range(matrix.columns):
        unsigned = scramble(popcount(matrix.supports[column]))
        matrix.colours[column] = np.int64(unsigned ^ (unsigned >> np.uint64(29)))


@inner
def refine(matrix: Scratch) -> None:
    """One round: rows take the colours of their columns, then columns those of their rows."""
    for voter in range(MAX_ROWS):
        total = 0
        for column in range(matrix.columns):
            total = plus(total, matrix.colours[column] & -(matrix.supports[column] >> voter & 1))
        matrix.row_colours[voter] = mix(total)
    for column in range(matrix.columns):
        total = matrix.colours[column]
        for voter in range(MAX_ROWS):
            total = plus(total, matrix.row_colours[voter] & -(matrix.supports[column] >> voter & 1))
        matrix.colours[column] = mix(total)


@inner
def tied_columns(matrix: Scratch) -> int:
    """The mask of the columns that share their colour with an earlier one."""
    tied = 0
    for column in range(matrix.columns):
        for other in range(column):
            tied |= (matrix.colours[column] == matrix.colours[other]) << column
    return tied


@inner
def stabilise(matrix: Scratch) -> int:
    """Refine until no class splits, and return the columns still tied."""
    tied = tied_columns(matrix)
    while tied:
        refine(matrix)
        before, tied = tied, tied_columns(matrix)
        if popcount(tied) >= popcount(before):
            break
    return tied


@inner
def marked_form(matrix: Scratch, marked: int, form: Array) -> int:
    """Write a relabelling of the matrix with `marked` as its first column, as sorted row patterns.

    Equal forms prove an isomorphism that maps one marked column to the other. Unequal forms prove nothing,
    because ties are broken arbitrarily. Returns a hash from before any tie is broken: unequal hashes prove
    that there is no such isomorphism.
    """
    colours = matrix.colours
    colour_by_size(matrix)
    colours[marked] = mix(colours[marked])
    refine(matrix)
    tied = stabilise(matrix)
    invariant = 0
    for column in range(matrix.columns):
        invariant = plus(invariant, colours[column])
    for _ in range(matrix.columns):
        if not tied:
            break
        chosen = -1
        for column in range(matrix.columns):
            if tied >> column & 1 and (chosen < 0 or colours[column] < colours[chosen]):
                chosen = column
        colours[chosen] = mix(colours[chosen])
        tied = stabilise(matrix)
    for voter in range(MAX_ROWS):
        form[voter] = matrix.supports[marked] >> voter & 1
    for column in range(matrix.columns):
        if column != marked:
            place = 1
            for other in range(matrix.columns):
                place += other != marked and (colours[other], other) < (colours[column], column)
            for voter in range(MAX_ROWS):
                form[voter] |= (matrix.supports[column] >> voter & 1) << place
    for voter in range(1, MAX_ROWS):
        for k in range(voter, 0, -1):
            form[k - 1], form[k] = min(form[k - 1], form[k]), max(form[k - 1], form[k])
    return invariant


@inner
def same_form(first: Array, second: Array) -> bool:
    difference = 0
    for voter in range(MAX_ROWS):
        difference |= first[voter] ^ second[voter]
    return difference == 0
