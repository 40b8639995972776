"""Redo the eight-voter core proof, and elect certified core committees."""

import sys

from nashcore_cli.old_paths import OldPaths

__version__ = "0.3.0"

sys.meta_path.insert(0, OldPaths)
