"""Measures the resident memory that a call adds to this process at its peak.

Linux keeps a process's peak exactly, and lets it be reset. So nothing is sampled or traced while
the call runs. The allocator is first made to give back its free pages, since the call would
otherwise use them unseen.

A function's child processes are sampled on every system. A peer's figure includes its own copy of
the graph, and a peer that runs in a child process measures itself there.
"""

import contextlib
import ctypes
import gc
import mmap
import re
import sys
from collections.abc import Iterator
from pathlib import Path

_RESET_PEAK = "5"
# What it costs to get a page back from the system, on a virtual machine.
_SECONDS_PER_FAULT = 2e-6
# Even a call that allocates nothing has about so many.
_FEW_FAULTS = 32


class MemoryGauge:
    """Starts to measure when it is made. Raises `OSError` on a system that keeps no such peak."""

    def __init__(self) -> None:
        if sys.platform != "linux":
            raise OSError("only Linux keeps a peak that can be reset")
        # Garbage that was freed during the call would hide as much of its growth.
        gc.collect()
        resident = _status()["VmRSS"]
        with contextlib.suppress(AttributeError):  # Only glibc has it.
            ctypes.CDLL(None).malloc_trim(0)
        _reset_peak()
        self._start = _status()
        self._released_pages = (resident - self._start["VmRSS"]) // mmap.PAGESIZE
        self._faults_before = _page_faults()
        self._peak = self._not_its_own = 0

    def added_bytes(self) -> int:
        now = _status()
        # Pages of files are the code of libraries, read in on first use.
        code = max(now["RssFile"] - self._start["RssFile"], 0)
        return max(self._peak, now["VmHWM"] - self._start["VmRSS"] - code - self._not_its_own)

    def delay(self) -> float:
        """About how many seconds the call has spent on getting the released pages back."""
        faults = min(_page_faults() - self._faults_before, self._released_pages)
        return faults * _SECONDS_PER_FAULT if faults > _FEW_FAULTS else 0.0

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        """What is allocated in this block does not count."""
        self._peak, before = self.added_bytes(), _status()["RssAnon"]
        yield
        _reset_peak()
        self._not_its_own = max(self._not_its_own + _status()["RssAnon"] - before, 0)


def _status() -> dict[str, int]:
    sizes = re.findall(rb"^(\w+):\s+(\d+) kB", Path("/proc/self/status").read_bytes(), re.M)
    return {name.decode(): 1024 * int(size) for name, size in sizes}


def _reset_peak() -> None:
    Path("/proc/self/clear_refs").write_text(_RESET_PEAK)


def _page_faults() -> int:
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_minflt
