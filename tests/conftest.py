import shutil
import signal

import pytest
from helpers import CERTIFICATES, nashcore_json

# A script that starts the tests in the background has SIGINT ignored, and our commands would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def finished_runs(tmp_path_factory):
    """A folder with the runs for 4 to 7 rows. Copy it before changing it."""
    directory = tmp_path_factory.mktemp("run")
    for rows in range(4, 8):
        nashcore_json("prove", "--rows", rows, "--dir", directory, "--jobs", 2)
    return directory


@pytest.fixture
def run_copy(finished_runs, tmp_path):
    return shutil.copytree(finished_runs, tmp_path / "run")


@pytest.fixture
def seven(tmp_path):
    """A copy of the committed certificates for seven rows."""
    return shutil.copytree(CERTIFICATES / "rows-7", tmp_path / "certificates" / "rows-7")


@pytest.fixture
def in_process(monkeypatch):
    """Workers' tasks run in the test's own process, where patches reach them."""
    monkeypatch.setattr("nashcore_cli.jobs.pool.Pool.map", lambda self, function, tasks: map(function, tasks))
