"""Times one solver on one graph, once for all the targets that need the figure."""

import dataclasses
import math
import statistics
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mwmlab
from mwmlab.algorithms import Result, VerificationError
from mwmlab.graphs import Graph
from mwmlab.graphs.text import counted

# A graph this much smaller still reaches every kernel, those that only threads run included.
WARM_UP_SHRINK = 20


@dataclass(frozen=True)
class Solver:
    algorithm: str
    epsilon: float | None = None
    threads: int | None = None
    objective: str = "max-weight"

    def __str__(self) -> str:
        parts = [
            f"`{self.algorithm}`",
            self.epsilon and f"ε = {self.epsilon}",
            self.threads and counted(self.threads, "thread"),
            self.objective != "max-weight" and f"`{self.objective}`",
        ]
        return ", ".join(str(part) for part in parts if part)

    def run(self, graph: Graph) -> Result:
        return mwmlab.match(graph, **dataclasses.asdict(self))


@dataclass(frozen=True)
class Generated:
    """A generated graph, sized by `m` or by `n`, with weights up to `heaviest` if that is set."""

    family: str
    size: int = 10**6
    sized_by: str = "m"
    heaviest: int | None = None

    def __str__(self) -> str:
        return self.family + (f", weights up to {self.heaviest}" if self.heaviest else "")

    def make(self, shrink: int) -> Graph:
        # An even size, in case it counts the vertices of a perfect matching.
        size: dict[str, Any] = {self.sized_by: 2 * math.ceil(self.size / shrink / 2)}
        return mwmlab.generate(self.family, scale=self.heaviest, **size)


Instance = Generated | Path


@dataclass(frozen=True)
class Timing:
    seconds: float
    weight: int | float
    guarantee: float

    def require_guarantee(self, rival: "Timing", where: str) -> None:
        """A time counts only if the answer is as good as promised."""
        promised = self.guarantee * rival.weight
        if self.weight < promised and not math.isclose(self.weight, promised):
            raise VerificationError(f"{where}: weights {self.weight} and {rival.weight} disagree")


class Bench:
    """Holds the graphs and timings of one run. `shrink` divides the size of generated graphs."""

    def __init__(self, repeats: int, shrink: int, corpus: Path | None) -> None:
        self.repeats, self.shrink, self.corpus = repeats, shrink, corpus
        self._graphs: dict[Instance, Graph] = {}
        self._timings: dict[tuple[Solver, Instance], Timing] = {}

    def graph(self, instance: Instance) -> Graph:
        if instance not in self._graphs:
            self._graphs[instance] = (
                instance.make(self.shrink)
                if isinstance(instance, Generated)
                else mwmlab.read_graph(instance)
            )
        return self._graphs[instance]

    def timing(self, solver: Solver, instance: Instance) -> Timing:
        """The median time: all of `match` for ours, and the solver's own time for a peer."""
        if (solver, instance) not in self._timings:
            timing = self._timings[solver, instance] = self._measure(solver, instance)
            print(f"{solver} on {label(instance)}: {timing.seconds:.3f} s", file=sys.stderr)
        return self._timings[solver, instance]

    def _measure(self, solver: Solver, instance: Instance) -> Timing:
        graph = self.graph(instance)
        peer = mwmlab.ALGORITHMS[solver.algorithm].peer
        if not peer:
            small = self.shrink * WARM_UP_SHRINK
            solver.run(instance.make(small) if isinstance(instance, Generated) else graph)
        times = []
        for _ in range(self.repeats):
            fresh = dataclasses.replace(graph)
            started = time.perf_counter()
            result = solver.run(fresh)
            times.append(result.seconds if peer else time.perf_counter() - started)
        mwmlab.verify(graph, result)
        return Timing(statistics.median(times), result.weight, result.guarantee)


def label(instance: Instance) -> str:
    return instance.name if isinstance(instance, Path) else str(instance)
