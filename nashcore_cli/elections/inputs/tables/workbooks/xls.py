"""A survey of each sheet of an `.xls` file, from the records of its stream `Workbook`."""

import io
from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from olefile import OleFileIO

from nashcore_cli.elections.inputs.tables.workbooks.survey import Survey

_BEGIN, _END, _SHEET, _SIZE, _ROW, _COLUMNS, _MERGED = 0x809, 0x0A, 0x85, 0x200, 0x208, 0x7D, 0xE5
_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS = 0x06, 0x205, 0xBD
_CELLS = (_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS, 0xFD, 0x203, 0x204, 0x27E, 0xD6)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Yield each record's type and content, up to the end of the part that begins here."""
    depth = 0
    while True:
        kind, length = unpack_from("<HH", stream, position)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[position + 4 : position + 4 + length]
        position += 4 + length


def _sheet(stream: bytes, position: int) -> Survey:
    survey, formulas = Survey(), {}
    for kind, data in _records(stream, position):
        first, second = unpack_from("<HH", data.ljust(4, b"\0"))
        if kind in _CELLS:
            survey.include(first, unpack_from("<H", data, len(data) - 2)[0] if kind == _NUMBERS else second)
        if kind == _FORMULA:  # a result that is no number ends in two full bytes, and starts with its type
            formulas[first, second] = data[6] if data[12:14] == b"\xff\xff" else None
            if formulas[first, second] == 2:
                survey.errors[first, second] = _ERRORS.get(data[8], "#N/A")
        elif kind == _BOOLEAN_OR_ERROR and data[7]:
            survey.errors[first, second] = _ERRORS.get(data[6], "#N/A")
        elif kind == _SIZE and len(data) >= 14:  # the library reserves memory for the stated size
            top, bottom, left, right = unpack_from("<IIHH", data)
            if not (top <= bottom <= 1 << 16 and left <= right <= 1 << 8):
                raise ValueError("a sheet states an impossible size")
        elif kind == _ROW and data[12] & 0x20:
            survey.hidden_rows.append(range(first, first + 1))
        elif kind == _COLUMNS and data[8] & 1:
            survey.hidden_columns.append(range(first, second + 1))
        elif kind == _MERGED:
            survey.merged += [
                (range(a, b + 1), range(c, d + 1)) for a, b, c, d in iter_unpack("<4H", data[2:])
            ]
    if set(formulas.values()) == {3}:  # programs that cannot calculate store the empty text for every formula
        survey.uncalculated = list(formulas)
    return survey


def survey(data: bytes) -> list[Survey]:
    """Return the surveys in the order of the sheets."""
    with OleFileIO(io.BytesIO(data)) as file:
        stream = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    starts = [unpack_from("<I", content)[0] for kind, content in _records(stream, 0) if kind == _SHEET]
    return [_sheet(stream, start) for start in starts]
