import os
import signal
import subprocess
import sys
import time
from collections import defaultdict

import psutil
import pytest

from mwmlab import InputError
from mwmlab.studies.store import read_records

distributed = pytest.importorskip("distributed")

# The first Dask worker to reach the second run on the graph of seed 1 is killed under it.
KILLS_ITS_WORKER = """
import os, pathlib, signal, time

def solve(graph, seed):
    mark = pathlib.Path(__file__).with_name("killed")
    if seed == 1 and not mark.exists():
        mark.write_text(str(os.getppid()))
        os.kill(os.getppid(), signal.SIGKILL)
        time.sleep(60)
    return []
"""

WAITS = """
import os, pathlib, time

def solve(graph):
    if graph.m > 200:
        pathlib.Path(__file__).with_name("pid").write_text(str(os.getpid()))
        time.sleep(300)
    return []
"""


@pytest.fixture
def cluster():
    """A scheduler and two worker processes, all on loopback."""
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as local:
        command = [sys.executable, "-m", "dask", "worker", local.scheduler_address]
        options = ["--host", "127.0.0.1", "--no-nanny", "--no-dashboard", "--nthreads", "2"]
        options += ["--dashboard-address", "127.0.0.1:0"]
        workers = [subprocess.Popen([*command, *options]) for _ in range(2)]
        try:
            local.wait_for_workers(2, timeout=120)
            yield local.scheduler_address, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_study_outlives_a_worker_and_keeps_each_graph_on_one(cluster, study, tmp_path, caplog):
    address, workers = cluster
    (tmp_path / "mine.py").write_text(KILLS_ITS_WORKER)
    spec = """
        algorithms = ["greedy", "mine:solve", "exact"]
        instances = [{ generator = "grid", m = 300, seeds = [0, 1, 2] }]
    """
    rows = study(spec, scheduler=address)
    killed = [worker.pid for worker in workers if worker.poll() is not None]
    assert killed == [int((tmp_path / "killed").read_text())]
    assert [row["status"] for row in rows] == ["ok"] * 9
    assert [row["ratio"] for row in rows if row["algorithm"] == "exact"] == [1, 1, 1]
    places = defaultdict(set)
    for row in rows:
        places[row["graph"]].add(row["worker"])
    assert all(len(used) == 1 and "127.0.0.1" in used.pop() for used in places.values())
    assert study(spec) == rows
    [loss] = [r for r in read_records(tmp_path / "out").values() if r["record"] == "lost-worker"]
    assert loss["graph"] == rows[3]["graph"]
    assert f"lost the worker {loss['worker']}" in caplog.text


def test_only_the_workers_need_mwmlab_and_an_interrupt_ends_their_job(study, tmp_path):
    (tmp_path / "hidden").mkdir()
    (tmp_path / "hidden" / "mwmlab.py").write_text("raise ModuleNotFoundError('No mwmlab')")
    without = os.environ | {"PYTHONPATH": str(tmp_path / "hidden")}
    (tmp_path / "mine.py").write_text(WAITS)
    spec = 'algorithms = "mine:solve"\ninstances = [{ generator = "grid", m = 300 }]'
    (tmp_path / "s.toml").write_text(spec)
    known, processes = tmp_path / "scheduler.json", []

    def dask(*words, env=None):
        where = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
        command = [sys.executable, "-m", "dask", *words, *where, "--scheduler-file", known]
        processes.append(subprocess.Popen(command, env=env))

    try:
        dask("scheduler", "--port", "0", env=without)
        dask("worker", "--no-nanny", env=without)
        with distributed.Client(scheduler_file=known, timeout=120) as client:
            address = client.scheduler.address
            with pytest.raises(InputError, match="install this mwmlab on each"):
                study(spec, scheduler=address)
            dask("worker", "--no-nanny")
            client.wait_for_workers(2, timeout=120)
        start = "import sys, mwmlab.cli; sys.exit(mwmlab.cli.main())"
        command = [sys.executable, "-c", start, "study", "s.toml", "--scheduler", address]
        processes.append(running := subprocess.Popen(command, cwd=tmp_path))
        mark = tmp_path / "pid"
        wait_until(lambda: mark.exists() and mark.read_text())
        running.send_signal(signal.SIGINT)
        assert running.wait(60) == 130
        wait_until(lambda: not psutil.pid_exists(int(mark.read_text())), seconds=30)
    finally:
        for process in processes:
            process.kill()
            process.wait()


def wait_until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)
