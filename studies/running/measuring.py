"""Measures runs on one graph, by leading a worker through its steps."""

import contextlib
import dataclasses
import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...graphs import InputError
from ..status import RunError, Status
from ..workers.supervisor import SETUP_SECONDS, Worker
from . import worker_steps
from .curves import Point, thinned
from .plan import Job, Run

# A first call may import and build things, even under a very short limit.
_LEAST_WARM_UP_SECONDS = 5.0
# A limit that suits a small program must leave room for our own steps.
LEAST_SETUP_GB = 1.0
# A call that the instruments have slowed by more than this share is not one of the repeats.
_MOST_DELAY = 0.03
# A run that ends so has found what its curve shows.
_KEEP_THEIR_CURVE = (Status.TIMEOUT, Status.OUT_OF_MEMORY, Status.CRASH)
_OVER_THE_REPEATS: dict[str, Callable] = {
    "threads": max,
    "seconds": statistics.median,
    "wall_seconds": statistics.median,
    "cpu_seconds": statistics.median,
}
# Each repeat's value is kept too, so that a comparison can tell a busy machine from slower code.
_LISTED_AS = {
    "seconds": "times",
    "wall_seconds": "wall_times",
    "cpu_seconds": "cpu_times",
    "queued": "queued",
}


@dataclass
class Session:
    """`checksum` is that of the graph, once it has been seen. `size` is what an answer needs."""

    job: Job
    worker: Worker
    checksum: str | None = None
    size: int | None = None
    _inputs: dict[str, dict] = field(default_factory=dict)
    _points: list[Point] = field(default_factory=list)

    def load(self) -> Any:
        """The graph's description. A worker that was lost loads it again."""
        job, holds = self.job, self.worker.holds
        if holds.get("job") != job.key:
            holds.pop("job", None)
            problem = job.objective, job.capacities.given
            facts = self.call(worker_steps.load, job.instance, job.fingerprint, *problem)
            self.checksum = self.checksum or facts["checksum"]
            if facts["checksum"] != self.checksum:
                raise InputError(
                    f"{job.spec_key}: {job.name} is another graph than before; a generator must "
                    "draw only from its seed, and name the files that it reads in `watch`"
                )
            holds["graph"], holds["job"] = facts, job.key
        return holds["graph"]

    def measure(self, run: Run) -> dict[str, Any]:
        """The outcome of a run, whatever becomes of it."""
        self._points, given = [], {}
        try:
            given = self._prepare(run)
            readings = self._with_instruments(run)
            answer = self.call(worker_steps.check, self.size)
            is_undisturbed = readings.delay <= _MOST_DELAY * readings.seconds
            repeats = [answer | {"seconds": readings.seconds}] if is_undisturbed else []
            while len(repeats) < run.repeats:
                seconds = self._timed(run)
                repeats.append(self.call(worker_steps.check, self.size) | {"seconds": seconds})
        except RunError as error:
            curve = _curve(self._points, run) if error.status in _KEEP_THEIR_CURVE else {}
            outcome = error.outcome | given | curve | self._observed(run)
            if error.status != Status.NOT_APPLICABLE and not run.variant.program:
                # The algorithm may have left the graph or the process in any state.
                self.worker.stop()
            return outcome
        outcome = {"status": Status.OK, **answer, **given, **_memory(readings)}
        outcome |= self._observed(run)
        for key, summary in _OVER_THE_REPEATS.items():
            outcome[key] = summary([each[key] for each in repeats])
        outcome |= {name: [each[key] for each in repeats] for key, name in _LISTED_AS.items()}
        return outcome | _curve(_completed(self._points, readings.seconds, outcome, run), run)

    def call(self, step: Callable, *arguments: object, seconds: float = SETUP_SECONDS) -> Any:
        """A step that is not measured."""
        memory_gb = max(self.job.limits.memory_gb, LEAST_SETUP_GB)
        return self.worker.call(step, *arguments, seconds=seconds, memory_gb=memory_gb)

    def _prepare(self, run: Run) -> dict[str, Any]:
        """Returns what the record says of the graph that the algorithm is given."""
        graph = self.load()
        form = graph["integer_weights"], "shape" in graph, bool(self.job.capacities.shown)
        warmed = run.variant.name, self.job.objective, form
        given = self.call(worker_steps.choose, run.variant, run.code, run.limits.memory_gb)
        self._observed(run)
        if warmed not in self.worker.holds and not run.variant.program:
            limit = max(run.limits.seconds, _LEAST_WARM_UP_SECONDS)
            seconds = limit if run.variant.function else SETUP_SECONDS
            self.worker.call(worker_steps.warm_up, seconds=seconds, memory_gb=run.limits.memory_gb)
            self.worker.holds[warmed] = True
            self._observed(run)
        return given

    def _with_instruments(self, run: Run) -> worker_steps.Readings:
        """The first call, which gives the memory and the curve.

        One that reached a kernel which the warm-up missed is made once more.
        """
        for _ in range(2):
            is_gauged = run.variant.program or self.call(worker_steps.start_gauge)
            # Only samples show a function's child processes, or anything where there is no gauge.
            before = self.worker.footprint() if run.variant.function or not is_gauged else None
            try:
                readings = self._limited(run, worker_steps.solve_with_instruments, self.size)
            finally:
                self._points = self.worker.points
            if run.variant.program or not self.worker.compiled:
                break
        _require_in_time(readings.seconds, run)
        if before is None:
            return readings
        added, seen = readings.peak_bytes, self.worker.peak
        if added is None and seen.own:
            added = max(seen.own - before.own, 0)
        if added is not None:
            added += max(seen.children - before.children, 0)
        return dataclasses.replace(readings, peak_bytes=added)

    def _timed(self, run: Run) -> float:
        seconds = self._limited(run, worker_steps.solve)
        if self.worker.compiled and not run.variant.program:
            seconds = self._limited(run, worker_steps.solve)
        _require_in_time(seconds, run)
        return seconds

    def _limited(self, run: Run, step: Callable, *more: object) -> Any:
        limit, memory_gb = run.limits.seconds, run.limits.memory_gb
        arguments = run.seed, limit, memory_gb, *more
        if run.variant.program:
            # The worker holds the program to the limits, once it has written the graph.
            return self.worker.call(step, *arguments, seconds=SETUP_SECONDS + limit)
        return self.worker.call(step, *arguments, seconds=limit, memory_gb=memory_gb)

    def _observed(self, run: Run) -> dict[str, Any]:
        if run.variant.code is None:
            return {}
        if "job" in self.worker.holds:
            with contextlib.suppress(RunError):
                self._inputs[run.variant.name] = self.call(worker_steps.observed)
        # A run that took its worker with it leaves only what its warm-up showed.
        return self._inputs.get(run.variant.name, {})


