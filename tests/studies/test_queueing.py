import os
import sys
import time

import pytest

from mwmlab.studies import queueing
from mwmlab.studies.external.process_tree import run_tree
from mwmlab.studies.queueing import MainThread, Queueing

needs_counts = pytest.mark.skipif(
    Queueing().this_thread() is None, reason="the system does not count a thread's time in queues"
)
# The parent shares one processor with a child that spins until the parent has had 0.05 s of it.
CROWDED = """
import os, time
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
if not os.fork():
    while True: pass
end = time.process_time() + 0.05
while time.process_time() < end: pass
"""


def usage_of(code, folder):
    streams = [os.devnull, folder / "out", folder / "err"]
    return run_tree([sys.executable, "-S", "-c", code], folder, streams, 60, 4)


@needs_counts
def test_a_program_that_shares_its_processor_is_seen_to_queue(tmp_path):
    usage = usage_of(CROWDED, tmp_path)
    assert 0.02 < usage.main_thread.queued < usage.seconds


@needs_counts
def test_a_sleep_is_not_taken_for_queueing(tmp_path):
    usage = usage_of("import time; time.sleep(0.1)", tmp_path)
    assert usage.seconds - usage.main_thread.queued >= 0.1
    started, watch = time.perf_counter(), Queueing()
    time.sleep(0.05)
    _, most = watch.bounds(0, watch.this_thread())
    assert time.perf_counter() - started - most >= 0.049


def test_work_in_other_threads_is_bounded_by_the_whole_machine(monkeypatch):
    readings = iter([10.0, 10.5, None])
    monkeypatch.setattr(queueing, "_pressure", lambda: next(readings))
    monkeypatch.setattr(os, "cpu_count", lambda: 4)
    watch = Queueing()
    assert watch.bounds(1.0, MainThread(0.95, 0.25, 0.125)) == (0.25, 0.375)
    assert watch.bounds(1.0, MainThread(0.5, 0.25)) == (0, pytest.approx(2, abs=0.01))
    assert watch.bounds(1.0, None) == (0, None)
