"""Spreads jobs over a Dask cluster: a whole job to a worker, and one at a time on each."""

import contextlib
import json
import logging
import pickle
import queue
import threading
import uuid
from collections.abc import Iterator
from typing import Any

from ...graphs import InputError
from ..store import Record
from .execution import Assignment, execute, lost
from .supervisor import Worker

try:
    import distributed
except ImportError:
    raise InputError('--scheduler needs Dask: install the extra "cluster"') from None

_CONNECT_SECONDS = 10
_WAIT_FOR_WORKERS_SECONDS = 120
_POLL_SECONDS = 0.2

# In a Dask worker with several threads, jobs still take turns.
_one_at_a_time = threading.Lock()


def execute_on_cluster(assignments: Iterator[Assignment], address: str) -> Iterator[Record]:
    """Yield records as they finish. The job of a worker that dies starts again on another."""
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            yield from _dispatch(client, assignments, address)
        except (distributed.comm.CommClosedError, distributed.client.FutureCancelledError):
            # Closing the client would log the same loss again, with a long traceback.
            logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
            raise InputError(f"lost the scheduler at {address}; the same command resumes") from None


def _dispatch(client: Any, assignments: Iterator[Assignment], address: str) -> Iterator[Record]:
    topic = f"mwmlab-{uuid.uuid4().hex}"
    inbox: queue.SimpleQueue = queue.SimpleQueue()
    client.subscribe_topic(topic, lambda event: inbox.put(json.loads(event[1])))
    running: dict[Any, tuple[Assignment, str]] = {}
    while True:
        idle = _workers(client, address) - {place for _, place in running.values()}
        while idle and (assignment := next(assignments, None)):
            place = _place_for(assignment, idle)
            idle.remove(place)
            running[_submit(client, assignment, topic, place)] = assignment, place
        if not running:
            return
        yield from _drained(inbox)
        for future in [future for future in running if future.done()]:
            yield from _outcome(future, *running.pop(future))


def _workers(client: Any, address: str) -> set[str]:
    if not client.nthreads():
        logging.getLogger(__name__).warning("mwmlab: waiting for a worker to join %s", address)
        try:
            client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS_SECONDS)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has no workers") from None
    return set(client.nthreads())


def _place_for(assignment: Assignment, idle: set[str]) -> str:
    """Where a job was begun, it can go on from its stored runs."""
    begun_at = {record.get("worker") for record in assignment.stored.values()}
    return min(idle & begun_at or idle)


def _submit(client: Any, assignment: Assignment, topic: str, place: str) -> Any:
    # As bytes, or Dask would search the job for tasks of its own and rebuild it.
    key, job = f"mwmlab-{uuid.uuid4().hex}", pickle.dumps(assignment)
    return client.submit(_work_on, job, topic, key=key, workers=[place], allow_other_workers=True)


def _work_on(job: bytes, topic: str) -> list[Record]:
    """Announce each record, so that it is stored at once. Events can be lost, so return all too."""
    host, records = distributed.get_worker(), []
    with _one_at_a_time, Worker() as worker:
        for record in execute(pickle.loads(job), worker, host.address):
            host.log_event(topic, json.dumps(record))
            records.append(record)
    return records


def _drained(inbox: queue.SimpleQueue) -> Iterator[Record]:
    with contextlib.suppress(queue.Empty):
        while True:
            yield inbox.get(timeout=_POLL_SECONDS)


def _outcome(future: Any, assignment: Assignment, place: str) -> Iterator[Record]:
    try:
        yield from future.result()
    except distributed.KilledWorker:
        yield from lost(assignment, "every Dask worker that took this graph died", place)
