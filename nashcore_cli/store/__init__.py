"""Parquet shards, manifests and atomic writes. docs/reference/format.md describes the files."""

FORMAT_VERSION = 1
MIN_ROWS, MAX_ROWS = 4, 9
MIN_COLUMNS = 4
STAGES = ("matrices", "regions", "certificates")
RECEIPTS = "receipts"  # a manifest without shards, for a run that keeps none
