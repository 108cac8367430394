"""How long a call was ready to run while other work held the processors.

Processor time alone cannot tell such a wait from one that the code chose, such as a sleep. Linux
knows it for each thread, and for the machine as a whole.
"""

import contextlib
import os
import time
from pathlib import Path
from typing import NamedTuple

# A thread that used this share of a call's processor time speaks for the whole call.
_MAIN_SHARE = 0.9
# The machine's total advances by ticks of the kernel's clock, so it may lack the last one.
_TICK_SECONDS = 0.004


class MainThread(NamedTuple):
    """Seconds on a processor and in its queue. `late` are those for which its timer was queued."""

    ran: float
    queued: float
    late: float = 0.0


class Queueing:
    """Covers the time since it was made."""

    def __init__(self) -> None:
        self._pressure, self._queued, self._ran = _pressure(), _queued(), time.thread_time()

    def this_thread(self) -> MainThread | None:
        ran, queued = time.thread_time(), _queued()
        if queued is None or self._queued is None:
            return None
        return MainThread(ran - self._ran, queued - self._queued)

    def bounds(self, cpu_seconds: float, main: MainThread | None) -> tuple[float, float | None]:
        """The least and the most seconds that a call has lost. The most is None if unknown."""
        if main and main.ran >= _MAIN_SHARE * cpu_seconds:
            return main.queued, main.queued + main.late
        pressure = _pressure()
        if pressure is None or self._pressure is None:
            return 0.0, None
        # The pressure is a mean over the processors, and the call's own may have borne all of it.
        return 0.0, (pressure - self._pressure) * (os.cpu_count() or 1) + _TICK_SECONDS


def _queued() -> float | None:
    with contextlib.suppress(OSError):
        _, queued, turns = Path("/proc/thread-self/schedstat").read_text().split()
        # A kernel that keeps no count prints zeros.
        return int(queued) / 1e9 if int(turns) else None
    return None


def _pressure() -> float | None:
    """The seconds so far in which some task was queued."""
    with contextlib.suppress(OSError):
        return int(Path("/proc/pressure/cpu").read_text().split()[4].removeprefix("total=")) / 1e6
    return None
