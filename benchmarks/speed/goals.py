"""The kinds of target on lists of edges. Each is a benchmark for the runner."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ..runner import Row, geometric_mean, slowdown, speed_up
from .memory import peak_bytes_per_edge
from .stopwatch import Generated, GraphBench, Instance, Solver


def with_mean(rows: Iterable[Row], at_least: float | None) -> Iterator[Row]:
    """The rows as they come, and then their geometric mean."""
    seen = []
    for row in rows:
        seen.append(row)
        yield row
    if len(seen) > 1:
        yield geometric_mean(seen, at_least)


@dataclass(frozen=True)
class FasterThan:
    """So many times a peer's speed: in the geometric `mean` over the graphs, and on `each`."""

    solver: Solver
    peer: Solver
    instances: Sequence[Instance] | Callable[[GraphBench], Sequence[Instance]]
    mean: float | None = None
    each: float | None = None

    def __call__(self, bench: GraphBench) -> Iterator[Row]:
        instances = self.instances(bench) if callable(self.instances) else self.instances
        return with_mean(map(partial(self._compare, bench), instances), self.mean)

    def _compare(self, bench: GraphBench, instance: Instance) -> Row:
        theirs, ours = bench.timing(self.peer, instance), bench.timing(self.solver, instance)
        work = bench.describe(self.solver, instance)
        ours.require_guarantee(theirs, work)
        theirs.require_guarantee(ours, work)
        return speed_up(work, ours.seconds, str(self.peer), theirs.seconds, self.each)


@dataclass(frozen=True)
class SlowsDown:
    """At most so many times the solver's own time on an easier graph."""

    solver: Solver
    instance: Generated
    baseline: Generated
    at_most: float

    def __call__(self, bench: GraphBench) -> Iterator[Row]:
        easy, hard = (bench.timing(self.solver, one) for one in (self.baseline, self.instance))
        work = bench.describe(self.solver, self.instance)
        baseline = f"on {self.baseline}, m = {bench.graph(self.baseline).m:,}"
        yield slowdown(work, hard.seconds, baseline, easy.seconds, self.at_most)


@dataclass(frozen=True)
class FitsIn:
    solver: Solver
    instance: Generated
    bytes_per_edge: int

    def __call__(self, bench: GraphBench) -> Iterator[Row]:
        self.solver.run(self.instance.make(bench.shrink * 100))  # The child must not compile.
        used = peak_bytes_per_edge(self.solver, partial(self.instance.make, bench.shrink))
        work = f"{self.solver} on {self.instance}, m = {self.instance.size // bench.shrink:,}"
        yield Row(work, "peak memory", used, " bytes an edge", at_most=self.bytes_per_edge)
