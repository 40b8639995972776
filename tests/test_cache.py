"""The kernel cache notices a change in a callee's file, mends itself, and does without a disk."""

import os
import resource
import subprocess
import sys

import pytest

from nashcore_cli.cache import CACHE_VARIABLE

CALLEE = "from nashcore_cli.jit import inner\n@inner\ndef value(): return {}\n"
CALLER = (
    "from nashcore_cli.jit import kernel\nfrom toy.callee import value\n@kernel\ndef top(): return value()\n"
)


@pytest.fixture
def toy(tmp_path):
    package = tmp_path / "toy"
    package.mkdir()
    (package / "caller.py").write_text(CALLER)

    def call(value, cache, **options):
        """The kernel's result, and whether it came from the cache."""
        (package / "callee.py").write_text(CALLEE.format(value))
        code = "from toy.caller import top; print(top(), len(top.stats.cache_hits))"
        environment = {**os.environ, CACHE_VARIABLE: str(cache)}
        output = subprocess.check_output(
            [sys.executable, "-B", "-c", code], cwd=tmp_path, env=environment, **options
        )
        assert sorted(path.name for path in package.iterdir()) == ["callee.py", "caller.py"]
        return tuple(map(int, output.split()))

    return call


def test_a_change_in_another_file_recompiles(toy, tmp_path):
    assert [toy(value, tmp_path / "cache") for value in (1, 1, 2)] == [(1, 0), (1, 1), (2, 0)]


def test_numbas_own_choice_of_place_is_overruled(toy, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_LOCATOR_CLASSES", "InTreeCacheLocator")
    assert [toy(value, tmp_path / "cache") for value in (1, 2)] == [(1, 0), (2, 0)]


def test_a_cache_that_cannot_be_written(toy, tmp_path):
    (tmp_path / "file").touch()
    assert toy(3, tmp_path / "file" / "cache") == (3, 0)


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:500], lambda data: data[:-900] + bytes(900)]
)
def test_a_damaged_kernel_is_compiled_again(toy, tmp_path, damage):
    toy(4, tmp_path / "cache")
    (file,) = (path for path in (tmp_path / "cache").rglob("*") if path.is_file())
    file.write_bytes(damage(file.read_bytes()))
    assert [toy(4, tmp_path / "cache") for _ in range(2)] == [(4, 0), (4, 1)]


def test_a_cache_disk_that_is_full(toy, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    assert toy(5, tmp_path / "cache", preexec_fn=limit) == toy(5, tmp_path / "cache") == (5, 0)
