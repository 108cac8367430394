"""Processes that are not like a developer's: limited, hardened, homeless or half shut down."""

import os
import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest

import mwmlab
from mwmlab.kernels import kernel, platforms, resources, variants
from mwmlab.kernels.threads import Team

SOLVE = "print(mwmlab.match([(0, 1, 2), (1, 2, 3), (2, 3, 2)]).weight, 'numba' in sys.modules)"


def run(script, *flags):
    command = [sys.executable, *flags, "-c", f"import sys\n{script}"]
    return subprocess.run(command, capture_output=True, text=True, timeout=600)


FINGERPRINTS = """
import importlib, pkgutil
from mwmlab import algorithms, graphs, inputs
from mwmlab.kernels.variants import Kernel
from mwmlab.kernels.machine_code.fingerprint import fingerprint
for package in (algorithms, graphs, inputs):
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        for name, value in vars(importlib.import_module(module.name)).items():
            if isinstance(value, Kernel):
                print(name, fingerprint(value))
"""


def test_stored_code_serves_a_python_without_docstrings():
    usual, stripped = (run(FINGERPRINTS, *flags).stdout.splitlines() for flags in ([], ["-OO"]))
    assert len(usual) > 80
    assert usual == stripped


@pytest.mark.skipif(sys.platform != "linux", reason="PR_SET_MDWE is Linux's")
def test_a_process_that_may_not_run_new_code_gets_an_answer_and_the_cause():
    harden = "import ctypes\nif ctypes.CDLL(None).prctl(65, 1, 0, 0, 0): sys.exit(77)"
    done = run(f"{harden}\nimport mwmlab\n{SOLVE}")
    if done.returncode == 77:
        pytest.skip("this kernel has no PR_SET_MDWE")
    assert done.stdout == "4 False\n", done.stderr
    assert done.stderr.count("may not make memory executable") == 1


def test_a_thread_that_outlives_the_main_one_can_solve():
    done = run("""
import threading
def late():
    threading.main_thread().join()
    import mwmlab
    graph = mwmlab.generate("delaunay-length", n=40_000)
    print(mwmlab.match(graph, threads=2).weight == mwmlab.match(graph, threads=1).weight)
threading.Thread(target=late).start()
""")
    assert done.stdout == "True\n", done.stderr


def test_an_unknown_platform_is_left_to_numba(monkeypatch, caplog):
    monkeypatch.setattr(variants, "stand_ins", [])
    monkeypatch.setattr(platforms, "_PYTHONS", ())
    monkeypatch.setattr(platforms, "why_unknown", platforms.why_unknown.__wrapped__)
    assert kernel(lambda values: values[1])(np.arange(3)) == 1
    assert "this Python is unknown" in caplog.text


@pytest.fixture
def groups(tmp_path, monkeypatch):
    def lay_out(own, files):
        (tmp_path / "own").write_text(own)
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)

    monkeypatch.setattr(resources, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(resources, "_GROUPS", tmp_path)
    monkeypatch.setattr(resources, "_cores_in_quota", resources._cores_in_quota.__wrapped__)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    return lay_out


@pytest.mark.parametrize(
    ("own", "files"),
    [
        (
            "0::/jobs/mine\n",
            {
                "jobs/memory.max": "5000\n",
                "jobs/cpu.max": "250000 100000\n",
                "jobs/mine/memory.max": "max\n",
                "jobs/mine/cpu.max": "max 100000\n",
                "others/memory.max": "1\n",
            },
        ),
        (
            "4:memory:/jobs/mine\n1:cpu,cpuacct:/unseen/from/inside\n0::/\n",
            {
                "memory/jobs/memory.limit_in_bytes": "5000\n",
                "memory/jobs/mine/memory.limit_in_bytes": "9223372036854771712\n",
                "cpu/cpu.cfs_quota_us": "300000\n",
                "cpu/cpu.cfs_period_us": "100000\n",
            },
        ),
    ],
    ids=["version-2", "version-1"],
)
def test_the_limits_of_the_groups_above_count(groups, own, files):
    groups(own, files)
    assert (resources.available_cores(), resources.memory_bytes.__wrapped__()) == (3, 5000)


def test_without_a_quota_the_affinity_counts(groups):
    groups("1:cpu:/\n", {"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"})
    assert resources.available_cores() == 64


def test_a_team_gives_outcomes_in_order_and_the_earliest_error():
    later_has_failed = threading.Event()

    def fail(number):
        if number == 2:
            later_has_failed.wait(60)
        if number >= 2:
            later_has_failed.set()
            raise ValueError(number)

    with Team(3) as team:
        assert list(team.map(lambda number: -number, range(500))) == list(range(0, -500, -1))
        with pytest.raises(ValueError, match=r"^2$"):
            list(team.map(fail, range(9)))


def test_a_team_that_cannot_start_threads_does_the_work_itself(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with Team(2) as team:
        assert team.share(range, 5, most=2) == [range(2), range(2, 4), range(4, 5)]


def test_one_thread_starts_no_other_even_to_read(monkeypatch):
    started = []
    monkeypatch.setattr(threading.Thread, "start", lambda thread: started.append(thread) or 1 / 0)
    rng = np.random.default_rng(0)
    u, v, weight = rng.integers(0, 10**5, (3, 10**6))
    edges = pd.DataFrame({"u": u, "v": v, "weight": weight})
    for source in (edges, rng.random((1000, 1100))):
        assert mwmlab.match(source, objective="max-weight", threads=1).size >= 1000
        assert started == []
        with pytest.raises(ZeroDivisionError):
            mwmlab.match(source, objective="max-weight", threads=2)
        started.clear()
