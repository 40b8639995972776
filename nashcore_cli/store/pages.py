"""What a Parquet column unpacks to, by the headers of its pages.

The footer states sizes too, but pyarrow allocates by the pages, so a footer that understates them would get
past a limit. The numbers below are those of `PageHeader` in the format's parquet.thrift.
"""

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

from thrift.protocol.TCompactProtocol import TCompactProtocol
from thrift.Thrift import TException, TType
from thrift.transport.TTransport import TFileObjectTransport

KIND, UNPACKED_BYTES, PACKED_BYTES, NUM_VALUES = 1, 2, 3, 1
DICTIONARY = 2
HEADER_OF_KIND = {0: 5, DICTIONARY: 7, 3: 8}  # data pages are of kind 0 or 3
MAX_HEADER_BYTES = 1 << 14


class Page(NamedTuple):
    values: int
    unpacked_bytes: int
    header_bytes: int


def _struct(protocol: TCompactProtocol, nested: bool) -> dict[int, Any]:
    """The 32-bit fields by their number and, if `nested`, the structures."""
    fields: dict[int, Any] = {}
    protocol.readStructBegin()
    while (field := protocol.readFieldBegin())[1] != TType.STOP:
        _, kind, number = field
        if number in fields or not 0 < number < 1 << 15:
            raise ValueError("a field is repeated, or out of range")
        if kind == TType.I32:
            fields[number] = protocol.readI32()
        elif kind == TType.STRUCT and nested:
            fields[number] = _struct(protocol, False)
        else:
            fields[number] = protocol.skip(kind)
        protocol.readFieldEnd()
    protocol.readStructEnd()
    return fields


def pages(data: bytes, chunk: Any) -> Iterator[Page]:
    """The pages that pyarrow reads of a column chunk. Raises ValueError if a header is damaged."""
    position, lacking = chunk.data_page_offset, chunk.num_values
    if chunk.has_dictionary_page and 0 < chunk.dictionary_page_offset < position:
        position = chunk.dictionary_page_offset
    while lacking > 0:
        window = io.BytesIO(data[position : position + MAX_HEADER_BYTES])
        protocol = TCompactProtocol(TFileObjectTransport(window), MAX_HEADER_BYTES)
        protocol.readString = protocol.readBinary  # or `skip` takes a page's statistics for UTF-8
        try:
            header = _struct(protocol, True)
            values = header[HEADER_OF_KIND[header[KIND]]][NUM_VALUES]
            if min(position, values, header[UNPACKED_BYTES], header[PACKED_BYTES]) < 0:
                raise ValueError("a size is negative")
        except (TException, EOFError, LookupError, TypeError, ValueError, AssertionError):
            raise ValueError(f"the page at byte {position} has no valid header") from None
        yield Page(values, header[UNPACKED_BYTES], window.tell())
        position += window.tell() + header[PACKED_BYTES]
        lacking -= 0 if header[KIND] == DICTIONARY else values
