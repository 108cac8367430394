"""The goal of a small fixed cost: whole calls on complete graphs of a few vertices."""

import itertools
import random
import statistics
import time
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import networkx as nx

import mwmlab

from .goals import Comparison, NotMeasurableError, Verdict, judge_lead, lead_in_words
from .stopwatch import Bench, Solver

Edges = list[tuple[int, int, int]]
Pairs = Iterable[tuple[Hashable, Hashable]]

# Many graphs, so that no processor learns the branches of one.
_GRAPHS = 100
_ROUNDS_PER_REPEAT = 7


class Contest(NamedTuple):
    """Both sides are timed from what `prepare` makes of the edges, up to the pairs."""

    rival: str
    prepare: Callable[[Edges], Any]
    ours: Callable[[Any], Pairs]
    theirs: Callable[[Any], Pairs]


def _by_rustworkx(edges: Edges) -> Pairs:
    import rustworkx

    graph = rustworkx.PyGraph()
    graph.extend_from_weighted_edge_list(edges)
    return rustworkx.max_weight_matching(graph, weight_fn=int)


def _in_networkx(edges: Edges) -> nx.Graph:
    return nx.Graph((u, v, {"weight": weight}) for u, v, weight in edges)


FROM_A_LIST = Contest("rustworkx", list, lambda edges: mwmlab.match(edges).pairs, _by_rustworkx)
BACKEND = Contest(
    "networkx",
    _in_networkx,
    partial(nx.max_weight_matching, backend="mwmlab"),
    partial(nx.max_weight_matching, backend="networkx"),
)


@dataclass(frozen=True)
class SmallCalls:
    contest: Contest
    sizes: Sequence[int]
    each: float

    def __str__(self) -> str:
        sizes = " and ".join(map(str, self.sizes))
        return f"{lead_in_words(f'`{self.contest.rival}`', 0, self.each)} at n = {sizes}"

    def judge(self, bench: Bench, solver: Solver) -> Verdict:
        if advice := mwmlab.ALGORITHMS[self.contest.rival].missing():
            raise NotMeasurableError(advice)
        return judge_lead([self._compare(bench, n) for n in self.sizes], 0, self.each)

    def _compare(self, bench: Bench, n: int) -> Comparison:
        rival, prepare, *sides = self.contest
        graphs = [_complete(n, seed) for seed in range(-(-_GRAPHS // bench.shrink))]
        inputs = list(map(prepare, graphs))
        for edges, given in zip(graphs, inputs, strict=True):
            if len({_weight(edges, solve(given)) for solve in sides}) > 1:
                raise mwmlab.VerificationError(f"{rival} has another optimum for {edges}")
        turns = range(_ROUNDS_PER_REPEAT * bench.repeats)
        rounds = [[_mean_seconds(solve, inputs) for solve in sides] for _ in turns]
        ours, theirs = map(statistics.median, zip(*rounds, strict=True))
        name = f"complete, n = {n}"
        return Comparison(name, len(graphs[0]), ours, f"`{rival}`", theirs, theirs / ours)


def _complete(n: int, seed: int) -> Edges:
    rng = random.Random(seed)
    return [(u, v, rng.randint(1, 10**6)) for u, v in itertools.combinations(range(n), 2)]


def _weight(edges: Edges, pairs: Pairs) -> int:
    chosen = set(map(frozenset, pairs))
    return sum(weight for u, v, weight in edges if frozenset((u, v)) in chosen)


def _mean_seconds(solve: Callable[[Any], Pairs], inputs: Sequence[Any]) -> float:
    started = time.perf_counter()
    for given in inputs:
        solve(given)
    return (time.perf_counter() - started) / len(inputs)
