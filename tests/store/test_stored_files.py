"""Shards and manifests that are rewritten, fuzzed or too large."""

import hashlib
import json
import random
import resource
import struct
import subprocess
import sys

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from helpers import CERTIFICATES, make_table, nashcore, read_records

from nashcore_cli.commands.main import run
from nashcore_cli.errors import NashcoreError
from nashcore_cli.store.manifest import MANIFEST, read_manifest
from nashcore_cli.store.parquet import decode, encode
from nashcore_cli.store.tables import FIELDS

SOURCE = CERTIFICATES / "rows-7" / "shard-00000.parquet"
SCHEMA = pq.read_schema(SOURCE)
FANO = {
    "supports": [120, 102, 85, 75, 51, 45, 30], "kappa": 2, "floor": [1] * 7, "witness": [2] * 7,
    "witness_denominator": 7, "kind": "adaptive", "voters": [0, 1], "committees": [3, 5],
    "multipliers": [], "multiplier_denominators": [],
}  # fmt: skip
REWRITES = {
    "wrong kind": [{"kind": "tight"}],
    "unknown kind": [{"kind": "\x1b[2Jfixed"}],
    "no voters": [{"voters": [], "committees": []}],
    "a voter twice": [{"voters": [0, 0], "committees": [3, 3]}],
    "voter out of range": [{"voters": [0, 255]}],
    "row out of range": [{"supports": [120 + 128, *FANO["supports"][1:]]}],
    "column out of range": [{"committees": [3, 129]}],
    "committee of the wrong size": [{"committees": [3, 7]}],
    "margin fails": [{"kind": "fixed", "voters": [0], "committees": [3]}],
    "implementable floor": [{"floor": [1, 1, 1, 0, 1, 1, 1], "witness": [1, 3, 3, 1, 4, 1, 1]}],
    "empty region": [{"floor": [2] * 7}],
    "repeated record": [{}, {}],
    "zero denominator": [{"witness_denominator": 0}],
    "negative denominator": [{"witness": [-2] * 7, "witness_denominator": -7}],
    "negative multiplier denominator": [{"multipliers": [1] * 7, "multiplier_denominators": [-1]}],
    **{f"null {name}": [{name: None}] for name in FANO},
    **{
        f"null in {name}": [{name: [None, *value[1:]]}]
        for name, value in FANO.items()
        if isinstance(value, list)
    },
    **{f"long {name}": [{name: [*value, 1]}] for name, value in FANO.items() if isinstance(value, list)},
    **{
        f"short {name}": [{name: FANO[name][1:]}]
        for name in ("supports", "floor", "witness", "voters", "committees")
    },
}


def write(path, changes):
    pq.write_table(pa.Table.from_pylist([FANO | change for change in changes], SCHEMA), path)
    return str(path)


def test_rewritten_shards_are_refused_with_and_without_assertions(tmp_path):
    paths = [
        write(tmp_path / f"{name}.parquet", changes) for name, changes in {"good": [{}], **REWRITES}.items()
    ]
    code = "import sys; from nashcore_cli.commands.main import run;"
    code += "print([run(['replay', path]) for path in sys.argv[1:]])"
    plain, optimised = (
        subprocess.run(
            [sys.executable, *flag, "-c", code, *paths], capture_output=True, text=True, check=True
        )
        for flag in ([], ["-O"])
    )
    assert (plain.stdout, plain.stderr) == (optimised.stdout, optimised.stderr)
    assert json.loads(plain.stdout.splitlines()[-1]) == [
        0,
        *(2 if "null" in name else 1 for name in REWRITES),
    ]
    assert [line.split(": ")[1] for line in plain.stderr.splitlines()] == paths[1:]
    assert "\x1b" not in plain.stderr and "floor is implementable" in plain.stderr


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda table: table.drop_columns("witness"), "the columns are not"),
        (lambda table: table.append_column("kind", table["kind"]), "the columns are not"),
        (
            lambda table: table.set_column(1, "kappa", table["kappa"].cast(pa.float64())),
            "kappa does not have the type",
        ),
        (lambda table: table.replace_schema_metadata({}), "format version"),
        (lambda table: table.replace_schema_metadata({**SCHEMA.metadata, b"rows": b"10"}), "number of rows"),
        (
            lambda table: table.replace_schema_metadata({**SCHEMA.metadata, b"stage": b"regions"}),
            "not certificates",
        ),
    ],
)
def test_another_schema_is_refused(tmp_path, capsys, change, message):
    pq.write_table(change(pq.read_table(SOURCE)), tmp_path / "x.parquet")
    assert run(["replay", str(tmp_path / "x.parquet")]) == 2
    assert message in capsys.readouterr().err


def test_a_schema_that_forbids_nulls_is_read(tmp_path):
    strict = [
        pa.field(
            f.name, pa.list_(f.type.value_field.with_nullable(False)) if f.type.num_fields else f.type, False
        )
        for f in SCHEMA
    ]
    pq.write_table(pa.Table.from_pylist([FANO], pa.schema(strict, SCHEMA.metadata)), tmp_path / "x.parquet")
    assert run(["replay", str(tmp_path / "x.parquet")]) == 0


@pytest.mark.parametrize(
    "options",
    [
        {"row_group_size": 7},
        {"use_dictionary": False, "compression": "none"},
        {"data_page_version": "2.0"},
        {"write_page_checksum": True, "write_page_index": True},
    ],
)
def test_other_parquet_bytes_have_the_same_content(tmp_path, options):
    pq.write_table(pq.read_table(SOURCE), tmp_path / "x.parquet", **options)
    table = decode((tmp_path / "x.parquet").read_bytes(), "", "certificates")
    assert table.digest() == read_manifest(SOURCE.parent, "certificates").entries[0].sha256


