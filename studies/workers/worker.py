"""The worker process: calls the functions that its supervisor sends, and answers."""

import contextlib
import faulthandler
import os
import pickle
import queue
import shutil
import sys
import tempfile
import threading
import traceback
from pathlib import Path
from typing import IO

import psutil

from ...algorithms import InfeasibleError, NotApplicableError, VerificationError
from ...graphs import InputError
from ...kernels.watching import watch_compilation
from ..external.launcher import adopt_orphans
from ..external.process_tree import kill_descendants
from ..fingerprints import ChangedError
from ..status import RunError, Status

_replies: IO[bytes]


def serve() -> None:
    global _replies
    # The pipes move aside, so that an algorithm that prints or reads does no harm.
    incoming, _replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # The supervisor removes this folder, whatever becomes of us.
    tempfile.tempdir = sys.argv[1]
    adopt_orphans()
    faulthandler.enable()
    watch_compilation(lambda busy: tell_supervisor("compiling", busy))
    requests: queue.SimpleQueue = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    while True:
        function, arguments = requests.get()
        try:
            tell_supervisor("returned", function(*arguments))
        except Exception as error:
            tell_supervisor("raised", _explained(error))


def tell_supervisor(kind: str, value: object) -> None:
    send(_replies, (kind, value))


def send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def receive_all(pipe: IO[bytes], messages: queue.SimpleQueue) -> None:
    """Pass messages on until the other end is gone."""
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(pipe))


def _listen(incoming: IO[bytes], requests: queue.SimpleQueue) -> None:
    """End with the supervisor, even one that was killed in the middle of a run."""
    try:
        receive_all(incoming, requests)
    finally:
        kill_descendants(psutil.Process())
        shutil.rmtree(sys.argv[1], ignore_errors=True)
        os._exit(1)


def _explained(error: Exception) -> Exception:
    if isinstance(error, ChangedError | RunError):
        return error
    if isinstance(error, NotApplicableError):
        return RunError(Status.NOT_APPLICABLE, str(error))
    if isinstance(error, VerificationError | InfeasibleError):
        return RunError(Status.INVALID, str(error))
    log = _traceback(error)
    if isinstance(error, MemoryError):
        return RunError(Status.OUT_OF_MEMORY, str(error) or "an allocation failed", log)
    if isinstance(error, InputError):
        return RunError(Status.CRASH, str(error), log)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    # A function that was sent as a pickle has no file.
    source = frame.name if frame.filename.startswith("<") else Path(frame.filename).name
    place = f"{source}, line {frame.lineno}"
    return RunError(Status.CRASH, f"{type(error).__name__}: {error} ({place})", log)


def _traceback(error: Exception) -> str:
    """From where the user's code begins, if any is in it."""
    frames = error.__traceback__
    while frames and frames.tb_frame.f_globals.get("__name__", "").partition(".")[0] == "mwmlab":
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames or error.__traceback__))
