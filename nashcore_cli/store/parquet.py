"""Shards as Parquet bytes. The reader accepts only the exact schema, without nulls, within size limits."""

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from nashcore_cli.errors import BadInput, NoVerdict
from nashcore_cli.store import FORMAT_VERSION, MAX_ROWS, MIN_ROWS
from nashcore_cli.store.pages import pages
from nashcore_cli.store.tables import FIELDS, Column, Table, element_type

MAX_RECORDS = 2_000_000
MAX_VALUES = 60_000_000  # over all columns
MAX_UNPACKED_BYTES = 256 << 20
MAX_HEADER_BYTES = 1 << 20  # of all pages
MAX_STRING_BYTES = 32


def _has_type(found: pa.DataType, declared: str) -> bool:
    """Whether or not the file would allow nulls."""
    element = pa.type_for_alias(element_type(declared))
    if declared.startswith("list"):
        return bool(pa.types.is_list(found) and found.value_type == element)
    return bool(found == element)


def _arrow_array(column: Column, declared: str) -> pa.Array:
    """Built from buffers, because `pyarrow.array` imports pandas, which takes longer than a shard."""
    values, element = column.values, pa.type_for_alias(element_type(declared))
    if declared == "string":
        encoded = [value.encode() for value in values]
        buffers = [np.cumsum([0, *map(len, encoded)], dtype=np.int32), b"".join(encoded)]
    else:
        buffers = [np.packbits(values, bitorder="little") if declared == "bool" else values]
    array = pa.Array.from_buffers(element, len(values), [None, *map(pa.py_buffer, buffers)])
    if column.lengths is None:
        return array
    offsets = pa.py_buffer(column.offsets().astype(np.int32))
    return pa.Array.from_buffers(pa.list_(element), len(column.lengths), [None, offsets], children=[array])


def encode(table: Table) -> bytes:
    fields = FIELDS[table.stage]
    metadata = {"format_version": str(FORMAT_VERSION), "stage": table.stage, "rows": str(table.rows)}
    arrays = [_arrow_array(table.columns[name], declared) for name, declared in fields.items()]
    sink = pa.BufferOutputStream()
    pq.write_table(
        pa.Table.from_arrays(arrays, names=list(fields), metadata=metadata),
        sink,
        compression="zstd",
        compression_level=3 if table.stage == "certificates" else 1,
        use_dictionary=table.stage != "matrices",
        write_statistics=False,
    )
    return bytes(sink.getvalue())


def _check_header(file: pq.ParquetFile, name: str, stage: str) -> int:
    """Check version, stage and schema. Returns the number of rows."""
    metadata = {
        key: value[:20].decode(errors="replace") for key, value in (file.metadata.metadata or {}).items()
    }
    version, found, rows = (metadata.get(key) for key in (b"format_version", b"stage", b"rows"))
    if version is None:
        raise BadInput(
            f"{name}: it has lost its metadata, with the format version, as when another Parquet tool has"
            " saved it again; take the original file"
        )
    if version != str(FORMAT_VERSION):
        raise BadInput(f"{name}: the format version is {version!r}; this release reads {FORMAT_VERSION}")
    if found != stage:
        raise BadInput(f"{name}: it holds {found!r}, not {stage}")
    if rows not in [str(n) for n in range(MIN_ROWS, MAX_ROWS + 1)]:
        raise BadInput(f"{name}: the number of rows is {rows!r}, not {MIN_ROWS} to {MAX_ROWS}")
    schema = file.schema_arrow
    if sorted(schema.names) != sorted(FIELDS[stage]):
        raise BadInput(f"{name}: the columns are not {', '.join(FIELDS[stage])}")
    for field, declared in FIELDS[stage].items():
        if not _has_type(schema.field(field).type, declared):
            raise BadInput(f"{name}: column {field} does not have the type {declared}")
    return int(str(rows))


def _check_sizes(file: pq.ParquetFile, data: bytes, name: str) -> None:
    """Before anything is unpacked."""
    groups = [file.metadata.row_group(k) for k in range(file.metadata.num_row_groups)]
    if sum(abs(group.num_rows) for group in groups) > MAX_RECORDS:
        raise BadInput(f"{name}: it is past the limit of {MAX_RECORDS:,} records")
    for number in range(len(groups)):
        # `group.column` aborts the process on a damaged description. Opening a reader parses the same
        # description and raises instead, and with batches of no records it unpacks nothing.
        next(file.reader.iter_batches(0, [number], use_threads=False), None)
    limits = {
        "values": MAX_VALUES,
        "unpacked bytes": MAX_UNPACKED_BYTES,
        "header bytes": MAX_HEADER_BYTES,
    }
    totals = dict.fromkeys(limits, 0)
    for chunk in (group.column(k) for group in groups for k in range(file.metadata.num_columns)):
        for page in pages(data, chunk):
            for what, size in zip(limits, page):
                totals[what] += size
                if totals[what] > limits[what]:
                    raise BadInput(f"{name}: it is past the limit of {limits[what]:,} {what}")


def _numbers(array: pa.Array, kind: str) -> np.ndarray:
    if kind == "bool":
        return _numbers(array.cast(pa.uint8()), "uint8").astype(bool)
    if not len(array):
        return np.empty(0, kind)
    return np.frombuffer(array.buffers()[1], kind, len(array), array.offset * np.dtype(kind).itemsize)


def _column(array: pa.Array, declared: str, place: str) -> Column:
    if array.null_count:
        raise BadInput(f"{place} has a null")
    if declared == "string":
        words = array.dictionary.to_pylist()
        if any(len(word.encode()) > MAX_STRING_BYTES for word in words):
            raise BadInput(f"{place} has a string of more than {MAX_STRING_BYTES} bytes")
        return Column(np.array(words, object)[_numbers(array.indices, "int32")])
    if declared.startswith("list"):
        offsets = _numbers(array.offsets, "int32")
        values = array.values[int(offsets[0]) : int(offsets[-1])]
        return Column(_column(values, element_type(declared), place).values, np.diff(offsets))
    return Column(_numbers(array, declared))


def decode(data: bytes, name: str, stage: str) -> Table:
    """Read a shard of this stage. `name` is for messages."""
    if not data:
        raise NoVerdict(f"{name}: the file is empty")
    try:
        limits = {"thrift_string_size_limit": 1 << 20, "thrift_container_size_limit": 10_000}
        file = pq.ParquetFile(pa.BufferReader(data), **limits)
        rows = _check_header(file, name, stage)
        _check_sizes(file, data, name)
        # As a dictionary, a long string repeated in every record is unpacked once.
        strings = [field for field, declared in FIELDS[stage].items() if declared == "string"]
        file = pq.ParquetFile(pa.BufferReader(data), read_dictionary=strings, pre_buffer=False, **limits)
        arrow = file.read(use_threads=False)
        arrow.validate(full=True)
        if arrow.num_rows != file.metadata.num_rows:
            raise BadInput(f"{name}: it states {file.metadata.num_rows} records and holds {arrow.num_rows}")
        if not arrow.num_rows:
            return Table.join(stage, rows, [])
        columns = {
            field: _column(arrow[field].combine_chunks(), declared, f"{name}: column {field}")
            for field, declared in FIELDS[stage].items()
        }
    except (pa.ArrowException, OSError, ValueError, MemoryError) as error:
        reason = " ".join(str(error).split())[:160] or type(error).__name__
        raise BadInput(f"{name}: truncated or damaged Parquet: {reason}") from None
    return Table(stage, rows, columns)
