"""A hook of the wheel's build. Type checkers cannot see an import hook, so each old path gets a stub."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def stubs(root: Path) -> dict[str, str]:
    """Map each stub's path in the wheel to its text."""
    table = runpy.run_path(str(root / "nashcore_cli" / "old_paths.py"))
    moved, folders = table["MOVED"], table["old_folders"]()
    found = {}
    for old in {key for key in moved if ":" not in key} | folders:
        names = table["moved_singly"](old)
        lines = [f"from nashcore_cli.{new} import {name} as {name}" for name, new in names.items()]
        if old in moved:
            lines.append(f"from nashcore_cli.{moved[old]} import *")
        ending = "/__init__.pyi" if old in folders else ".pyi"
        found["nashcore_cli/" + old.replace(".", "/") + ending] = "".join(f"{line}\n" for line in lines)
    return found


class StubHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            return
        for number, (path, text) in enumerate(stubs(Path(self.root)).items()):
            file = Path(self.scratch.name, f"{number}.pyi")
            file.write_text(text, encoding="utf-8")
            build_data["force_include"][str(file)] = path

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
