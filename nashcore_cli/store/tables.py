"""The content of a shard, and its digest."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

_REGION = {
    "supports": "list<uint16>",
    "kappa": "uint8",
    "floor": "list<uint8>",
    "witness": "list<int32>",
    "witness_denominator": "int32",
}
FIELDS = {
    "matrices": {"supports": "list<uint16>"},
    "regions": {**_REGION, "unresolved": "bool"},
    "certificates": {
        **_REGION,
        "kind": "string",
        "voters": "list<uint8>",
        "committees": "list<uint16>",
        "multipliers": "list<int64>",
        "multiplier_denominators": "list<int64>",
    },
}


def element_type(declared: str) -> str:
    return declared.removeprefix("list<").removesuffix(">")


class Column(NamedTuple):
    """All values in order. In a list column, `lengths` says how many belong to each record."""

    values: NDArray[Any]
    lengths: NDArray[Any] | None = None

    @classmethod
    def of_array(cls, array: NDArray[Any]) -> Self:
        """From a vector, or from a matrix whose rows are the lists."""
        return cls(array) if array.ndim == 1 else cls(array.ravel(), np.full(len(array), array.shape[1]))

    def offsets(self) -> NDArray[Any]:
        return np.concatenate([[0], np.cumsum(np.asarray(self.lengths), dtype=np.int64)])

    def items(self) -> Iterator[Any]:
        """Each record's entry as plain Python: a number, a string or a tuple of numbers."""
        values = tuple(self.values.tolist())
        if self.lengths is None:
            return iter(values)
        offsets = self.offsets().tolist()
        return map(values.__getitem__, map(slice, offsets, offsets[1:]))


@dataclass(frozen=True)
class Table:
    stage: str
    rows: int
    columns: dict[str, Column]

    @classmethod
    def join(cls, stage: str, rows: int, parts: Sequence[dict[str, Column]]) -> Self:
        """The records of all parts, in the declared types."""
        columns = {}
        for name, declared in FIELDS[stage].items():
            kind = np.dtype(object if declared == "string" else element_type(declared))
            values = np.concatenate([np.empty(0, kind), *(part[name].values.astype(kind) for part in parts)])
            lengths = None
            if declared.startswith("list"):
                lengths = np.concatenate(
                    [np.empty(0, int), *(np.asarray(part[name].lengths) for part in parts)]
                )
            columns[name] = Column(values, lengths)
        return cls(stage, rows, columns)

    def __len__(self) -> int:
        return len(self.widths())

    def widths(self) -> NDArray[Any]:
        """The number of columns of each record's matrix."""
        return np.asarray(self.columns["supports"].lengths)

    def records(self) -> Iterator[tuple[Any, ...]]:
        return zip(*(self.columns[name].items() for name in FIELDS[self.stage]))

    def block(self, name: str, width: int) -> NDArray[Any]:
        """One field of the records whose matrix has `width` columns; lists become the rows of an array."""
        chosen = self.widths() == width
        values, lengths = self.columns[name]
        if lengths is None:
            return np.asarray(values[chosen])
        return np.asarray(
            values[np.repeat(chosen, lengths)].reshape(-1, self.rows if name == "floor" else width)
        )

    def digest(self) -> str:
        """The SHA-256 of the values, which unlike Parquet's bytes is the same everywhere."""
        digest = hashlib.sha256(f"{self.stage} {self.rows} {len(self)}\n".encode())
        for name, declared in FIELDS[self.stage].items():
            values, lengths = self.columns[name]
            if lengths is not None:
                digest.update(lengths.astype("<u4").tobytes())
            if declared == "string":
                digest.update("".join(f"{value}\n" for value in values).encode())
            else:
                digest.update(values.astype(values.dtype.newbyteorder("<"), copy=False).tobytes())
        return digest.hexdigest()
