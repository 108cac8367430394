"""Finds a matching's pairs in a graph's list of edges."""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, kernel, unsigned
from ...kernels.threads import Team


def matched_edges(graph: Graph, mate: NDArray[np.int32]) -> NDArray[np.int64]:
    if len(graph.u) <= SLICE:
        return _among(graph.u, graph.v, mate)

    def in_part(first: int, end: int) -> NDArray[np.int64]:
        edges = _among(graph.u[first:end], graph.v[first:end], mate)
        return edges + first

    with Team() as team:
        return np.concatenate(team.share(in_part, graph.m, SLICE // 4))


def _among(u: NDArray, v: NDArray, mate: NDArray[np.int32]) -> NDArray[np.int64]:
    edges = np.empty(min(len(u), len(mate)) + 1, np.int64)
    return edges[: _list_matched(u, v, mate, edges)]


@kernel
def _list_matched(u: NDArray, v: NDArray, mate: NDArray, edges: NDArray) -> int:
    count = 0
    for edge in range(len(u)):
        edges[unsigned(count)] = edge
        count += mate[unsigned(u[edge])] == v[edge]
    return count
