"""Times one solver on one graph, once for all the targets that need the figure."""

import dataclasses
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mwmlab
from mwmlab.algorithms import Result, VerificationError
from mwmlab.graphs import Graph
from mwmlab.graphs.text import counted

from ..runner import Bench, OwnTime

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


class GraphBench(Bench):
    """Holds the graphs and timings of one run too."""

    base: str | None = None

    def __init__(self) -> None:
        super().__init__()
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

    def describe(self, solver: Solver, instance: Instance) -> str:
        name = instance.name if isinstance(instance, Path) else instance
        return f"{solver} on {name}, m = {self.graph(instance).m:,}"

    def timing(self, solver: Solver, instance: Instance) -> Timing:
        """The median time: all of `match` for ours, and the solver's own time for a peer."""
        if (solver, instance) not in self._timings:
            self._timings[solver, instance] = self._measure(solver, instance)
        return self._timings[solver, instance]

    def _measure(self, solver: Solver, instance: Instance) -> Timing:
        graph, is_peer = self.graph(instance), mwmlab.ALGORITHMS[solver.algorithm].peer

        def solve() -> Result | OwnTime:
            result = solver.run(dataclasses.replace(graph))
            return OwnTime(result.seconds, result) if is_peer else result

        if not is_peer:
            small = self.shrink * WARM_UP_SHRINK
            solver.run(instance.make(small) if isinstance(instance, Generated) else graph)
        [(seconds, result)] = self.in_turns(solve, warm_up=False)
        mwmlab.verify(graph, result)
        return Timing(seconds, result.weight, result.guarantee)
