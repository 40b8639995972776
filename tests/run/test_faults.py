"""Runs are killed, interrupted and starved of disk. The same command must then give the same content."""

import errno
import os
import random
import resource
import shutil
import signal
import subprocess
import time
from collections import namedtuple

import psutil
import pytest
from helpers import COMMAND, nashcore, nashcore_json

from nashcore_cli.commands.main import run
from nashcore_cli.jobs.locks import locked
from nashcore_cli.store import STAGES
from nashcore_cli.store.expected import expected

pytestmark = pytest.mark.usefixtures("finished_runs")  # so the kernels are compiled


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return found


def start(directory):
    """A seven-row run, once both its workers exist."""
    arguments = [*COMMAND, "prove", "--rows", "7", "--jobs", "2", "--dir", str(directory)]
    process = psutil.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    wait_for(lambda: len(process.children()) == 2 or process.poll() is not None)
    return process, [] if process.poll() is not None else process.children()


def gone(worker):
    try:
        return worker.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def finish(process, workers):
    _, errors = process.communicate(timeout=120)
    wait_for(lambda: all(map(gone, workers)))
    assert "Traceback" not in errors
    return process.returncode, errors


def resumes(directory):
    document = nashcore_json("prove", "--rows", 7, "--dir", directory)
    assert document["digests"] == expected("digests")["rows-7"]
    assert not list(directory.rglob("*.tmp"))
    return document["shards"]["computed"]


def test_kills_at_random_moments(tmp_path):
    choose, codes = random.Random(7), []
    for files in (0, 1, 5, 11, 17):
        process, workers = start(tmp_path)
        wait_for(lambda files=files: len(list(tmp_path.rglob("*.parquet"))) >= files)
        time.sleep(choose.random() * 0.02)
        process.kill()
        codes.append(finish(process, workers)[0])
    assert -signal.SIGKILL in codes
    resumes(tmp_path)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt(tmp_path, number):
    process, workers = start(tmp_path)
    workers[0].suspend()  # the run cannot end before the signal
    wait_for(lambda: list(tmp_path.glob("certificates/*/*.parquet")))
    process.send_signal(number)
    assert finish(process, workers) == (130, "nashcore: interrupted\n")
    resumes(tmp_path)


def test_a_killed_worker(tmp_path):
    process, workers = start(tmp_path)
    workers[0].kill()
    code, errors = finish(process, workers)
    assert code == 3 and "a worker died" in errors
    resumes(tmp_path)


def test_the_system_refuses_to_write(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    result = nashcore("prove", "--rows", 7, "--dir", tmp_path, preexec_fn=limit)
    assert result.returncode == 3 and ".parquet: cannot be written" in result.stderr
    resumes(tmp_path)


@pytest.mark.parametrize("writes", [0, 1, 9])
def test_a_disk_that_fills_up(tmp_path, monkeypatch, capsys, writes):
    left = iter(range(writes))

    def fsync(descriptor):
        if next(left, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)
    assert run(["prove", "--rows", "7", "--jobs", "1", "--dir", str(tmp_path)]) == 3
    assert "No space left" in capsys.readouterr().err and not psutil.Process().children()
    resumes(tmp_path)


def test_a_run_that_cannot_fit_is_refused_at_the_start(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: namedtuple("Usage", "free")(10**6))
    assert run(["prove", "--rows", "8", "--columns", "4-6", "--dir", str(tmp_path)]) == 3
    assert "MB, and 1 MB is free" in capsys.readouterr().err and not list(tmp_path.rglob("*.parquet"))
    assert run(["prove", "--rows", "6", "--dir", str(tmp_path)]) == 0


def test_a_second_run_in_the_folder_is_refused(tmp_path):
    with locked(tmp_path, 7):
        result = nashcore("prove", "--rows", 7, "--dir", tmp_path)
    assert result.returncode == 3 and "another run" in result.stderr
    assert not list(tmp_path.rglob("*.json"))


@pytest.mark.parametrize("stage", STAGES)
def test_damaged_shards_are_made_again(run_copy, stage):
    folder = run_copy / stage / "rows-7"
    (folder / "shard-00001.parquet").unlink()
    (folder / "shard-00002.parquet").write_bytes(b"PAR1")
    shutil.copy(folder / "shard-00004.parquet", folder / "shard-00003.parquet")
    (folder / ".shard-00005.parquet.1.tmp").touch()
    assert resumes(run_copy) == 3
    assert nashcore("replay", run_copy, "--rows", 7).returncode == 0


def test_a_folder_of_another_version_is_refused_and_left_alone(run_copy):
    manifest = run_copy / "regions/rows-7/manifest.json"
    manifest.write_text(text := manifest.read_text().replace('"format_version": 1', '"format_version": 2'))
    result = nashcore("prove", "--rows", 7, "--dir", run_copy)
    assert result.returncode == 2 and "the format version is 2" in result.stderr
    assert manifest.read_text() == text


def test_a_closed_pipe(run_copy):
    arguments = [*COMMAND, "replay", str(run_copy), "--rows", "6"]
    process = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 141)
