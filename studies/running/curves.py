"""Quality over time: verifies and weighs the matchings that an algorithm shows on its way.

The curve is that of a run's first call. Except for a program, its times are scaled to the median of
the repeats. An invalid matching makes the run `invalid`, and a program's points that beat the
optimum are left out. An algorithm that timed out with a curve is still run on larger graphs.
"""

import contextlib
import time
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...algorithms import Objective, VerificationError
from ...algorithms.primitives.sums import exact_sum
from ...algorithms.weighing import weights_of_pairs
from ...graphs import Graph
from ..external.answers import as_solution
from ..status import RunError, Status
from ..workers.worker import tell_supervisor
from .memory import MemoryGauge

# Seconds, and a weight.
Point = tuple[float, int | float]

# More points would swell the store, and show no more in a figure.
_MOST_POINTS = 200
_TICK_SECONDS = 1e-6
# Verifying may take this long, and as long again as the run itself. Beyond that, matchings are
# passed over, so that one that yields very often does not hold up the study.
_VERIFYING_SECONDS = 2.0
# Every yielded matching must be copied, in case it is the last. This bounds that too.
_LONGEST_STOP_SECONDS = 10.0
_LONGEST_STOP_IN_LIMITS = 3
# The supervisor, which enforces the time limit, hears of stops once they add up to this.
_UNTOLD_SECONDS = 0.01
# A long stop slows the run by no more than it takes to fill the processor's caches again.
_REFILL_SECONDS = 0.001


class Clock:
    """A listener that only keeps the time, under a limit of `limit` seconds."""

    def __init__(self, limit: float) -> None:
        self._longest_stop = _LONGEST_STOP_SECONDS + _LONGEST_STOP_IN_LIMITS * limit
        self.stopped_seconds = self.stopped_cpu_seconds = self._told = 0.0
        self._started = time.perf_counter()

    def __enter__(self) -> None:
        self._stopped, self._cpu_stopped = time.perf_counter(), time.process_time()

    def __exit__(self, *_: object) -> None:
        stopped_seconds = self.stopped_seconds + time.perf_counter() - self._stopped
        if stopped_seconds > self._longest_stop:
            taken = f"copying and verifying its matchings took over {self._longest_stop:g} s"
            raise RunError(Status.TIMEOUT, f"it yields so often that {taken}")
        if stopped_seconds > self._told + _UNTOLD_SECONDS:
            tell_supervisor("stopped", stopped_seconds - self._told)
            self._told = stopped_seconds
        self.stopped_cpu_seconds += time.process_time() - self._cpu_stopped
        self.stopped_seconds += time.perf_counter() - self._stopped

    def hear(self, matching: Any) -> None:
        pass

    def add_points(self, points: list[Point]) -> None:
        pass


class Tracer(Clock):
    """Sends each point to the supervisor at once, so that it outlives a worker that is killed.

    A matching with fewer than `size` pairs is verified, but is no point: it is no answer yet.
    `delay` is about how many seconds the stops have cost the run itself.
    """

    def __init__(
        self,
        limit: float,
        graph: Graph,
        objective: Objective,
        size: int | None,
        gauge: MemoryGauge | None,
    ) -> None:
        self._graph, self._objective, self._size, self._gauge = graph, objective, size, gauge
        self._heard, self._verifying_seconds, self.delay = 0, 0.0, 0.0
        super().__init__(limit)

    def hear(self, matching: Any) -> None:
        self._heard += 1
        seconds = self._stopped - self._started - self.stopped_seconds
        if self._verifying_seconds > _VERIFYING_SECONDS + seconds:
            return
        with self._gauge.paused() if self._gauge else contextlib.nullcontext():
            try:
                weight = self._weight(matching)
            except VerificationError as error:
                raise VerificationError(f"in its matching number {self._heard}, {error}") from None
        if weight is not None:
            self.add_points([(seconds, weight)])
        taken = time.perf_counter() - self._stopped
        self._verifying_seconds += taken
        self.delay += min(taken, _REFILL_SECONDS)

    def add_points(self, points: list[Point]) -> None:
        tell_supervisor("points", points)

    def _weight(self, matching: Any) -> int | float | None:
        mate = np.ascontiguousarray(as_solution(matching, self._graph.n).mate, np.int32)
        weights = weights_of_pairs(self._graph, self._objective, mate)
        return exact_sum(weights) if len(weights) >= (self._size or 0) else None


class FirstOnly(Tracer):
    """Ends a warm-up at the first matching, since a function may go on yielding for ever."""

    def hear(self, matching: Any) -> None:
        super().hear(matching)
        raise RunError(Status.TIMEOUT, "the warm-up is over")


def thinned(points: Sequence[Point]) -> list[Point]:
    """The first and last points, and others that are spread evenly in number and in log time."""
    if len(points) <= _MOST_POINTS:
        return list(points)
    times, half = np.array([seconds for seconds, _ in points]), _MOST_POINTS // 2
    by_number = np.linspace(0, len(points) - 1, half).round()
    moments = np.geomspace(max(times[0], _TICK_SECONDS), max(times[-1], _TICK_SECONDS), half)
    by_time = np.maximum(np.searchsorted(times, moments, side="right") - 1, 0)
    return [points[int(place)] for place in np.union1d(by_number, by_time)]
