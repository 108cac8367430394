"""Measures runs on one graph, by leading a worker through its steps."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..status import RunError, Status
from . import worker_steps
from .plan import Job, Run
from .supervisor import SETUP_SECONDS, Worker

# A first call may import and build things, even under a very short limit.
_LEAST_WARM_UP_SECONDS = 5.0


@dataclass(frozen=True)
class Session:
    job: Job
    worker: Worker

    def load(self) -> Any:
        """The graph's description. A worker that was lost loads it again."""
        job, holds = self.job, self.worker.holds
        if holds.get("job") != job.key:
            holds.pop("job", None)
            holds["graph"] = self._call(worker_steps.load, job.instance, job.fingerprint)
            holds["job"] = job.key
        return holds["graph"]

    def measure(self, run: Run) -> dict[str, Any]:
        """The outcome of a run, whatever becomes of it."""
        try:
            self._prepare(run)
            times = []
            for _ in range(run.repeats):
                times.append(self._timed(run))
                outcome = self._call(worker_steps.check)
        except RunError as error:
            if error.status != Status.NOT_APPLICABLE:
                # The algorithm may have left the graph or the process in any state.
                self.worker.stop()
            return {"status": error.status, "detail": error.detail}
        return {"status": Status.OK, "seconds": statistics.median(times), "times": times, **outcome}

    def vertex_bound(self) -> float:
        self.load()
        return self.worker.call(worker_steps.vertex_bound)

    def _prepare(self, run: Run) -> None:
        warmed = (run.variant.name, self.load()["integer_weights"])
        self._call(worker_steps.choose, run.variant, run.code)
        if warmed not in self.worker.holds:
            limit = max(run.limits.seconds, _LEAST_WARM_UP_SECONDS)
            seconds = SETUP_SECONDS if run.variant.root is None else limit
            self.worker.call(worker_steps.warm_up, seconds=seconds, memory_gb=run.limits.memory_gb)
            self.worker.holds[warmed] = True

    def _timed(self, run: Run) -> float:
        """A run that reached a kernel which the warm-up missed is made once more."""
        limits = run.limits
        for _ in range(2):
            seconds = self.worker.call(
                worker_steps.solve, run.seed, seconds=limits.seconds, memory_gb=limits.memory_gb
            )
            if not self.worker.compiled:
                break
        # A run can end between two looks at the clock.
        if seconds > limits.seconds:
            raise RunError(Status.TIMEOUT, f"took longer than {limits.seconds:g} s")
        return seconds

    def _call(self, step: Callable, *arguments: object) -> Any:
        return self.worker.call(step, *arguments, memory_gb=self.job.limits.memory_gb)
