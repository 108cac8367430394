"""The script that a peer's child process runs. It imports nothing of ours, to start quickly."""

import contextlib
import pickle
import sys
import time

import numpy as np
from numpy.typing import NDArray


def rustworkx(n: int, edges: list[tuple[int, int, int]], largest: bool) -> tuple[set, float]:
    import rustworkx as rx

    graph = rx.PyGraph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from(edges)
    started = time.perf_counter()
    pairs = rx.max_weight_matching(graph, max_cardinality=largest, weight_fn=int)
    return pairs, time.perf_counter() - started


def networkit(
    n: int, u: NDArray, v: NDArray, weight: NDArray, threads: int
) -> tuple[NDArray, float]:
    # NetworKit spends seconds importing these when they are installed, and works without them.
    sys.modules.update(dict.fromkeys(["matplotlib", "seaborn", "pandas", "networkx"]))  # type: ignore[arg-type]
    import networkit as nk

    nk.setNumberOfThreads(threads)
    graph = nk.Graph(n, weighted=True)
    graph.addEdges((weight.astype(np.float64), (u.astype(np.uint64), v.astype(np.uint64))))
    started = time.perf_counter()
    matcher = nk.matching.SuitorMatcher(graph, sortSuitor=False)
    matcher.run()
    seconds = time.perf_counter() - started
    mates = matcher.getMatching().getVector()
    return np.array([mate if mate < n else -1 for mate in mates], np.int32), seconds


if __name__ == "__main__":
    peer = {"rustworkx": rustworkx, "networkit": networkit}[sys.argv[1]]
    with contextlib.redirect_stdout(sys.stderr):
        answer = peer(*pickle.load(sys.stdin.buffer))  # type: ignore[operator]
    pickle.dump(answer, sys.stdout.buffer)
