"""Adjacency lists of a graph's edges, in one array."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, kernel, prefetch_many, unsigned

_LOOKAHEAD = 32


class Adjacency(NamedTuple):
    """The arcs out of v are `arcs[start[v]:start[v + 1]]`, records of `head` and `weight`."""

    start: NDArray[np.int32]
    arcs: NDArray


def build_adjacency(n: int, u: NDArray, v: NDArray, weight: NDArray, above: float = 0) -> Adjacency:
    """List each edge heavier than `above` at both ends. Sorted edges give rising heads."""
    threshold = weight.dtype.type(above)
    # Counting two places ahead lets the same array serve as the cursors while filling.
    # The ceiling on edges keeps them within 32 bits, which leaves more of them in the cache.
    start = np.zeros(n + 2, np.int32)
    u, v, weight = map(read_only, (u, v, weight))
    parts = [slice(first, first + SLICE) for first in range(0, len(u), SLICE)]
    for part in parts:
        count_arcs(u[part], v[part], weight[part], threshold, start[2:])
    np.cumsum(start, dtype=np.int32, out=start)
    arcs = np.empty(start[-1], [("head", np.int32), ("weight", weight.dtype)])
    for part in parts:
        fill_arcs(u[part], v[part], weight[part], threshold, start[1:], arcs)
    return Adjacency(start[:-1], arcs)


def read_only(array: NDArray) -> NDArray:
    """A read-only view: Numba would compile a kernel a second time for a writable array."""
    view = array.view()
    view.flags.writeable = False
    return view


@kernel
def count_arcs(u: NDArray, v: NDArray, weight: NDArray, above: float, degree: NDArray) -> None:
    last = len(u) - 1
    for edge in range(len(u)):
        prefetch_many(degree, v[unsigned(min(edge + _LOOKAHEAD, last))])
        kept = weight[edge] > above
        degree[unsigned(u[edge])] += kept
        degree[unsigned(v[edge])] += kept


@kernel
def fill_arcs(
    u: NDArray, v: NDArray, weight: NDArray, above: float, cursor: NDArray, arcs: NDArray
) -> None:
    last = len(u) - 1
    for edge in range(len(u)):
        prefetch_many(cursor, v[unsigned(min(edge + 2 * _LOOKAHEAD, last))])
        prefetch_many(arcs, cursor[unsigned(v[unsigned(min(edge + _LOOKAHEAD, last))])])
        first, second, edge_weight = u[edge], v[edge], weight[edge]
        if edge_weight > above:
            for tail, head in ((first, second), (second, first)):
                place = cursor[unsigned(tail)]
                cursor[unsigned(tail)] = place + 1
                arc = arcs[unsigned(place)]
                arc.head, arc.weight = head, edge_weight
