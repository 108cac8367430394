"""Finds a matching's pairs in a graph's list of edges."""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import kernel


def matched_edges(graph: Graph, mate: NDArray[np.int32]) -> NDArray[np.int64]:
    edges = np.empty(graph.n + 1, np.int64)
    return edges[: _list_matched(graph.u, graph.v, mate, edges)]


@kernel
def _list_matched(u: NDArray, v: NDArray, mate: NDArray, edges: NDArray) -> int:
    count = 0
    for edge in range(len(u)):
        edges[count] = edge
        count += mate[u[edge]] == v[edge]
    return count
