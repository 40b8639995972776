"""Every command and Python example in the README and the manual runs, and prints what the page shows.

A block `text` right after a block `sh` or `python` shows the output of its last command, and `...` stands for
what is left out. A comment on a command may say "exit N" for its exit code. If it says "long", the command
runs with seven rows, and its figures are not compared, unless NASHCORE_LONG_EXAMPLES is set.
"""

import os
import re
import runpy
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from helpers import CERTIFICATES, ROOT, found

from nashcore_cli import __version__
from nashcore_cli.commands.help import SUMMARIES
from nashcore_cli.commands.main import COMMANDS, run

PAGES = [
    ROOT / "README.md",
    ROOT / "CONTRIBUTING.md",
    ROOT / "formal/README.md",
    *found(ROOT, "docs/**/*.md"),
]
GENERATED = runpy.run_path(str(ROOT / "tools" / "reference.py"))["pages"]()
LONG = bool(os.environ.get("NASHCORE_LONG_EXAMPLES"))
# These change the machine or the shell, or need a container.
NOT_RUN = ("sudo apt-get ", "bash .ci/install-coq", "git archive HEAD | docker ", "CC=", "source .venv/")
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.DOTALL | re.MULTILINE)


def text_of(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return str(page.relative_to(ROOT))


def shows(shown, output):
    """The shown lines come in the output, one after the other, from the start of a line to the end of one."""
    pattern = re.escape(shown.strip("\n")).replace(re.escape("\n...\n"), r"\n(?:.*\n)*?")
    pattern = pattern.removeprefix(re.escape("...\n")).removesuffix(re.escape("\n..."))
    return bool(re.search(f"^{pattern.replace(re.escape('...'), '.*')}$", output, re.MULTILINE))


def without_figures(text):
    return re.sub(" +", " ", re.sub(r"\d[\d,]*|paper|reference", "#", text))


def with_seven_rows(command):
    command = command.replace("--rows 8", "--rows 7").replace(
        "replay certificates/", "replay certificates/ --rows 7"
    )
    return re.sub(r"theorem$", "theorem --voters 7", command)


class Shell:
    """A folder that looks like a clone, in which a page's commands run."""

    def __init__(self, folder):
        shutil.copytree(CERTIFICATES, folder / "certificates")
        shutil.copytree(ROOT / "examples", folder / "examples")
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.folder, self.background = folder, []
        self.options = {"cwd": folder, "env": os.environ | {"PATH": path}, "text": True}
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = str(free.getsockname()[1])

    def run(self, arguments, code=0):
        result = subprocess.run(
            arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=900, **self.options
        )
        assert result.returncode == code, f"{arguments}\n{result.stdout}"
        assert "\x1b" not in result.stdout and "Traceback" not in result.stdout
        return result.stdout

    def line(self, line):
        """Run a line of a block, and return its output, or None for a line that is not run here."""
        command, _, comment = (part.strip() for part in line.replace("8786", self.port).partition("  #"))
        if command.startswith("make "):  # CI runs these itself
            subprocess.run(["make", "-n", command.split()[1]], cwd=ROOT, capture_output=True, check=True)
        elif command.endswith("&"):
            self.background.append(
                subprocess.Popen(["bash", "-c", command[:-1]], process_group=0, **self.options)
            )
        elif not command.startswith(NOT_RUN):
            code = re.search(r"exit (\d+)", comment)
            command = with_seven_rows(command) if comment.startswith("long") and not LONG else command
            return self.run(["bash", "-c", command], int(code[1]) if code else 0)
        return None


@pytest.fixture
def shell(tmp_path):
    yield (made := Shell(tmp_path))
    for process in made.background:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(sh|python)", text_of(page)) and page not in GENERATED],
    ids=name_of,
)
def test_the_examples_run_and_print_what_is_shown(page, shell):
    for name, content in re.findall(
        r"Save this as `([\w.]+)`[^`]*```\w+\n(.*?)```", text_of(page), re.DOTALL
    ):
        (shell.folder / name).write_text(content, encoding="utf-8")
    for kind, code, shown in BLOCK.findall(text_of(page)):
        if kind == "python":
            output = shell.run([sys.executable, "-c", code])
        elif kind == "sh":
            output = [shell.line(line) for line in re.sub(r"\n +", " ", code).splitlines()][-1]
        else:
            assert kind != "text", "this output follows no command"
            continue
        if "# long" in code and output and not LONG:
            shown, output = without_figures(shown), without_figures(output)
        assert not shown or shows(shown, output), f"{code}\nprints:\n{output}"


