"""Calls functions in a worker process, and kills it when it breaks a limit."""

import contextlib
import math
import os
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Self

import psutil

from ..external.process_tree import (
    Footprint,
    descendants,
    end_of,
    footprint,
    how_it_ended,
    kill_descendants,
    resident_bytes,
)
from ..status import RunError, Status
from .worker import receive_all, send

# For what is not measured: starting, loading a graph, compiling, verifying.
SETUP_SECONDS = 900.0
_POLL_SECONDS = 0.05
# Finding a peer's own child processes reads the whole process table, so it is done at doubling
# intervals, of up to this length.
_SECONDS_BETWEEN_SEARCHES = 0.5
_START = "from mwmlab.studies.workers.worker import serve; serve()"


@dataclass
class _Child:
    process: subprocess.Popen
    replies: queue.SimpleQueue
    folder: Path

    @property
    def output(self) -> Path:
        return self.folder / "output"


class CancelledError(Exception):
    """Nobody waits for the call any more."""


class Worker:
    """A process that starts when it is first needed, and again after it is lost.

    Once `is_cancelled` says so, a call ends with `CancelledError`.

    Attributes
    ----------
    holds
        A place for the caller to note what the process has loaded. It is emptied with it.
    compiled
        Whether a kernel was compiled or loaded during the last call.
    points
        The seconds and weights that the last call reported on its way, even if it then failed.
    peak
        The most memory that was seen in the last call: none, if that had no limit on memory or
        was too short to be sampled.
    """

    def __init__(self, is_cancelled: Callable[[], bool] = lambda: False) -> None:
        self._is_cancelled = is_cancelled
        self._child: _Child | None = None
        self.holds: dict[object, object] = {}
        self.compiled = False
        self.points: list[tuple[float, int | float]] = []
        self.peak = Footprint()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def call(
        self,
        function: Callable,
        *arguments: object,
        seconds: float = SETUP_SECONDS,
        memory_gb: float = math.inf,
    ) -> Any:
        """The function's value, or `RunError`. Time spent compiling does not count."""
        child = self._child = self._child or _start()
        assert child.process.stdin is not None
        earlier_output = child.output.stat().st_size
        # A process that has died shows up below, as the end of its replies.
        with contextlib.suppress(OSError):
            send(child.process.stdin, (function, arguments))
        try:
            kind, value = self._wait(child, seconds, memory_gb, earlier_output)
        except RunError as error:
            log = end_of(child.output, earlier_output)
            self.stop()
            raise RunError(error.status, error.detail, log) from None
        except BaseException:
            self.stop()
            raise
        if kind == "raised":
            raise value
        return value

    def footprint(self) -> Footprint:
        return footprint(_family(self._child) if self._child else [])

    def stop(self) -> None:
        child, self._child = self._child, None
        self.holds.clear()
        if child is None:
            return
        if child.process.poll() is None:
            kill_descendants(psutil.Process(child.process.pid))
            child.process.kill()
        if sys.platform != "win32":
            # What a worker that died has left behind.
            with contextlib.suppress(OSError):
                os.killpg(child.process.pid, signal.SIGKILL)
        child.process.wait()
        shutil.rmtree(child.folder, ignore_errors=True)
        with contextlib.suppress(OSError):
            assert child.process.stdin is not None
            child.process.stdin.close()

    def _wait(
        self, child: _Child, seconds: float, memory_gb: float, earlier_output: int
    ) -> tuple[str, Any]:
        self.compiled, self.points, self.peak = False, [], Footprint()
        started = next_search = time.monotonic()
        deadline, left = started + seconds, seconds
        next_sample, family = started + _POLL_SECONDS, []
        while True:
            if self._is_cancelled():
                raise CancelledError
            try:
                kind, value = child.replies.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                kind, value = "silent", None
            now = time.monotonic()
            if kind in ("returned", "raised"):
                return kind, value
            # A process that it forked may keep the pipe open.
            if kind == "ended" or (kind == "silent" and child.process.poll() is not None):
                raise RunError(Status.CRASH, _cause_of_death(child, earlier_output))
            if kind == "compiling" and value:
                self.compiled = True
                deadline, left = now + SETUP_SECONDS, deadline - now
            elif kind == "compiling":
                deadline = now + left
            elif kind == "stopped":
                deadline += value
            elif kind == "points":
                self.points += value
            if now > deadline and kind != "compiling":
                raise RunError(Status.TIMEOUT, f"took longer than {seconds:g} s")
            if memory_gb < math.inf and now >= next_sample and kind != "compiling":
                if now >= next_search:
                    family = _family(child)
                    next_search = now + min(now - started, _SECONDS_BETWEEN_SEARCHES)
                self.peak = Footprint(*map(max, self.peak, footprint(family)))
                next_sample = now + _POLL_SECONDS
                if resident_bytes(family) > memory_gb * 1e9:
                    raise RunError(Status.OUT_OF_MEMORY, f"needed more than {memory_gb:g} GB")


def _start() -> _Child:
    folder = Path(tempfile.mkdtemp(prefix="mwmlab-"))
    # Not multiprocessing, which a Dask worker may not use. In its own session, Ctrl-C misses it.
    with (folder / "output").open("ab") as output:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=output,
            start_new_session=True,
        )
    replies: queue.SimpleQueue = queue.SimpleQueue()
    threading.Thread(target=_relay, args=(process.stdout, replies), daemon=True).start()
    return _Child(process, replies, folder)


def _relay(pipe: IO[bytes], replies: queue.SimpleQueue) -> None:
    with pipe:
        receive_all(pipe, replies)
    replies.put(("ended", None))


def _family(child: _Child) -> list[psutil.Process]:
    try:
        process = psutil.Process(child.process.pid)
    except psutil.Error:
        return []
    return [process, *descendants(process)]


def _cause_of_death(child: _Child, earlier_output: int) -> str:
    try:
        code = child.process.wait(timeout=5)
    except subprocess.TimeoutExpired:
        return "the worker stopped answering"
    last_words = end_of(child.output, earlier_output).partition("Fatal Python error")[0]
    return f"the worker {how_it_ended(code, last_words)}"
