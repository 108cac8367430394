"""Splits the vertices into rows and columns, if the graph has no odd cycle."""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import MatrixGraph
from ...kernels import SLICE, inlined, int64, kernel, unsigned
from .network import COLUMN, ROW


def sides_of(graph: Graph, most: NDArray) -> NDArray[np.int32] | None:
    """The rows are the side with fewer places or, if both have as many, with more vertices."""
    if isinstance(graph, MatrixGraph):
        is_first = np.arange(graph.n) < graph.shape[0] if graph.has_two_sides else None
    else:
        is_first = _two_colours(graph)
    if is_first is None:
        return None
    first, second = ((most[side].sum(), -side.sum()) for side in (is_first, ~is_first))
    return np.where(is_first == (first <= second), ROW, COLUMN).astype(np.int32)


def _two_colours(graph: Graph) -> NDArray[np.bool_] | None:
    if not graph.m or graph.u[-1] < graph.v.min():
        return np.arange(graph.n) <= graph.u.max(initial=0)
    # Vertex v has the copies 2v and 2v + 1, one for each colour. An edge joins unlike copies.
    leaders = np.arange(2 * graph.n)
    for first in range(0, graph.m, SLICE):
        if not _join_unlike(graph.u[first : first + SLICE], graph.v[first:], leaders):
            return None
    while ((above := leaders[leaders]) != leaders).any():
        leaders = above
    return leaders[::2] < leaders[1::2]


@kernel
def _join_unlike(u: NDArray, v: NDArray, leaders: NDArray) -> bool:
    """False at the first edge whose ends must have one colour."""
    for edge in range(len(u)):
        one, other = _leader(leaders, 2 * int64(u[edge])), _leader(leaders, 2 * int64(v[edge]))
        if one == other:
            return False
        low, high = min(one, other ^ 1), max(one, other ^ 1)
        leaders[unsigned(high)], leaders[unsigned(high ^ 1)] = low, low ^ 1
    return True


@inlined
def _leader(leaders: NDArray, copy: int) -> int:
    while leaders[unsigned(copy)] != copy:
        leaders[unsigned(copy)] = leaders[unsigned(leaders[unsigned(copy)])]
        copy = leaders[unsigned(copy)]
    return copy
