"""`b-suitor` against NetworKit's, with three places at each vertex.

Run `python -m benchmarks.approximations`.
"""

import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import mwmlab

from .runner import Bench, Row, require_same, run, speed_up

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


if __name__ == "__main__":
    sys.exit(run({"b-suitor": b_suitor}))
