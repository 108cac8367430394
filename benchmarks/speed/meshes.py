"""Meshes on which many matchings weigh nearly the same. LEMON can take minutes on some."""

import signal
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

import mwmlab

from ..runner import Row, slowdown, speed_up
from .goals import with_mean
from .stopwatch import Generated, GraphBench, Solver, Timing

_LEMON_SECONDS = 8


@dataclass(frozen=True)
class WithLightEdges(Generated):
    """A tenth of the edges weigh 1, so that no fit of the duals comes near the weights."""

    def __str__(self) -> str:
        return f"{super().__str__()} with light edges"

    def make(self, shrink: int) -> mwmlab.Graph:
        graph = super().make(shrink)
        weights = np.where(np.random.default_rng(0).random(graph.m) < 0.1, 1, graph.weight)
        return mwmlab.Graph.from_edges(graph.u, graph.v, weights, graph.n)


@dataclass(frozen=True)
class AheadOfLemon:
    """No slower than LEMON on each graph. Where that is stopped, the speed-up is a lower bound."""

    instances: Sequence[Generated]
    mean: float | None = None

    def __call__(self, bench: GraphBench) -> Iterator[Row]:
        return with_mean((self._compare(bench, one) for one in self.instances), self.mean)

    def _compare(self, bench: GraphBench, instance: Generated) -> Row:
        solver = Solver("exact")
        ours, work = bench.timing(solver, instance), bench.describe(solver, instance)
        theirs = _within_limit(bench, Solver("lemon"), instance)
        if theirs is None:
            return speed_up(work, ours.seconds, "`lemon` stopped after", _LEMON_SECONDS, 1)
        ours.require_guarantee(theirs, work)
        theirs.require_guarantee(ours, work)
        return speed_up(work, ours.seconds, "`lemon`", theirs.seconds, 1)


def _within_limit(bench: GraphBench, peer: Solver, instance: Generated) -> Timing | None:
    """One run, whose child process ends with it."""

    def stop(*_: object) -> None:
        raise TimeoutError

    graph, handler = bench.graph(instance), signal.signal(signal.SIGALRM, stop)
    peer.run(mwmlab.Graph.from_edges([0], [1]))  # The first call may have to build it.
    signal.alarm(_LEMON_SECONDS + 1)  # a second more, for building its graph type
    try:
        result = peer.run(graph)
    except TimeoutError:
        return None
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, handler)
    return Timing(result.seconds, result.weight, result.guarantee)


def growth(families: Sequence[str], bench: GraphBench) -> Iterator[Row]:
    """Four times the edges may take eight times as long."""
    exact = Solver("exact")
    for family in families:
        for edges in (10**5, 250_000):
            small, large = Generated(family, edges), Generated(family, 4 * edges)
            before, after = (bench.timing(exact, one).seconds for one in (small, large))
            yield slowdown(bench.describe(exact, large), after, "on a quarter", before, at_most=8)


def given_size(instances: Sequence[Generated], bench: GraphBench) -> Iterator[Row]:
    """A matching of 70% of the vertices, against the heaviest of any size."""
    for instance in instances:
        graph = bench.graph(instance)
        tasks = (partial(mwmlab.match, graph, size=size) for size in (graph.n * 7 // 20, None))
        sized, free = bench.in_turns(*tasks)
        mwmlab.verify(graph, sized.outcome)
        yield slowdown(f"{instance}, m = {graph.m:,}", sized.seconds, "any size", free.seconds)
