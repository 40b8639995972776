"""Every import that worked in a release still works, and our own code uses only the new paths."""

import pickle
import re
from importlib import import_module

import pytest
from helpers import ROOT, found

from nashcore_cli.old_paths import MOVED, PREFIX, old_folders

RELEASED = [line.split() for line in (ROOT / "tests" / "released_names.txt").read_text().splitlines()[1:]]


def test_every_released_name_can_be_imported():
    assert len(RELEASED) > 150
    modules = {path: import_module(path) for path, *_ in RELEASED}
    assert not [
        (path, name) for path, *names in RELEASED for name in names if not hasattr(modules[path], name)
    ]


def test_an_old_path_gives_the_same_module():
    for old, new in MOVED.items():
        if ":" not in old and old not in old_folders():
            module = import_module(PREFIX + old)
            assert module is import_module(PREFIX + new)
            assert module.__spec__.name == module.__name__ == PREFIX + new


def test_a_name_that_went_its_own_way_is_the_same_object():
    from nashcore_cli.elections.search.seat_weights import settle

    assert import_module(PREFIX + "elections.weak").settle is settle
    with pytest.raises(AttributeError, match="no attribute 'unheard_of'"):
        import_module(PREFIX + "elections.weak").unheard_of  # noqa: B018
    with pytest.raises(ModuleNotFoundError):
        import_module(PREFIX + "elections.readers.unheard_of")


def test_a_pickle_that_names_an_old_path_opens():
    from nashcore_cli.elections import Result

    assert pickle.loads(f"c{PREFIX}elections.result\nResult\n.".encode()) is Result


def test_the_project_uses_no_old_path():
    old = re.compile("|".join(rf"{re.escape(PREFIX + path)}\b" for path in {*MOVED, *old_folders()}))
    patterns = [
        "nashcore_cli/**/*.py",
        "tests/**/*.py",
        "benchmarks/*.py",
        "tools/*.py",
        "docs/**/*.md",
        "*.md",
    ]
    files = [file for pattern in patterns for file in found(ROOT, pattern) if file.name != "old_paths.py"]
    assert not [file for file in files if old.search(file.read_text(encoding="utf-8"))]
