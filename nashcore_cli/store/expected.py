"""The data in manifests/. Results are compared with it, and never taken from it."""

import json
from functools import cache
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parent.parent


@cache
def expected(name: str) -> dict[str, Any]:
    """One file of manifests/, which is inside the package in a wheel and beside it in a checkout."""
    folder = _PACKAGE / "manifests" if (_PACKAGE / "manifests").is_dir() else _PACKAGE.parent / "manifests"
    return dict(json.loads((folder / f"{name}.json").read_text(encoding="utf-8")))


def expected_counts(rows: int, columns: int) -> tuple[str, dict[str, int]] | None:
    """The source, "paper" or "reference", and its line of the census; None if nobody has counted."""
    for source in ("paper", "reference"):
        for line in expected(source)["census"]:
            if (line["rows"], line["columns"]) == (rows, columns):
                return source, line
    return None
