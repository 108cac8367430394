"""The algorithm under examination, in a worker process, where it may crash or hang."""

import contextlib
import copy
import dataclasses
import math
import signal
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ...algorithms import Algorithm, Objective, Solution
from ...algorithms.counted_edges import edges_that_count
from ...graphs import Graph, InputError
from ..running.measuring import LEAST_SETUP_GB
from ..running.solver import Solver
from ..spec.configured_algorithms import Variant
from ..spec.named_algorithm import Choice
from ..status import RunError, Status
from ..workers.supervisor import SETUP_SECONDS, Worker

# A first call may import and build things.
_LEAST_FIRST_SECONDS = 20.0
_FIRST_GRAPH = Graph.from_edges([0], [1], [1])
_GRACE_SECONDS = 0.5

# In the worker, by setting and objective.
_solvers: dict[tuple[str, Objective], Solver] = {}


@dataclass(frozen=True)
class Subject:
    """`seconds` is the limit for one graph."""

    choice: Choice
    worker: Worker
    seconds: float
    _cannot_warm_up: set[tuple[str, Objective]] = dataclasses.field(default_factory=set)

    @property
    def _memory_gb(self) -> float:
        return max(self.choice.limits.memory_gb, LEAST_SETUP_GB)

    @property
    def variant(self) -> Variant:
        return self.choice.variant

    def attempt(
        self,
        graph: Graph,
        seed: int,
        size: int | None = None,
        *,
        verified: bool = True,
        hurried: bool = False,
    ) -> dict[str, Any]:
        """The outcome as a study stores it, with `mate` and all times. Raises `RunError`.

        If `hurried`, Python code is interrupted at the limit, which saves starting a new worker.
        """
        variant, memory_gb = self.variant, self.choice.limits.memory_gb
        key, seconds = (variant.label, self.choice.objective), self.seconds
        if key not in self.worker.holds:
            self._prepare(key)
        step = _attempt, key, graph, seed, size, verified, seconds, memory_gb, hurried
        if variant.program:
            return self.worker.call(*step, seconds=SETUP_SECONDS + seconds)
        grace = _GRACE_SECONDS if hurried else 0
        outcome = self.worker.call(*step, seconds=seconds + grace, memory_gb=self._memory_gb)
        return outcome | ({"wall_seconds": 0.0} if self.worker.compiled else {})

    def as_algorithm(self) -> Algorithm:
        """A stand-in whose `solve` asks the worker, and raises `RunError`."""

        def solve(graph: Graph, seed: int) -> Solution:
            outcome = self.attempt(graph, seed)
            if outcome["mate"] is None:
                raise InputError(f"{self.variant.name} prints no pairs, which this search needs")
            return Solution(outcome["mate"], outcome["guarantee"])

        about = self.variant.about
        words = {key: about[key] for key in ("description", "guarantee", "time_bound", "source")}
        return Algorithm(
            self.variant.name,
            **words,
            solve=solve,
            parameters={"seed": 0},
            in_expectation=about["in_expectation"],
        )

    def _prepare(self, key: tuple[str, Objective]) -> None:
        if advice := self.variant.about["missing"]:
            raise InputError(f"{self.variant.name} is not installed: {advice}")
        try:
            self.worker.call(_load, key, self.variant)
        except RunError as error:
            raise InputError(error.detail) from None
        if not self.variant.program and key not in self._cannot_warm_up:
            seconds = max(self.seconds, _LEAST_FIRST_SECONDS)
            step = _attempt, key, _FIRST_GRAPH, 0, None, False, seconds, math.inf, False
            try:
                self.worker.call(*step, seconds=seconds, memory_gb=self._memory_gb)
            except RunError:
                # The graphs to come will show what is wrong.
                self._cannot_warm_up.add(key)
                self.worker.call(_load, key, self.variant)
        self.worker.holds[key] = True


def _load(key: tuple[str, Objective], variant: Variant) -> None:
    _solvers[key] = Solver(variant, key[1])


def _attempt(
    key: tuple[str, Objective],
    graph: Graph,
    seed: int,
    size: int | None,
    verified: bool,
    seconds: float,
    memory_gb: float,
    hurried: bool,
) -> dict[str, Any]:
    solver = _solvers[key]
    graph = edges_that_count(graph, solver.objective, None)
    # The answer is held against a copy that the algorithm cannot change.
    untouched = copy.deepcopy(graph)
    started = time.perf_counter()
    with _alarm(seconds) if hurried and solver.variant.function else contextlib.nullcontext():
        answer = solver.solve(graph, seed, seconds, memory_gb)
    result, wall_seconds = answer.result, time.perf_counter() - started
    outcome = solver.verified(untouched, answer, size) if verified else {}
    return {
        "counters": dict(result.counters) if result else {},
        **outcome,
        "mate": result.mate if result and verified else None,
        "seconds": answer.seconds,
        "wall_seconds": answer.output.usage.seconds if answer.output else wall_seconds,
        "cpu_seconds": answer.cpu_seconds,
    }


class _Overdue(BaseException):
    """Not an Exception, which the user's code might catch."""


@contextlib.contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    def ring(*_: object) -> None:
        raise _Overdue

    if not hasattr(signal, "SIGALRM"):
        yield
        return
    signal.signal(signal.SIGALRM, ring)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except _Overdue:
        raise RunError(Status.TIMEOUT, f"took longer than {seconds:g} s") from None
