"""The goal of a small fixed cost: whole calls on complete graphs of a few vertices."""

import itertools
import random
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import networkx as nx

import mwmlab

from ..runner import Bench, NotMeasurableError, Row, speed_up

Edges = list[tuple[int, int, int]]
Pairs = Iterable[tuple[Hashable, Hashable]]

# Many graphs, so that no processor learns the branches of one.
_GRAPHS = 100
_ROUNDS_PER_REPEAT = 7


class Rivals(NamedTuple):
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


FROM_A_LIST = Rivals("rustworkx", list, lambda edges: mwmlab.match(edges).pairs, _by_rustworkx)
BACKEND = Rivals(
    "networkx",
    _in_networkx,
    partial(nx.max_weight_matching, backend="mwmlab"),
    partial(nx.max_weight_matching, backend="networkx"),
)


@dataclass(frozen=True)
class SmallCalls:
    rivals: Rivals
    sizes: Sequence[int]
    each: float

    def __call__(self, bench: Bench) -> Iterator[Row]:
        if advice := mwmlab.ALGORITHMS[self.rivals.rival].missing():
            raise NotMeasurableError(advice)
        return (self._compare(bench, n) for n in self.sizes)

    def _compare(self, bench: Bench, n: int) -> Row:
        rival, prepare, *sides = self.rivals
        graphs = [_complete(n, seed) for seed in range(-(-_GRAPHS // bench.shrink))]
        inputs = list(map(prepare, graphs))
        for edges, given in zip(graphs, inputs, strict=True):
            if len({_weight(edges, solve(given)) for solve in sides}) > 1:
                raise mwmlab.VerificationError(f"{rival} has another optimum for {edges}")
        turns = Bench(repeats=_ROUNDS_PER_REPEAT * bench.repeats)
        timings = turns.in_turns(*(partial(_solve_all, solve, inputs) for solve in sides))
        ours, theirs = (timing.seconds / len(inputs) for timing in timings)
        return speed_up(f"complete, n = {n}", ours, f"`{rival}`", theirs, self.each)


def _complete(n: int, seed: int) -> Edges:
    rng = random.Random(seed)
    return [(u, v, rng.randint(1, 10**6)) for u, v in itertools.combinations(range(n), 2)]


def _weight(edges: Edges, pairs: Pairs) -> int:
    chosen = set(map(frozenset, pairs))
    return sum(weight for u, v, weight in edges if frozenset((u, v)) in chosen)


def _solve_all(solve: Callable[[Any], Pairs], inputs: Sequence[Any]) -> None:
    for given in inputs:
        solve(given)