def _require_in_time(seconds: float, run: Run) -> None:
    """A run can end between two looks at the clock."""
    if seconds > run.limits.seconds and not run.variant.program:
        raise RunError(Status.TIMEOUT, f"took longer than {run.limits.seconds:g} s")


def _memory(readings: worker_steps.Readings) -> dict[str, float]:
    if readings.peak_bytes is None:
        return {}
    return {
        "peak_memory_mb": readings.peak_bytes / 1e6,
        "memory_with_graph_mb": (readings.peak_bytes + readings.graph_bytes) / 1e6,
    }


def _completed(
    points: Sequence[Point], seconds: float, outcome: Mapping[str, Any], run: Run
) -> Sequence[Point]:
    """The curve of a call of `seconds`, up to the answer, and at the pace of the median repeat."""
    if points and points[-1][1] != outcome["weight"]:
        points = [*points, (max(seconds, points[-1][0]), outcome["weight"])]
    if not points or run.variant.program:
        return points
    pace = outcome["seconds"] / max(seconds, points[-1][0])
    return [(min(moment * pace, outcome["seconds"]), weight) for moment, weight in points]


def _curve(points: Sequence[Point], run: Run) -> dict[str, Any]:
    curve = [list(point) for point in thinned(points)]
    return {"curve": curve, "curve_verified": not run.variant.program} if curve else {}
