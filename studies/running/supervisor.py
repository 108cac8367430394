"""Calls functions in a worker process, and kills it when it breaks a limit."""

import contextlib
import itertools
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, Any, Self

import psutil

from ..status import RunError, Status
from .worker import kill_descendants, receive_all, send

# For what is not measured: starting, loading a graph, compiling, verifying.
SETUP_SECONDS = 900.0
_POLL_SECONDS = 0.05
# Finding a peer's own child processes reads the whole process table, so it is done seldom.
_POLLS_BETWEEN_SEARCHES = 10
_START = "from mwmlab.studies.running.worker import serve; serve()"


@dataclass
class _Child:
    process: subprocess.Popen
    replies: queue.SimpleQueue
    output: IO[bytes]


class Worker:
    """A process that starts when it is first needed, and again after it is lost.

    Attributes
    ----------
    holds
        A place for the caller to note what the process has loaded. It is emptied with it.
    compiled
        Whether Numba compiled or loaded a kernel during the last call.
    """

    def __init__(self) -> None:
        self._child: _Child | None = None
        self.holds: dict[object, object] = {}
        self.compiled = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def call(
        self,
        function: Callable,
        *arguments: object,
        seconds: float = SETUP_SECONDS,
        memory_gb: float = float("inf"),
    ) -> Any:
        """The function's value, or `RunError`. Time spent compiling does not count."""
        child = self._child = self._child or _start()
        assert child.process.stdin is not None
        # A process that has died shows up below, as the end of its replies.
        with contextlib.suppress(OSError):
            send(child.process.stdin, (function, arguments))
        try:
            kind, value = self._wait(child, seconds, memory_gb)
        except BaseException:
            self.stop()
            raise
        if kind == "raised":
            raise value
        return value

    def stop(self) -> None:
        child, self._child = self._child, None
        self.holds.clear()
        if child is None:
            return
        if child.process.poll() is None:
            kill_descendants(psutil.Process(child.process.pid))
            child.process.kill()
        child.process.wait()
        child.output.close()
        with contextlib.suppress(OSError):
            assert child.process.stdin is not None
            child.process.stdin.close()

    def _wait(self, child: _Child, seconds: float, memory_gb: float) -> tuple[str, Any]:
        self.compiled = False
        deadline, left = time.monotonic() + seconds, seconds
        for poll in itertools.count(1):
            try:
                kind, value = child.replies.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                kind, value = "silent", None
            now = time.monotonic()
            if kind in ("returned", "raised"):
                break
            if kind == "ended":
                raise RunError(Status.CRASH, _cause_of_death(child))
            if kind == "compiling" and value:
                self.compiled = True
                deadline, left = now + SETUP_SECONDS, deadline - now
            elif kind == "compiling":
                deadline = now + left
            elif now > deadline:
                raise RunError(Status.TIMEOUT, f"took longer than {seconds:g} s")
            elif _resident_gb(child, poll % _POLLS_BETWEEN_SEARCHES == 0) > memory_gb:
                raise RunError(Status.OUT_OF_MEMORY, f"needed more than {memory_gb:g} GB")
        return kind, value


def _start() -> _Child:
    output = tempfile.TemporaryFile()  # noqa: SIM115
    # Not multiprocessing, which a Dask worker may not use. In its own session, Ctrl-C misses it.
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", _START],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=output,
        start_new_session=True,
    )
    replies: queue.SimpleQueue = queue.SimpleQueue()
    threading.Thread(target=_relay, args=(process.stdout, replies), daemon=True).start()
    return _Child(process, replies, output)


def _relay(pipe: IO[bytes], replies: queue.SimpleQueue) -> None:
    with pipe:
        receive_all(pipe, replies)
    replies.put(("ended", None))


def _resident_gb(child: _Child, with_descendants: bool) -> float:
    total = 0
    with contextlib.suppress(psutil.Error):
        process = psutil.Process(child.process.pid)
        for member in [process, *(process.children(recursive=True) if with_descendants else [])]:
            total += member.memory_info().rss
    return total / 1e9


def _cause_of_death(child: _Child) -> str:
    try:
        code = child.process.wait(timeout=5)
    except subprocess.TimeoutExpired:
        return "the worker stopped answering"
    cause = f"exited with code {code}" if code >= 0 else f"died: {signal.strsignal(-code)}"
    child.output.seek(max(child.output.seek(0, 2) - 200, 0))
    last_words = child.output.read().decode(errors="replace").strip().rpartition("\n")[2]
    return f"the worker {cause}" + (f"; its last output: {last_words}" if last_words else "")
