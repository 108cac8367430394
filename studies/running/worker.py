"""The worker process: calls the functions that its supervisor sends, and answers."""

import contextlib
import os
import pickle
import queue
import threading
import traceback
from pathlib import Path
from typing import IO, Any

import psutil
from numba.core import event

from ...algorithms import NotApplicableError, VerificationError
from ...graphs import InputError
from ..fingerprints import ChangedError
from ..status import RunError, Status


class CompilationWatch(event.Listener):
    """Reports when Numba starts and stops compiling or loading a kernel."""

    def __init__(self, replies: IO[bytes]) -> None:
        self._replies = replies
        self._depth = 0

    def on_start(self, _: Any) -> None:
        self._depth += 1
        if self._depth == 1:
            send(self._replies, ("compiling", True))

    def on_end(self, _: Any) -> None:
        self._depth -= 1
        if self._depth == 0:
            send(self._replies, ("compiling", False))


def serve() -> None:
    # The pipes move aside, so that an algorithm that prints or reads does no harm.
    incoming, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    event.register("numba:compiler_lock", CompilationWatch(replies))
    requests: queue.SimpleQueue = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    while True:
        function, arguments = requests.get()
        try:
            send(replies, ("returned", function(*arguments)))
        except Exception as error:
            send(replies, ("raised", _explained(error)))


def send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def receive_all(pipe: IO[bytes], messages: queue.SimpleQueue) -> None:
    """Pass messages on until the other end is gone."""
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(pipe))


def kill_descendants(process: psutil.Process) -> None:
    with contextlib.suppress(psutil.Error):
        for child in process.children(recursive=True):
            with contextlib.suppress(psutil.Error):
                child.kill()


def _listen(incoming: IO[bytes], requests: queue.SimpleQueue) -> None:
    """End with the supervisor, even one that was killed in the middle of a run."""
    try:
        receive_all(incoming, requests)
    finally:
        kill_descendants(psutil.Process())
        os._exit(1)


def _explained(error: Exception) -> Exception:
    if isinstance(error, ChangedError):
        return error
    if isinstance(error, NotApplicableError):
        return RunError(Status.NOT_APPLICABLE, str(error))
    if isinstance(error, VerificationError):
        return RunError(Status.INVALID, str(error))
    if isinstance(error, MemoryError):
        return RunError(Status.OUT_OF_MEMORY, str(error) or "an allocation failed")
    if isinstance(error, InputError):
        return RunError(Status.CRASH, str(error))
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{Path(frame.filename).name}, line {frame.lineno}"
    return RunError(Status.CRASH, f"{type(error).__name__}: {error} ({place})")
