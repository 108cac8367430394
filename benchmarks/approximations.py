"""`b-suitor` against NetworKit's, and the objective `max-size` against LEMON and scipy.

Run `python -m benchmarks.approximations`.
"""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

import mwmlab
from mwmlab.generators import SPARSE_SIX

from .runner import Bench, OwnTime, Row, geometric_mean, require_same, run, speed_up

_CAPACITY = 3


def b_suitor(bench: Bench) -> Iterator[Row]:
    import networkit as nk

    def theirs(graph: Any) -> Any:
        matcher = nk.matching.BSuitorMatcher(graph, _CAPACITY)
        matcher.run()
        return matcher

    for family in ("random", "knn-closeness"):
        graph = mwmlab.generate(family, m=10**6 // bench.shrink)
        peer_graph = nk.Graph(graph.n, weighted=True)
        ends = graph.u.astype(np.uint64), graph.v.astype(np.uint64)
        peer_graph.addEdges((graph.weight.astype(np.float64), ends))
        ours, peer = bench.in_turns(
            partial(mwmlab.match, graph, "b-suitor", capacity=_CAPACITY),
            partial(theirs, peer_graph),
        )
        require_same(ours.outcome.weight, peer.outcome.getBMatching().weight(), family)
        yield speed_up(family, ours.seconds, "NetworKit", peer.seconds, at_least=2)


def max_size(bench: Bench) -> Iterator[Row]:
    """The default solver's speed is held to the target, and `cardinality`'s time stands beside."""

    def lemon(graph: mwmlab.Graph) -> OwnTime:
        result = mwmlab.match(graph, "lemon", objective="max-size")
        return OwnTime(result.seconds, result.size)

    def row(family: str, graph: mwmlab.Graph, name: str, theirs: Callable[[], Any]) -> Row:
        solve = partial(mwmlab.match, graph, objective="max-size")
        ours, phases, peer = bench.in_turns(solve, partial(solve, "cardinality"), theirs)
        for found in (ours, phases):
            require_same(found.outcome.size, peer.outcome, family)
        work = f"{family} (`cardinality`: {phases.seconds:.3g} s)"
        return speed_up(work, ours.seconds, name, peer.seconds)

    rows = []
    for family in SPARSE_SIX:
        graph = mwmlab.generate(family, m=10**6 // bench.shrink)
        rows.append(row(family, graph, "LEMON", partial(lemon, graph)))
        yield rows[-1]
    yield geometric_mean(rows, at_least=1)
    graph = mwmlab.generate("bipartite", m=10**6 // bench.shrink)
    matrix = csr_array((graph.weight, (graph.u, graph.v - graph.n // 2)))
    scipy = row("bipartite", graph, "scipy", lambda: _pairs_by_scipy(matrix))
    yield scipy._replace(at_least=1)


def _pairs_by_scipy(matrix: csr_array) -> int:
    return int(np.count_nonzero(maximum_bipartite_matching(matrix) >= 0))


if __name__ == "__main__":
    sys.exit(run({"b-suitor": b_suitor, "max-size": max_size}))
