"""The kinds of target, and how each is measured and judged."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Protocol

from .memory import peak_bytes_per_edge
from .stopwatch import Bench, Generated, Instance, Solver, Timing, label


class NotMeasurableError(Exception):
    """Something that a target needs is not on this machine."""


class Comparison(NamedTuple):
    """Two times behind a figure."""

    graph: str
    edges: int
    seconds: float
    against: str
    their_seconds: float
    ratio: float


class Verdict(NamedTuple):
    figure: str
    met: bool
    comparisons: Sequence[Comparison] = ()


class Goal(Protocol):
    def judge(self, bench: Bench, solver: Solver) -> Verdict: ...


def lead_in_words(rival: str, mean: float, each: float) -> str:
    if not mean:
        return f"{each:g}× {rival}"
    floor = f", none under {each:g}×" if each else ""
    return f"{mean:g}× {rival} in the geometric mean{floor}"


def judge_lead(comparisons: Sequence[Comparison], mean: float, each: float) -> Verdict:
    ratios = [comparison.ratio for comparison in comparisons]
    found, least = statistics.geometric_mean(ratios), min(ratios)
    figure = f"{found:.2f}×" + (f", least {least:.2f}×" if len(ratios) > 1 else "")
    return Verdict(figure, found >= mean and least >= each, comparisons)


@dataclass(frozen=True)
class FasterThan:
    """So many times a peer's speed: in the geometric `mean` over the graphs, and on `each`."""

    peer: Solver
    instances: Sequence[Instance] | Callable[[Bench], Sequence[Instance]]
    mean: float = 0
    each: float = 0

    def __str__(self) -> str:
        return lead_in_words(self._peer_name(), self.mean, self.each)

    def judge(self, bench: Bench, solver: Solver) -> Verdict:
        instances = self.instances(bench) if callable(self.instances) else self.instances
        comparisons = [self._compare(bench, solver, instance) for instance in instances]
        return judge_lead(comparisons, self.mean, self.each)

    def _compare(self, bench: Bench, solver: Solver, instance: Instance) -> Comparison:
        theirs, ours = bench.timing(self.peer, instance), bench.timing(solver, instance)
        where = f"{solver} and {self.peer} on {label(instance)}"
        ours.require_guarantee(theirs, where)
        theirs.require_guarantee(ours, where)
        against = self._peer_name()
        return _comparison(bench, instance, ours, against, theirs, theirs.seconds / ours.seconds)

    def _peer_name(self) -> str:
        return str(self.peer) if self.peer.threads else f"`{self.peer.algorithm}`"


@dataclass(frozen=True)
class SlowsDown:
    """At most so many times the solver's own time on an easier graph."""

    instance: Generated
    baseline: Generated
    at_most: float

    def __str__(self) -> str:
        return f"at most {self.at_most:g}× its time on {self._baseline_name()}"

    def judge(self, bench: Bench, solver: Solver) -> Verdict:
        easy, hard = bench.timing(solver, self.baseline), bench.timing(solver, self.instance)
        ratio = hard.seconds / easy.seconds
        against = f"itself on {self._baseline_name()}"
        comparison = _comparison(bench, self.instance, hard, against, easy, ratio)
        return Verdict(f"{ratio:.2f}×", ratio <= self.at_most, [comparison])

    def _baseline_name(self) -> str:
        return f"{self.baseline}, {self.baseline.sized_by} = {self.baseline.size:,}"


@dataclass(frozen=True)
class FitsIn:
    instance: Generated
    bytes_per_edge: int

    def __str__(self) -> str:
        return f"at most {self.bytes_per_edge} bytes of peak memory per edge"

    def judge(self, bench: Bench, solver: Solver) -> Verdict:
        solver.run(self.instance.make(bench.shrink * 100))  # The child must not compile.
        used = peak_bytes_per_edge(solver, partial(self.instance.make, bench.shrink))
        return Verdict(f"{used:.0f} bytes", used <= self.bytes_per_edge)


def _comparison(
    bench: Bench, instance: Instance, ours: Timing, against: str, theirs: Timing, ratio: float
) -> Comparison:
    edges = bench.graph(instance).m
    return Comparison(label(instance), edges, ours.seconds, against, theirs.seconds, ratio)
