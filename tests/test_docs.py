"""Every command and Python example in the README and docs runs as written.

A comment on a command's line may say "exit N" for its exit code, or "long" to leave it out.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import CERTIFICATES, ROOT, found

from nashcore_cli.commands.main import COMMANDS, run

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *found(ROOT, "docs/**/*.md")]


def blocks(page):
    return re.findall(
        r"^```(sh|python)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def lines(page):
    return [
        line for kind, text in blocks(page) if kind == "sh" for line in text.replace("\\\n", "").splitlines()
    ]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    shutil.copytree(CERTIFICATES, tmp_path / "certificates")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    options = {"cwd": tmp_path, "env": environment, "capture_output": True, "text": True, "timeout": 900}
    for line in lines(page):
        comment = line.partition("  #")[2]
        if line.startswith("make "):  # CI runs these itself
            assert (
                subprocess.run(
                    ["make", "--dry-run", line.split()[1]], cwd=ROOT, capture_output=True
                ).returncode
                == 0
            )
        elif re.match(r"nashcore |python -m nashcore_cli|eval ", line) and "long" not in comment:
            result = subprocess.run(["bash", "-c", line], **options)
            code = re.search(r"exit (\d+)", comment)
            assert result.returncode == (int(code[1]) if code else 0), f"{line}\n{result.stderr}"
            assert "\x1b" not in result.stdout + result.stderr and "\r" not in result.stderr
    program = "\n".join(text for kind, text in blocks(page) if kind == "python")
    result = subprocess.run([sys.executable, "-c", program], **options)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_in_the_docs(command, capsys):
    assert run([command, "--help"]) == 0
    manual = " ".join(page.read_text(encoding="utf-8") for page in PAGES)
    options = set(re.findall(r"^  (--[a-z-]+)", capsys.readouterr().out, re.MULTILINE))
    assert "--json" in options and f"nashcore {command}" in manual
    assert not [option for option in options if option not in manual]


def test_help_loads_no_heavy_library():
    code = "import sys; from nashcore_cli.commands.main import run; run(['--help']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "click" in loaded and not {"numpy", "numba", "pyarrow", "flint", "ortools", "scipy"} & set(loaded)


def test_shell_completion():
    variables = {
        "_NASHCORE_COMPLETE": "bash_complete",
        "COMP_WORDS": "nashcore prove --ro",
        "COMP_CWORD": "2",
    }
    output = subprocess.check_output(
        [sys.executable, "-m", "nashcore_cli"], env=os.environ | variables, text=True
    )
    assert output == "plain,--rows\n"
