"""The rules on what the trusted code may contain, and that the contract of layers refuses what it should."""

import ast
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import CERTIFICATES, ROOT, found

from nashcore_cli.store.expected import expected
from nashcore_cli.store.manifest import read_manifest

PACKAGE = ROOT / "nashcore_cli"
SEARCH_AND_SOLVERS = ("nashcore_cli.search", "numba", "ortools", "scipy")


def nodes(package):
    files = found(PACKAGE / package, "**/*.py")
    return [node for path in files for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def imports(package):
    names = set()
    for node in nodes(package):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return names


def test_check_imports_only_the_standard_library_flint_nauty_and_the_store():
    allowed = ("flint", "pynauty", "nashcore_cli.check", "nashcore_cli.store", "nashcore_cli.errors")
    outside = {name for name in imports("check") if name.split(".")[0] not in sys.stdlib_module_names}
    assert outside and all(name.startswith(allowed) for name in outside)


@pytest.mark.parametrize(
    ("module", "planted", "contract"),
    [
        ("elections/inputs/files.py", "nashcore_cli.elections.rules.methods", "The election half"),
        ("elections/exact/tree.py", "nashcore_cli.elections.search.sparse", "What accepts"),
        ("elections/model.py", "nashcore_cli.run.folder", "The two halves"),
        ("check/shard.py", "nashcore_cli.search.stages", "What accepts"),
        ("audit/run.py", "nashcore_cli.search.stages", "What accepts"),
        ("store/files.py", "nashcore_cli.commands.output", "The two halves"),
    ],
)
def test_a_planted_import_breaks_a_contract(tmp_path, module, planted, contract):
    shutil.copytree(PACKAGE, tmp_path / "nashcore_cli", ignore=shutil.ignore_patterns("__pycache__"))
    with (tmp_path / "nashcore_cli" / module).open("r+", encoding="utf-8") as file:
        file.seek(0, 2)
        file.write(f"\n\ndef planted():\n    import {planted}\n")
    linter = Path(sys.executable).with_name("lint-imports")
    command = [linter, "--no-cache", "--config", ROOT / "pyproject.toml"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1 and re.search(f"^{contract}.* BROKEN", result.stdout, re.MULTILINE)


def test_the_election_half_has_two_loose_modules():
    assert [path.stem for path in found(PACKAGE, "elections/*.py")] == ["__init__", "model", "notes"]


@pytest.mark.parametrize("package", ["search", "audit"])
def test_the_folders_of_kernels_are_flat(package):
    """The cache of compiled kernels hashes these folders without descending."""
    assert found(PACKAGE / package, "**/*.py") == found(PACKAGE / package, "*.py")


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