def test_the_digest_is_the_documented_one():
    records = pq.read_table(SOURCE).to_pylist()
    content = f"certificates 7 {len(records)}\n".encode()
    for name, declared in FIELDS["certificates"].items():
        values = [record[name] for record in records]
        if declared.startswith("list"):
            content += struct.pack(f"<{len(values)}I", *map(len, values))
            values, declared = [value for entry in values for value in entry], declared[5:-1]
        if declared == "string":
            content += "".join(value + "\n" for value in values).encode()
        else:
            letter = {"uint8": "B", "uint16": "H", "int32": "i", "int64": "q"}[declared]
            content += struct.pack(f"<{len(values)}{letter}", *values)
    assert (
        hashlib.sha256(content).hexdigest() == read_manifest(SOURCE.parent, "certificates").entries[0].sha256
    )


@pytest.mark.parametrize("count", [0, 1, 30])
def test_records_survive_writing_and_reading(count):
    records = read_records(SOURCE.parent, 0)[:count]
    assert (
        list(decode(encode(make_table("certificates", 7, records)), "", "certificates").records()) == records
    )


def mangled(data, choose):
    data = bytearray(data)
    for _ in range(choose.choice([1, 1, 4])):
        place = choose.randrange(len(data))
        data[place : place + choose.choice([0, 1, 1, 1, 9])] = choose.randbytes(choose.choice([0, 1, 1, 1]))
    return bytes(data)


@pytest.mark.parametrize("compression", ["zstd", "none"])
def test_a_fuzzed_shard_is_read_or_refused(tmp_path, compression, capsys):
    path, choose = tmp_path / "x.parquet", random.Random(1)
    pq.write_table(pq.read_table(SOURCE).slice(0, 12), path, compression=compression)
    data, codes = path.read_bytes(), set()
    for _ in range(400):
        path.write_bytes(mangled(data, choose))
        codes.add(run(["replay", str(path)]))
    assert 2 in codes and codes <= {0, 1, 2, 3}


def test_a_fuzzed_manifest_is_refused_or_lists_the_same_digests(seven):
    path, choose = seven / MANIFEST, random.Random(2)
    data, original = path.read_bytes(), read_manifest(seven, "certificates")
    odd = [None, True, -1, 1.5, 10**30, "", "x", [], [[]], [None, None], {}, [4, 3], [[4, 0]]]
    texts = [mangled(data, choose) for _ in range(1500)] + [b"[" * 10**6, b"9" * 10**6]
    for value in odd:
        document = json.loads(data)
        for holder in (
            document,
            document["plan"],
            document["shards"][0],
            document["columns"],
            document["shards"],
        ):
            for key in list(holder) if isinstance(holder, dict) else [0]:
                holder[key], saved = value, holder[key]
                texts.append(json.dumps(document).encode())
                holder[key] = saved
    refused = 0
    for text in texts:
        path.write_bytes(text)
        try:
            assert read_manifest(seven, "certificates").digest() == original.digest()
        except NashcoreError as error:
            assert str(error).startswith(str(path))
            refused += 1
    assert refused > 1200


def many_values(path):
    """A few kilobytes that hold 70 million multipliers."""
    table = pa.Table.from_pylist([FANO], SCHEMA)
    zeros = pa.ListArray.from_arrays([0, 10**7], np.zeros(10**7, np.int64))
    with pq.ParquetWriter(path, SCHEMA, compression="zstd") as writer:
        for _ in range(7):
            writer.write_table(table.set_column(8, SCHEMA.field(8), zeros))


def varint(number, length=0):
    digits = [2 * number >> shift & 127 for shift in range(0, max(7 * length, (2 * number).bit_length()), 7)]
    return bytes([*(digit | 128 for digit in digits[:-1]), digits[-1]])


def understated(path):
    """A page of two billion values, which the footer does not own up to."""
    zeros = pa.ListArray.from_arrays([0, 1 << 27], np.zeros(1 << 27, np.uint8))
    table = pa.Table.from_pylist([FANO], SCHEMA).set_column(6, SCHEMA.field(6), zeros)
    pq.write_table(table, path, compression="zstd")
    data, true = path.read_bytes(), varint(1 << 27)
    assert data.count(true) >= 2
    data = data.replace(true, varint(2 * 10**9), 1).replace(true, varint(1, len(true)))
    path.write_bytes(data)
    assert pq.read_metadata(path).row_group(0).column(6).num_values == 1


def many_pages(path):
    pq.write_table(pa.Table.from_pylist([FANO] * 5000, SCHEMA), path, data_page_size=1, write_batch_size=1)


def long_strings(path):
    """A megabyte string in each of 5,000 records."""
    table = pa.Table.from_pylist([FANO] * 5000, SCHEMA)
    kinds = pa.DictionaryArray.from_arrays(np.zeros(5000, np.int32), ["x" * 10**6])
    table = table.set_column(5, "kind", kinds)
    with pq.ParquetWriter(
        path, table.schema, compression="zstd", store_schema=False, write_statistics=False
    ) as writer:
        writer.write_table(table)
        writer.add_key_value_metadata(SCHEMA.metadata)


def large_file(path):
    with path.open("wb") as file:
        file.truncate(5 << 30)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (many_values, "limit of 60,000,000 values"),
        (understated, "limit of 60,000,000 values"),
        (many_pages, "header bytes"),
        (long_strings, "more than 32 bytes"),
        (large_file, "limit of 64 MB"),
    ],
)
def test_a_file_past_the_limits_is_refused_under_a_memory_cap(tmp_path, make, message):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

    make(tmp_path / "x.parquet")
    result = nashcore("replay", tmp_path / "x.parquet", preexec_fn=cap)
    assert result.returncode == 2 and message in result.stderr
