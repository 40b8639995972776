"""The query in docs/how-to/explore.md gives the census."""

import re
from collections import Counter

import duckdb
from helpers import ROOT

from nashcore_cli.store.expected import expected


def test_the_query_sums_to_the_papers_census(monkeypatch):
    monkeypatch.chdir(ROOT)
    (query,) = re.findall(
        r'duckdb\.sql\("""(.*?)"""', (ROOT / "docs/how-to/explore.md").read_text("utf-8"), re.S
    )
    keys, found = ("feasible", "unresolved", "adaptive"), Counter()
    for columns, _, *counts in duckdb.sql(query).fetchall():
        found.update({(columns, key): count for key, count in zip(keys, counts)})
    assert found == {
        (line["columns"], key): line[key] for line in expected("paper")["census"] for key in keys
    }
