"""Spreads jobs over a Dask cluster: a whole job to a worker, and one at a time on each.

The scheduler needs only Dask. A worker without the same mwmlab is named and gets no jobs. The study
stops with a message when a file differs on a worker. Ctrl-C ends the running jobs, and the report
names the workers that were lost.
"""

import contextlib
import json
import logging
import pickle
import queue
import threading
import uuid
from collections import Counter, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ...graphs import InputError
from ...graphs.text import terminal_safe
from ..fingerprints import package_digest
from ..store import Record
from ..workers.supervisor import CancelledError, Worker
from .execution import Assignment, execute, lost, now

try:
    import distributed
except ImportError:
    raise InputError('--scheduler needs Dask: install the extra "cluster"') from None

_CONNECT_SECONDS = 10
_WAIT_FOR_WORKERS_SECONDS = 120
_POLL_SECONDS = 0.2
_MOST_LOSSES = 3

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
            yield from _Dispatcher(client, address, assignments).records()
        except (distributed.comm.CommClosedError, distributed.client.FutureCancelledError):
            # Closing the client would log the same loss again, with a long traceback.
            logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
            raise InputError(f"lost the scheduler at {address}; the same command resumes") from None


@dataclass
class _Dispatcher:
    client: Any
    address: str
    assignments: Iterator[Assignment]
    _topic: str = field(default_factory=lambda: f"mwmlab-{uuid.uuid4().hex}")
    _running: dict[Any, tuple[Assignment, str]] = field(default_factory=dict)
    _waiting: deque[Assignment] = field(default_factory=deque)
    _losses: Counter[str] = field(default_factory=Counter)
    # For each worker that was asked, why it cannot take jobs, or None.
    _faults: dict[str, str | None] = field(default_factory=dict)

    def records(self) -> Iterator[Record]:
        inbox: queue.SimpleQueue = queue.SimpleQueue()
        self.client.subscribe_topic(self._topic, lambda event: inbox.put(json.loads(event[1])))
        while True:
            present = set(self.client.nthreads())
            for future, (_, place) in list(self._running.items()):
                if place not in present or future.done():
                    yield from self._outcome(future)
            self._hand_out(present)
            if not self._running:
                return
            yield from _drained(inbox)

    def _hand_out(self, present: set[str]) -> None:
        busy = {place for _, place in self._running.values()}
        while self._waiting or self._fetch():
            idle = self._able(present) - busy
            if not idle and busy:
                return
            if not idle:
                present = self._waited_for(present)
                continue
            assignment = self._waiting.popleft()
            # Where a job was begun, it can go on from its stored runs.
            begun_at = {record.get("worker") for record in assignment.stored.values()}
            place = min(idle & begun_at or idle)
            busy.add(place)
            key = f"mwmlab-{uuid.uuid4().hex}"
            call = _as_bytes(_work_on, assignment, self._topic, key)
            future = self.client.submit(pickle.loads, call, key=key, workers=[place])
            self._running[future] = assignment, place
            # The next job is fetched only for an idle worker, to know of more timeouts by then.
            if len(idle) == 1:
                return

    def _fetch(self) -> bool:
        self._waiting.extend(filter(None, [next(self.assignments, None)]))
        return bool(self._waiting)

    def _able(self, present: set[str]) -> set[str]:
        for place in sorted(present - self._faults.keys()):
            try:
                reply = self.client.run(pickle.loads, _as_bytes(_own_code), workers=[place])[place]
                fault = None if reply == _own_code() else "has another version of mwmlab"
            except (ImportError, AttributeError) as error:
                fault = f"cannot import this version of mwmlab ({error})"
            except (OSError, KeyError):
                # It has just gone.
                continue
            self._faults[place] = fault
            if fault:
                _warn(f"the worker {place} {fault}, and gets no jobs")
        return {place for place in present if self._faults.get(place, "gone") is None}

    def _waited_for(self, present: set[str]) -> set[str]:
        if any(self._faults.get(place) for place in present):
            raise InputError(
                f"no worker of {self.address} can run the study; install this mwmlab on each"
            )
        if not present:
            _warn(f"waiting for a worker to join {self.address}")
        try:
            self.client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS_SECONDS)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {self.address} has no workers") from None
        return set(self.client.nthreads())

    def _outcome(self, future: Any) -> Iterator[Record]:
        assignment, place = self._running.pop(future)
        # The records of a job that has ended are lost with its worker too, until they are fetched.
        while future.done():
            try:
                yield from future.result(timeout=_CONNECT_SECONDS)
                return
            except distributed.KilledWorker:
                break
            except TimeoutError:
                continue
        future.cancel()
        self._faults.pop(place, None)
        job = assignment.job
        _warn(f"lost the worker {place} during {job.name}")
        loss = {"worker": place, "graph": job.key, "instance": job.name, "finished": now()}
        yield {"record": "lost-worker", "key": uuid.uuid4().hex, **loss}
        self._losses[job.key] += 1
        if self._losses[job.key] < _MOST_LOSSES:
            self._waiting.append(assignment)
        else:
            yield from lost(assignment, "every Dask worker that took this graph died", place)


@dataclass(frozen=True)
class _Call:
    function: Callable
    arguments: tuple

    def __reduce__(self) -> tuple[Callable, tuple]:
        return self.function, self.arguments


def _as_bytes(function: Callable, *arguments: object) -> bytes:
    """A call that `pickle.loads` makes. The scheduler sees only bytes, and needs no mwmlab."""
    return pickle.dumps(_Call(function, arguments))


def _own_code() -> str:
    return package_digest("studies")


def _work_on(assignment: Assignment, topic: str, key: str) -> list[Record]:
    """Announce each record, so that it is stored at once. Events can be lost, so return all too."""
    host, records = distributed.get_worker(), []

    def is_cancelled() -> bool:
        # Dask cannot stop a task's thread. It marks the task once its client is gone.
        return getattr(host.state.tasks.get(key), "state", "cancelled") == "cancelled"

    with _one_at_a_time, Worker(is_cancelled) as worker, contextlib.suppress(CancelledError):
        for record in execute(assignment, worker, host.address):
            host.log_event(topic, json.dumps(record))
            records.append(record)
    return records


def _drained(inbox: queue.SimpleQueue) -> Iterator[Record]:
    with contextlib.suppress(queue.Empty):
        yield inbox.get(timeout=_POLL_SECONDS)
        while True:
            yield inbox.get_nowait()


def _warn(message: str) -> None:
    logging.getLogger(__name__).warning("mwmlab: %s", terminal_safe(message))
