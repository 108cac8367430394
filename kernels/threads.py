"""Threads that belong to one call, so that calls from several threads never meet."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from typing import Self, TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

# More gain nothing, and a request for a million must not exhaust the machine.
_MOST_PER_CORE = 4
# Reading and sorting are bound by memory, so more threads would gain nothing.
_MOST_THREADS = 8
# Starting a thread takes about as long as a plain loop over a fifth of these.
_ITEMS_FOR_THREADS = 1_500_000

# The `threads` of the `match` call under way, for a team that is not told its size.
call_threads: ContextVar[int | None] = ContextVar("call_threads", default=None)


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Team:
    """The calling thread and its helpers, which start only when there is work for them."""

    def __init__(self, threads: int | None = None) -> None:
        cores = available_cores()
        self.size = min(int(threads or call_threads.get() or cores), _MOST_PER_CORE * cores)
        self._helpers: ThreadPoolExecutor | None = None

    @classmethod
    def for_work(cls, items: int) -> Self:
        """The call's threads, or only the caller's where so few items would not repay others."""
        return cls(1 if items < _ITEMS_FOR_THREADS else None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._helpers:
            self._helpers.shutdown(cancel_futures=True)

    def share(self, work: Callable[[int, int], Outcome], count: int, most: int) -> list[Outcome]:
        """Call `work(first, end)` on parts of `range(count)` that hold at most `most` items."""
        step = max(min(-(-count // self.size), most), 1)
        firsts = range(0, count, step)
        if min(self.size, len(firsts)) <= 1:
            return [work(first, min(first + step, count)) for first in firsts]
        self._helpers = self._helpers or ThreadPoolExecutor(self.size - 1)
        waiting, outcomes = deque(firsts), {}

        def take_parts() -> None:
            try:
                while (first := _next_of(waiting)) is not None:
                    outcomes[first] = work(first, min(first + step, count))
            finally:
                waiting.clear()  # After an error or Ctrl-C the other threads stop too.

        promised = [self._helpers.submit(take_parts) for _ in firsts[1 : self.size]]
        take_parts()
        for promise in promised:
            promise.result()
        return [outcomes[first] for first in firsts]


def _next_of(waiting: deque[int]) -> int | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def in_parallel(function: Callable[[Item], Outcome], items: Sequence[Item]) -> Iterator[Outcome]:
    """Map on threads, in order. Of several errors, that of the earliest item is raised."""
    if len(items) <= 1:
        yield from map(function, items)
        return
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        yield from pool.map(function, items)


def for_each_slice(function: Callable[[slice], object], length: int, step: int) -> None:
    """Call the function on the slices of `step` items that cover `length`."""
    list(in_parallel(function, [slice(start, start + step) for start in range(0, length, step)]))
