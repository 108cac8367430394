"""A variant that is ready to be called in this process, and the verification of its answers."""

import dataclasses
import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...algorithms import (
    Algorithm,
    NotApplicableError,
    Objective,
    Result,
    Solution,
    VerificationError,
    match,
    verify,
)
from ...algorithms.problem import Capacities
from ...algorithms.progress import heard_by
from ...graphs import Graph
from ...graphs.text import counted
from ..external.programs import Output, Program, require_weight
from ..external.reductions import route_for
from ..fingerprints import file_digest, stamp
from ..queueing import Queueing
from ..spec.configured_algorithms import Variant
from .curves import Clock

# In a shorter call, or by a smaller excess, the processor's time shows no further thread.
_LEAST_TELLING_SECONDS = 0.02
_LEAST_TELLING_EXCESS = 0.25


@dataclass(frozen=True)
class Answer:
    """`result` is None for a program that printed only its weight.

    `seconds` is by the solver's own clock, if it has one. `wall_seconds` and `cpu_seconds` both
    cover the whole call, with all its threads and processes. `queued` bounds the seconds that it
    lost to other work on the machine.
    """

    result: Result | None
    seconds: float
    wall_seconds: float
    cpu_seconds: float
    queued: tuple[float, float | None]
    output: Output | None = None


class Solver:
    def __init__(
        self, variant: Variant, objective: Objective, capacities: Capacities | None = None
    ) -> None:
        self.variant, self.objective, self._counts = variant, objective, as_arguments(capacities)
        self.algorithm = variant.algorithm(objective)
        if objective not in self.algorithm.objectives:
            raise NotApplicableError(f"{variant.name} does not solve {objective}")
        if capacities is not None and not self.algorithm.takes_capacities:
            raise NotApplicableError(f"{variant.name} takes no capacities or minimums")
        program, claimed = variant.program, variant.claim.guarantee
        self._guarantee = program.guarantee(claimed, objective) if program else claimed
        self._route = program and route_for(objective, program.objectives)
        named = program.named_files if program else ()
        self._stamps: dict[Path, object] = {path: stamp(path) for path in named}

    def solve(
        self,
        graph: Graph,
        seed: int,
        seconds: float = math.inf,
        memory_gb: float = math.inf,
        clock: Clock | None = None,
    ) -> Answer:
        """The limits are for a program. All else is watched from outside this process.

        `clock` hears of the algorithm's progress, and the time that it takes does not count.
        """
        if self.variant.program:
            return self._run(self.variant.program, graph, seed, seconds, memory_gb, clock)
        with heard_by(clock):
            queueing = Queueing()
            started, cpu_started = time.perf_counter(), _cpu_seconds()
            result = self._match(self.algorithm, graph, seed)
            cpu_seconds, wall_seconds = _cpu_seconds() - cpu_started, time.perf_counter() - started
            least, most = queueing.bounds(cpu_seconds, queueing.this_thread())
        stopped = clock.stopped_seconds if clock else 0.0
        cpu_stopped = clock.stopped_cpu_seconds if clock else 0.0
        # It may have been queued for as long as it was off the processor during the stops.
        queued = max(least - max(stopped - cpu_stopped, 0), 0), most
        wall_seconds, cpu_seconds = wall_seconds - stopped, cpu_seconds - cpu_stopped
        return Answer(result, result.seconds - stopped, wall_seconds, cpu_seconds, queued)

    def verified(self, graph: Graph, answer: Answer, size: int | None) -> dict[str, Any]:
        """The answer as it is stored. It must have `size` pairs, if that is given."""
        result, output = answer.result, answer.output
        usage = self._usage(answer)
        if result is None:
            assert output is not None
            claims = {"weight": output.weight, "guarantee": self._guarantee}
            unknown = {"size": None, "upper_bound": None, "verified": False}
            return {**claims, **unknown, "counters": dict(output.counters), **usage}
        if size is not None and result.size < size:
            fault = (
                f"it matched {counted(result.size, 'pair')}, and {self.objective} needs {size:,}"
            )
            if self._route and self._route.adds_bonus and self._guarantee < 1:
                raise NotApplicableError(f"{fault}; the reduction holds only for an exact solver")
            raise VerificationError(fault)
        verify(graph, result)
        require_weight(output.weight if output else None, result.weight)
        counters = {str(name): plain(count) for name, count in result.counters.items()}
        return {
            "weight": result.weight,
            "size": result.size,
            "guarantee": float(result.guarantee),
            "upper_bound": None if result.certificate is None else plain(result.upper_bound),
            "counters": {name: count for name, count in counters.items() if abs(count) < math.inf},
            **usage,
        }

    def files_read(self) -> dict[str, str | None]:
        """The digests of the files that a command names, but for those that it writes."""
        kept = [path for path, before in self._stamps.items() if stamp(path) == before]
        return {str(path): file_digest(path) for path in kept}

    def _run(
        self,
        program: Program,
        graph: Graph,
        seed: int,
        seconds: float,
        memory_gb: float,
        clock: Clock | None,
    ) -> Answer:
        options = {**self.variant.parameters, "seed": seed}
        on_progress = (clock or Clock(seconds)).add_points
        queueing = Queueing()
        output = program.run(graph, self.objective, options, seconds, memory_gb, on_progress)
        queued = queueing.bounds(output.usage.cpu_seconds, output.usage.main_thread)
        result = None
        if output.mate is not None:
            solution = Solution(output.mate, self._guarantee, output.counters)
            printed = dataclasses.replace(self.algorithm, solve=lambda *_, **__: solution)
            result = self._match(printed, graph, seed)
        usage = output.usage
        return Answer(result, output.seconds, usage.seconds, usage.cpu_seconds, queued, output)

    def _match(self, algorithm: Algorithm, graph: Graph, seed: int) -> Result:
        options = {"seed": seed, "threads": self.variant.threads, **self._counts}
        return match(graph, algorithm, objective=self.objective, **options)

    def _threads(self, cpu_seconds: float, seconds: float) -> int:
        """Those that it was given, or as many as a user's code was seen to keep busy."""
        if self.variant.code is None or seconds < _LEAST_TELLING_SECONDS:
            return self.variant.threads
        return max(self.variant.threads, math.ceil(cpu_seconds / seconds - _LEAST_TELLING_EXCESS))

    def _usage(self, answer: Answer) -> dict[str, Any]:
        return {
            "threads": self._threads(answer.cpu_seconds, answer.wall_seconds),
            "wall_seconds": answer.wall_seconds,
            "cpu_seconds": answer.cpu_seconds,
            "queued": list(answer.queued),
        }


def as_arguments(capacities: Capacities | None) -> dict[str, Any]:
    """For `match`."""
    return {} if capacities is None else {"capacity": capacities.most, "minimum": capacities.least}


def plain(number: Any) -> Any:
    return number.item() if isinstance(number, np.generic) else number


def _cpu_seconds() -> float:
    """With that of the child processes in which a peer or a user's function may do its work."""
    if sys.platform == "win32":
        return time.process_time()
    import resource

    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
