"""Faults of ordinary machines: litter, quotas, environments, locks and other processors."""

import os
import signal
import subprocess
import sys

import filelock
import pyarrow.parquet as pq
import pytest
from helpers import CERTIFICATES, nashcore

from nashcore_cli.commands.main import run
from nashcore_cli.errors import NoVerdict
from nashcore_cli.jobs import locks, machine
from nashcore_cli.jobs.pool import Pool

pytestmark = pytest.mark.usefixtures("finished_runs")  # so the kernels are compiled


def test_the_litter_of_macos_is_ignored(seven):
    for name in ("._shard-00000.parquet", "._manifest.json", ".DS_Store", "../._rows-7", "../.DS_Store"):
        (seven / name).write_bytes(b"\0\5\26\7")
    assert nashcore("replay", seven.parent).returncode == 0


def test_a_shard_that_lost_its_metadata(seven):
    shard = seven / "shard-00002.parquet"
    pq.write_table(pq.read_table(shard).replace_schema_metadata(), shard)
    result = nashcore("replay", seven)
    assert result.returncode == 2 and "another Parquet tool" in result.stderr


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "50000 100000"}, 1),
        ("0::/not/mounted", {"cpu.max": "300000 100000"}, 3),
        ("0::/", {"cpu.max": "max 100000"}, None),
        (
            "4:cpu,cpuacct:/x",
            {"cpu,cpuacct/cpu.cfs_quota_us": "400", "cpu,cpuacct/cpu.cfs_period_us": "100"},
            4,
        ),
        ("4:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, None),
    ],
)
def test_a_containers_quota(tmp_path, groups, files, cores):
    for name, text in {
        "proc/self/cgroup": groups,
        **{f"sys/fs/cgroup/{n}": t for n, t in files.items()},
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert machine.cpu_quota(tmp_path) == cores


def test_the_default_jobs_keep_to_the_quota(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(machine, "cpu_quota", lambda: 3)
    with Pool() as pool:
        assert pool.jobs == 3


def test_numba_cannot_be_switched_off(tmp_path):
    off = {"NUMBA_DISABLE_JIT": "1"}
    assert nashcore("theorem", "--voters", 4, "--dir", tmp_path, env=off).returncode == 0
    code = "import nashcore_cli.audit.groups"
    library = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | off, capture_output=True, text=True
    )
    assert "BadInput: the kernels cannot run uncompiled: unset NUMBA_DISABLE_JIT" in library.stderr


def test_a_marker_that_outlived_its_run(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(locks, "FileLock", filelock.SoftFileLock)
    marker, command = tmp_path / ".rows-4.lock", ["prove", "--rows", "4", "--dir", str(tmp_path)]
    marker.write_text("1\nanother-host\n")
    assert run(command) == 3 and f"delete {marker}" in capsys.readouterr().err
    marker.unlink()
    assert run(command) == 0


def test_a_worker_that_meets_an_illegal_instruction():
    with Pool(1) as pool, pytest.raises(NoVerdict, match=r"another processor.*pip install"):
        list(pool.map(signal.raise_signal, [signal.SIGILL]))


def test_nauty_for_another_processor_is_found_before_it_ends_the_command(tmp_path):
    (tmp_path / "pynauty").mkdir()
    (tmp_path / "pynauty/__init__.py").write_text("import signal\nsignal.raise_signal(signal.SIGILL)\n")
    shard = CERTIFICATES / "rows-6/shard-00000.parquet"
    result = nashcore("replay", shard, env={"PYTHONPATH": str(tmp_path)}, cwd=CERTIFICATES.parent)
    assert result.returncode == 3 and "pynauty was compiled for another processor" in result.stderr
