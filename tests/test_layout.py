"""The rules on what the trusted code may contain and import."""

import ast
import re
import subprocess
import sys

import pytest
from helpers import CERTIFICATES, ROOT

from nashcore_cli.store.expected import expected
from nashcore_cli.store.manifest import read_manifest

PACKAGE = ROOT / "nashcore_cli"
SEARCH_AND_SOLVERS = ("nashcore_cli.search", "numba", "ortools", "scipy")


def nodes(package):
    return [
        node for path in (PACKAGE / package).glob("*.py") for node in ast.walk(ast.parse(path.read_text()))
    ]


def imports(package):
    found = set()
    for node in nodes(package):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            found |= {f"{node.module}.{alias.name}" for alias in node.names}
    return found


def test_check_imports_only_the_standard_library_flint_nauty_and_the_store():
    allowed = ("flint", "pynauty", "nashcore_cli.check", "nashcore_cli.store", "nashcore_cli.errors")
    outside = {name for name in imports("check") if name.split(".")[0] not in sys.stdlib_module_names}
    assert outside and all(name.startswith(allowed) for name in outside)


def test_only_the_entry_point_imports_the_commands():
    below = [
        path for path in PACKAGE.rglob("*.py") if "commands" not in path.parts and path.stem != "__main__"
    ]
    assert len(below) > 100
    assert not [
        path for path in below if re.search(r"nashcore_cli(\.| import )commands", path.read_text("utf-8"))
    ]


def test_a_clone_has_the_line_ends_that_scripts_need(tmp_path):
    def git(*arguments):
        subprocess.run(["git", "-c", "core.autocrlf=true", *arguments], cwd=tmp_path, check=True)

    (tmp_path / ".gitattributes").write_bytes((ROOT / ".gitattributes").read_bytes())
    (tmp_path / "run").write_bytes(b"set -e\n")
    git("init", "--quiet")
    git("add", ".")
    (tmp_path / "run").unlink()
    git("checkout-index", "run")
    assert (tmp_path / "run").read_bytes() == b"set -e\n"


def test_a_replay_loads_no_search_code_and_no_solver():
    code = (
        "import sys, pathlib; from nashcore_cli.run.replay import replay_folder;"
        f"replay_folder(pathlib.Path({str(CERTIFICATES / 'rows-7')!r}), 7, range(4, 8)); print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "flint" in loaded and not [name for name in loaded if name.startswith(SEARCH_AND_SOLVERS)]


def test_check_has_no_float_and_no_assert():
    for node in nodes("check"):
        assert not isinstance(node, ast.Assert)
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float))
        assert not (isinstance(node, ast.Name) and node.id == "float")
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            assert ast.unparse(node.left) == "folder"  # a path, not a quotient


@pytest.mark.parametrize("rows", range(4, 9))
def test_the_committed_certificates_are_the_reference_run(rows):
    digest = read_manifest(CERTIFICATES / f"rows-{rows}", "certificates").digest()
    assert digest == expected("digests")[f"rows-{rows}"]["certificates"]