def test_shown_output_is_compared():
    output = "one\ntwo 2\nthree\nfour\n"
    assert all(shows(shown, output) for shown in ("two 2\nthree\n", "...\none\n...\nfour\n...\n", "tw...\n"))
    assert not any(shows(shown, output) for shown in ("two 3\n", "two\n", "one\nthree\n", "four\n...\none\n"))


@pytest.mark.parametrize("command", COMMANDS)
def test_the_example_in_the_help_runs(command, shell, capsys):
    assert run([command, "--help"]) == 0
    lines = re.search(r"^Example:\n((?:  nashcore .*\n)+)", capsys.readouterr().out, re.MULTILINE)[
        1
    ].splitlines()
    assert lines[-1].split()[1] == command
    for line in lines:
        assert shell.line(line) and line.strip() in GENERATED[ROOT / "docs/reference/commands.md"]


def test_help_groups_the_commands_and_the_options(capsys):
    def sections(*arguments):
        assert run([*arguments, "--help"]) == 0
        parts = re.split(r"(?m)^(\w[\w ]+):\n", capsys.readouterr().out)
        return {title: re.findall(r"(?m)^  ([\w-]+)", text) for title, text in zip(parts[1::2], parts[2::2])}

    commands, options = sections(), sections("elect")
    assert list(commands) == ["Options", "The proof", "Its stages", "Looking at it", "Elections"]
    assert commands["Elections"][:4] == ["read", "elect", "verify", "check"]
    assert {"-k", "--costs", "--exclude"} <= set(options["The question"]) and "--out" in options["The output"]
    assert "--approve" in options["Reading the file"] and "--jobs" in options["The work"]
    assert set(SUMMARIES) == {
        path.stem for path in found(ROOT, "nashcore_cli/commands/*/*.py") if "@click.command" in text_of(path)
    }


def test_the_generated_reference_is_up_to_date():
    for path, text in GENERATED.items():
        assert text_of(path) == text, "run: make reference"
        assert not re.search(r"^### (\w+)\n\n\1\(", text, re.MULTILINE), "a public class has no docstring"


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page))
    for target, anchor in [*links, *((source, "") for source in re.findall(r'src="(.*?)"', text_of(page)))]:
        path = page.parent / target if target else page
        assert path.exists(), target
        headings = re.findall(r"^#+ (.*)", text_of(path), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_pages_that_the_code_names_exist():
    sources = [
        *found(ROOT, "nashcore_cli/**/*.py"),
        *found(ROOT, "formal/paper/*.v"),
        ROOT / "formal/Makefile",
    ]
    named = {name for source in sources for name in re.findall(r"docs/[\w/-]+\.md", text_of(source))}
    assert named and not [name for name in named if not (ROOT / name).exists()]


def test_the_index_lists_every_page():
    listed = set(re.findall(r"\]\((.*?)\)", text_of(ROOT / "docs/index.md")))
    assert listed == {str(page.relative_to(ROOT / "docs")) for page in found(ROOT, "docs/*/*.md")}


def test_the_workflow_for_others_uses_our_own_target_and_actions():
    (shown,) = re.findall(r"```yaml\n(.*?)```", text_of(ROOT / "docs/how-to/ci.md"), re.DOTALL)
    steps = yaml.safe_load(shown)["jobs"]["census"]["steps"]
    ours = yaml.safe_load(text_of(ROOT / ".github/workflows/ci.yml"))["jobs"]["make"]
    assert [step["uses"] for step in steps[:2]] == [step["uses"] for step in ours["steps"][:2]]
    assert steps[-1]["run"].removeprefix("make ") in ours["strategy"]["matrix"]["target"]


def test_the_citation_has_the_paper_and_this_version():
    citation = yaml.safe_load(text_of(ROOT / "CITATION.cff"))
    assert citation["version"] == __version__ and citation["preferred-citation"]["url"] in text_of(PAGES[0])


def test_help_loads_no_heavy_library():
    code = "import sys; from nashcore_cli.commands.main import run; run(['--help']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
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
