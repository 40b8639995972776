"""A real Dask scheduler on loopback: the same answers, and an end when the cluster is at fault."""

import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
from helpers import ROOT, nashcore, nashcore_json

from nashcore_cli.errors import NoVerdict
from nashcore_cli.run import cluster

pytestmark = pytest.mark.usefixtures("finished_runs")  # so the kernels are compiled
LOOPBACK = ["--host=127.0.0.1", "--dashboard-address=127.0.0.1:0", "--no-dashboard"]
WITHOUT_NASHCORE = "sys.modules['nashcore_cli'] = None"


@pytest.fixture
def start():
    """Starts a scheduler and one worker, each after a line of Python. Returns the address and the worker."""
    with ExitStack() as stack:

        def launch(program, first, *arguments):
            code = f"import sys; {first}; from distributed.cli.dask_{program} import main; main()"
            command = [sys.executable, "-c", code, *arguments, *LOOPBACK]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        def start(scheduler="pass", worker="pass"):
            with socket.socket() as free:
                free.bind(("127.0.0.1", 0))
                port = free.getsockname()[1]
            launch("scheduler", scheduler, f"--port={port}")
            address, deadline = f"tcp://127.0.0.1:{port}", time.monotonic() + 120
            process = launch("worker", worker, address, "--nthreads=1", "--no-nanny")
            while True:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        return address, process
                assert time.monotonic() < deadline
                time.sleep(0.1)

        yield start


def test_the_theorem_and_the_audit_give_the_local_answers(start, tmp_path):
    address, _ = start()
    local, remote = (
        nashcore_json("theorem", "--voters", 7, "--dir", tmp_path / name, *options)
        for name, options in (("local", ()), ("remote", ("--scheduler", address)))
    )
    assert remote["holds"] and address in remote["assumed"][-1]
    assert all(local[key] == remote[key] for key in ("established", "census", "regions", "digests"))
    assert nashcore_json("audit", "--rows", 6, "--dir", tmp_path / "remote", "--scheduler", address)[
        "complete"
    ]


def test_the_wait_ends_when_the_last_worker_has_died(start, monkeypatch):
    monkeypatch.setattr(cluster, "NO_WORKER_SECONDS", 1)
    address, worker = start()
    with cluster.ClusterPool(address) as pool, pytest.raises(NoVerdict, match="no worker for 1 s"):
        worker.kill()
        list(pool.map(abs, [-1]))


def test_a_worker_with_other_sources_gives_no_verdict(start, tmp_path):
    for name in ("nashcore_cli", "manifests"):
        shutil.copytree(ROOT / name, tmp_path / name)
    with (tmp_path / "nashcore_cli/check/margins.py").open("a") as source:
        source.write("check_margins = print\n")
    address, _ = start(worker=f"sys.path.insert(0, {str(tmp_path)!r})")
    result = nashcore("replay", ROOT / "certificates", "--rows", 6, "--scheduler", address)
    assert result.returncode == 2 and result.stderr.count("(sources ") == 2


@pytest.mark.parametrize("place", ["scheduler", "worker"])
def test_a_cluster_without_the_package(start, place):
    address, _ = start(**{place: WITHOUT_NASHCORE})
    result = nashcore("replay", ROOT / "certificates", "--rows", 6, "--scheduler", address)
    assert result.returncode == 3 and "the scheduler and every worker need nashcore" in result.stderr
