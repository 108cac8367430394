"""Runs a command through the launcher, and holds all of its processes to the limits.

The peak memory is sampled every 20 ms, and is never less than that of the largest process, or than
about 7 MB. Only Linux finds the processes that detach.
"""

import contextlib
import functools
import itertools
import marshal
import os
import select
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NamedTuple

import psutil

from ..queueing import MainThread
from ..status import LONGEST_LOG, RunError, Status

_POLL_SECONDS = 0.02
# Finding a process's descendants reads the whole process table, so it is done seldom.
_POLLS_BETWEEN_SEARCHES = 5
# Above this, memory that two processes share is worth the cost of counting it once.
_MUCH_SHARED = 32e6
_MOST_OUTPUT = 2e9
_LONGEST_KILLING_SECONDS = 5


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    main_thread: MainThread | None


class Footprint(NamedTuple):
    """The resident bytes of a process, and those that its descendants share with no other."""

    own: int = 0
    children: int = 0


def run_tree(
    words: Sequence[str], folder: Path, streams: Sequence[Path], seconds: float, memory_gb: float
) -> Usage:
    """`streams` are the files for standard input, output and error. Raises `RunError`."""
    launcher = _launcher()
    assert launcher.stdin is not None and launcher.stdout is not None  # noqa: PT018
    try:
        request = list(words), str(folder), list(map(str, streams)), float(seconds)
        launcher.stdin.write(marshal.dumps(request))
        launcher.stdin.flush()
        sampled, flooded = _watch(launcher.pid, launcher.stdout, streams[1:], memory_gb)
        code, complaint, taken, cpu_seconds, largest, main = marshal.load(launcher.stdout)
    except BaseException as error:
        # At the end of its input the launcher kills the program.
        _launcher.cache_clear()
        with contextlib.suppress(OSError):
            launcher.stdin.close()
        launcher.wait()
        if isinstance(error, EOFError | BrokenPipeError):
            raise RunError(Status.CRASH, "the process that started it was killed") from None
        raise
    peak = max(sampled, largest)
    if complaint:
        raise RunError(Status.CRASH, f"cannot start {words[0]}: {complaint}")
    if code == 0 and peak <= memory_gb * 1e9:
        return Usage(taken, cpu_seconds, peak, main and MainThread(*main))
    log = end_of(streams[2])
    if peak > memory_gb * 1e9:
        raise RunError(Status.OUT_OF_MEMORY, f"needed more than {memory_gb:g} GB", log)
    if code is None:
        raise RunError(Status.TIMEOUT, f"took longer than {seconds:g} s", log)
    cause = f"printed more than {_MOST_OUTPUT / 1e9:g} GB" if flooded else how_it_ended(code, log)
    raise RunError(Status.CRASH, f"the program {cause}", log)


def how_it_ended(code: int, log: str) -> str:
    cause = f"exited with code {code}" if code >= 0 else f"died: {signal.strsignal(-code)}"
    last_words = log.strip().rpartition("\n")[2][-200:]
    return cause + (f"; its last output: {last_words}" if last_words else "")


def end_of(path: Path, start: int = 0, most: int = LONGEST_LOG) -> str:
    with contextlib.suppress(OSError), path.open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - most, start))
        return file.read().decode(errors="replace")
    return ""


def kill_descendants(process: psutil.Process) -> None:
    """Again and again, since one may start another before it is killed."""
    deadline = time.monotonic() + _LONGEST_KILLING_SECONDS
    while time.monotonic() < deadline:
        killed = False
        for member in descendants(process):
            with contextlib.suppress(psutil.Error):
                alive = member.status() != psutil.STATUS_ZOMBIE
                member.kill()
                killed |= alive
        if not killed:
            return


def descendants(process: psutil.Process) -> list[psutil.Process]:
    try:
        return process.children(recursive=True)
    except psutil.Error:
        return []


def resident_bytes(members: Sequence[psutil.Process]) -> int:
    sizes = _resident_sizes(members)
    if sum(size > _MUCH_SHARED for size in sizes.values()) > 1:
        return sum(_part_of(size, member, "pss") for member, size in sizes.items())
    return sum(sizes.values())


def footprint(family: Sequence[psutil.Process]) -> Footprint:
    """Of a process, which comes first, and its descendants."""
    sizes = _resident_sizes(family)
    own = sizes.pop(family[0], 0) if family else 0
    return Footprint(own, sum(_part_of(size, member, "uss") for member, size in sizes.items()))


def _part_of(resident: int, member: psutil.Process, measure: str) -> int:
    """Its private or proportional size, or all that is resident where the system does not tell."""
    try:
        return getattr(member.memory_full_info(), measure, resident)
    except psutil.NoSuchProcess:
        return 0
    except (psutil.Error, OSError):
        return resident


def _resident_sizes(members: Sequence[psutil.Process]) -> dict[psutil.Process, int]:
    usages, sizes = {}, {}
    for member in members:
        with contextlib.suppress(psutil.Error):
            usage = usages[member.pid] = member.memory_info()
            # Until a new process has loaded its program, it may show its parent's very memory.
            if usage != usages.get(member.ppid()):
                sizes[member] = usage.rss
    return sizes


@functools.cache
def _launcher() -> subprocess.Popen:
    # In its own session it outlives this process for long enough to end the program.
    return subprocess.Popen(
        [sys.executable, "-I", "-S", str(Path(__file__).with_name("launcher.py"))],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
    )


def _watch(
    launcher: int, reply: IO[bytes], outputs: Sequence[Path], memory_gb: float
) -> tuple[int, bool]:
    """Until the reply comes: the most memory seen at once, and whether it flooded the disk."""
    peak, flooded, members = 0, False, []
    for poll in itertools.count():
        if select.select([reply], [], [], _POLL_SECONDS)[0]:
            break
        if poll % _POLLS_BETWEEN_SEARCHES == 0:
            members = descendants(psutil.Process(launcher))
            flooded |= sum(path.stat().st_size for path in outputs if path.exists()) > _MOST_OUTPUT
        peak = max(peak, resident_bytes(members))
        if flooded or peak > memory_gb * 1e9:
            kill_descendants(psutil.Process(launcher))
    return peak, flooded
