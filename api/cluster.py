"""For the commands that read a folder of partitions: where its passes run, and their progress."""

import contextlib
import logging
import os
import sys
from collections.abc import Iterator

from mwmlab.graphs import InputError

_CONNECT_SECONDS = 10
_WAIT_FOR_WORKERS_SECONDS = 120


@contextlib.contextmanager
def passes_over(file: str, scheduler: str | None) -> Iterator[None]:
    """Does nothing for an ordinary file."""
    if not os.path.isdir(file):
        if scheduler is not None:
            raise InputError(f"--scheduler takes a folder of Parquet files, which {file!r} is not")
        yield
        return
    progress, handler = logging.getLogger("mwmlab.pricing"), logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("mwmlab: %(message)s"))
    progress.addHandler(handler)
    progress.setLevel(logging.INFO)
    try:
        with contextlib.nullcontext() if scheduler is None else _connected(scheduler, progress):
            yield
    finally:
        progress.removeHandler(handler)
        progress.setLevel(logging.NOTSET)


@contextlib.contextmanager
def _connected(address: str, progress: logging.Logger) -> Iterator[None]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'mwmlab[cluster]'") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            progress.info(f"waiting for a worker to join {address}")
            try:
                client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS_SECONDS)
            except TimeoutError:
                raise InputError(f"the Dask scheduler at {address} has no workers") from None
        try:
            yield
        except distributed.KilledWorker:
            raise InputError(
                "every worker that took one partition died; is it too large?"
            ) from None
        except (distributed.comm.CommClosedError, distributed.client.FutureCancelledError):
            # Closing the client would log the same loss again, with a long traceback.
            logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
            raise InputError(f"lost the scheduler at {address}") from None
