"""Parts and their merging, receipts, a real cluster on loopback, and estimates."""

import json
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
import pytest
from helpers import COMMAND, nashcore, nashcore_json

from nashcore_cli.commands.main import run
from nashcore_cli.search.sample import thin
from nashcore_cli.store.expected import expected

pytestmark = pytest.mark.usefixtures("finished_runs")  # so the kernels are compiled
DIGESTS = expected("digests")["rows-7"]
CENSUS = [line for line in expected("reference")["census"] if line["rows"] == 7]


@pytest.fixture(scope="module")
def parts(tmp_path_factory):
    folders = [tmp_path_factory.mktemp("part") for _ in range(3)]
    for number, folder in enumerate(folders, 1):
        document = nashcore_json("prove", "--rows", 7, "--shard", f"{number}/3", "--dir", folder, "--jobs", 1)
        assert set(document["digests"].values()) == {None}
    return [str(folder) for folder in folders]


def test_parts_merge_into_the_whole_run(parts, tmp_path):
    assert run(["replay", parts[0]]) == 3
    for _ in range(2):
        merged = nashcore_json("merge", *parts, "--dir", tmp_path)["merged"]
        assert {line["stage"]: line["sha256"] for line in merged} == DIGESTS
    document = nashcore_json("prove", "--rows", 7, "--dir", tmp_path)
    assert (document["census"], document["shards"]["computed"]) == (CENSUS, 0)


@pytest.mark.parametrize(
    ("chosen", "code", "message"),
    [((0, 2), 3, "gap: no folder has 3 of its 8 shards: 1, 4, 7"), ((0, 1, 2, 1), 2, "overlap: shard 1")],
)
def test_gaps_and_overlaps_are_refused_before_copying(parts, tmp_path, capsys, chosen, code, message):
    assert run(["merge", *(parts[k] for k in chosen), "--dir", str(tmp_path)]) == code
    assert message in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_a_damaged_part_is_not_merged(parts, tmp_path, capsys):
    folder = shutil.copytree(parts[1], tmp_path / "part") / "certificates/rows-7"
    shutil.copy(folder / "shard-00004.parquet", folder / "shard-00001.parquet")
    assert run(["merge", parts[0], str(tmp_path / "part"), parts[2], "--dir", str(tmp_path / "all")]) == 1
    assert str(folder / "shard-00001.parquet") in capsys.readouterr().err


@pytest.mark.parametrize("part", ["0/2", "3/2", "1/9", "1", "a/b"])
def test_a_part_that_does_not_exist(part, tmp_path):
    assert run(["prove", "--rows", "7", "--shard", part, "--dir", str(tmp_path)]) == 2


def test_receipts_resume_and_merge(tmp_path):
    for number in (1, 2):
        nashcore_json(
            "prove", "--rows", 7, "--discard", "--shard", f"{number}/2", "--dir", tmp_path / str(number)
        )
    nashcore_json("merge", tmp_path / "1", tmp_path / "2", "--dir", tmp_path / "all")
    for folder, computed in (("all", 0), ("1", 4)):
        document = nashcore_json("prove", "--rows", 7, "--discard", "--dir", tmp_path / folder)
        assert (document["census"], document["shards"]["computed"]) == (CENSUS, computed)
        assert document["digests"] == {"certificates": DIGESTS["certificates"]}
    assert not list(tmp_path.rglob("*.parquet"))


def test_nine_rows_with_four_columns(tmp_path):
    (line,) = nashcore_json("prove", "--rows", 9, "--columns", 4, "--dir", tmp_path)["census"]
    assert (line["matrices"], line["feasible"], line["unresolved"]) == (16188, 87, 0)


def test_a_cluster_that_loses_a_worker_gives_the_local_digests(tmp_path):
    from distributed import Client, LocalCluster

    with ExitStack() as stack:

        def launch(*arguments, **options):
            process = stack.enter_context(subprocess.Popen(arguments, **options))
            stack.callback(process.kill)
            return process

        loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
        cluster = stack.enter_context(LocalCluster(n_workers=0, processes=False, **loopback))
        client, address = stack.enter_context(Client(cluster)), cluster.scheduler_address
        worker = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--nthreads=2", "--no-nanny"]
        worker += ["--no-dashboard", "--host=127.0.0.1", "--dashboard-address=127.0.0.1:0"]
        workers = {name: launch(*worker, "--name", name, stderr=subprocess.DEVNULL) for name in ("a", "b")}
        client.wait_for_workers(2, timeout=120)
        arguments = ["prove", "--rows", "7", "--scheduler", address, "--dir", "run", "--json"]
        coordinator = launch(*COMMAND, *arguments, cwd=tmp_path, stdout=subprocess.PIPE)
        busy = []
        while not busy:
            assert coordinator.poll() is None
            busy = [worker.name for worker in list(cluster.scheduler.workers.values()) if worker.processing]
            time.sleep(0.01)
        workers[busy[0]].kill()
        assert json.loads(coordinator.communicate(timeout=300)[0])["digests"] == DIGESTS
        assert coordinator.returncode == 0 and len(client.nthreads()) == 1
        assert nashcore("replay", tmp_path / "run", "--scheduler", address).returncode == 0


@pytest.mark.parametrize(
    "address", ["nonsense://127.0.0.1:1", "", "tcp://", "127.0.0.1:port", "127.0.0.1:99999"]
)
def test_a_malformed_scheduler_address(address, tmp_path, capsys):
    assert run(["prove", "--rows", "5", "--scheduler", address, "--dir", str(tmp_path)]) == 2
    assert "not the address of a scheduler" in capsys.readouterr().err


@pytest.mark.parametrize(("scheme", "code"), [("tcp", 3), ("tls", 2)])  # TLS without its keys is wrong usage
def test_an_address_where_no_scheduler_listens(tmp_path, scheme, code):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"{scheme}://127.0.0.1:{silent.getsockname()[1]}"
        result = nashcore("prove", "--rows", 5, "--scheduler", address, "--dir", tmp_path)
    assert result.returncode == code and result.stderr.count("\n") == 1 and address in result.stderr


def test_thinning_gives_every_node_the_same_chance():
    class Fixed:
        def __init__(self, value):
            self.integers = lambda _: value

    nodes = np.arange(1000)
    samples = [thin(nodes, 140, Fixed(start)) for start in range(7)]
    assert {weight for _, weight in samples} == {7}
    assert sorted(np.concatenate([sample for sample, _ in samples])) == nodes.tolist()


def test_the_intervals_at_seven_rows_contain_the_true_counts():
    document = nashcore_json("estimate", "--rows", 7)
    for found, line in zip(document["by_columns"], CENSUS, strict=True):
        for key in ("matrices", "feasible", "unresolved"):
            assert found[key]["low"] <= line[key] <= found[key]["high"] < 3 * line[key] + 30
    assert document["checked"] > 0 and document["failures"] == []
